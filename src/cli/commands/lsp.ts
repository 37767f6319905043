import { serve } from "../../lsp/server.js";
import type { ReadOptions } from "../input.js";
import { version } from "../version.js";

export function lsp({ import: imports, library }: ReadOptions): number {
  serve({ imports, library }, version);
  return 0;
}
