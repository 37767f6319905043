// The extension's entry point in desktop VS Code. It runs desktop-server.ts in a Node process.

import type { ExtensionContext } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node.js";
import { start } from "./extension.js";

export function activate(context: ExtensionContext): void {
  const server = {
    module: context.asAbsolutePath("desktop-server.cjs"),
    transport: TransportKind.stdio,
  };
  start(context, (options) => new LanguageClient("rfc-abnf", "rfc-abnf", server, options));
}
