import { createConnection } from "vscode-languageserver/node";
import { serve } from "../../lsp/server.js";
import { nodePlatform } from "../../node/platform.js";
import type { ReadOptions } from "../input.js";
import { version } from "../version.js";

export function lspCommand({ import: imports, library }: ReadOptions): number {
  serve(
    createConnection(process.stdin, process.stdout),
    () => nodePlatform,
    { imports, library },
    version,
  );
  return 0;
}
