import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath, pathToFileURL } from "node:url";
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-jsonrpc/node";

const command = fileURLToPath(new URL("../../bin/rfc-abnf.js", import.meta.url));

export const uriOf = (path) => pathToFileURL(path).href;

const ABLE = {
  textDocument: {
    completion: { completionItem: { snippetSupport: true, documentationFormat: ["markdown"] } },
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      isPreferredSupport: true,
    },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true, tagSupport: { valueSet: [1] } },
  },
};

/** Talks to the built server over its standard input and output. */
export class Client {
  #waiting = [];
  #version = 1;

  static async start(folder, initializationOptions, capabilities = ABLE, args = [command, "lsp"]) {
    const client = new Client();
    client.server = spawn(process.execPath, args, {
      stdio: ["pipe", "pipe", "inherit"],
    });
    client.connection = createMessageConnection(
      new StreamMessageReader(client.server.stdout),
      new StreamMessageWriter(client.server.stdin),
    );
    client.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      client.#waiting = client.#waiting.filter((waiter) => !waiter(uri, diagnostics));
    });
    client.connection.listen();
    await client.connection.sendRequest("initialize", {
      processId: null,
      rootUri: uriOf(folder),
      capabilities,
      initializationOptions,
    });
    await client.connection.sendNotification("initialized", {});
    return client;
  }

  /** The next diagnostics for a file that satisfy `accept`. */
  diagnostics(path, accept = () => true) {
    return new Promise((resolve) => {
      this.#waiting.push((uri, diagnostics) => {
        const wanted = uri === uriOf(path) && accept(diagnostics);
        if (wanted) resolve(diagnostics);
        return wanted;
      });
    });
  }

  #change(path, method, textDocument, rest) {
    const published = this.diagnostics(path);
    this.connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(path), version: this.#version++, ...textDocument },
      ...rest,
    });
    return published;
  }

  open(path, text) {
    return this.#change(path, "didOpen", { languageId: "plaintext", text });
  }

  type(path, position, text) {
    return this.#change(
      path,
      "didChange",
      {},
      { contentChanges: [{ range: { start: position, end: position }, text }] },
    );
  }

  close(path) {
    return this.#change(path, "didClose");
  }

  ask(method, path, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(path) },
      ...params,
    });
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    const exit = once(this.server, "exit");
    await this.connection.sendNotification("exit");
    const [status] = await exit;
    this.connection.dispose();
    return status;
  }
}
