// The extension's entry point in VS Code for the web. It runs web-server.ts in a web worker.

import { type ExtensionContext, FileType, Uri, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/browser.js";
import { start } from "./extension.js";

export function activate(context: ExtensionContext): void {
  start(context, (options) => {
    const worker = new Worker(Uri.joinPath(context.extensionUri, "web-server.js").toString(true));
    const client = new LanguageClient("rfc-abnf", "rfc-abnf", options, worker);
    // The worker cannot access files, so it requests them from the extension.
    client.onRequest("rfc-abnf/read", (uri: string) =>
      orNull(workspace.fs.readFile(Uri.parse(uri))),
    );
    client.onRequest("rfc-abnf/list", async (uri: string) => {
      const entries = await orNull(workspace.fs.readDirectory(Uri.parse(uri)));
      return entries?.map(([name, type]) => (type === FileType.Directory ? `${name}/` : name));
    });
    return client;
  });
}

function orNull<T>(answer: Thenable<T>): Thenable<T | null> {
  return answer.then(undefined, () => null);
}
