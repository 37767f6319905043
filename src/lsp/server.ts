import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  type InitializeParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { Workspace } from "../editor/workspace.js";
import type { LoadOptions } from "../grammar/load.js";
import { diskHost, isFolder } from "../node/disk.js";
import { filesIn } from "../node/walk.js";
import { Addresses } from "./convert.js";
import { Publisher } from "./diagnostics.js";
import { serveEditing } from "./editing.js";
import { serveReading } from "./reading.js";
import { Session } from "./session.js";

interface ClientSettings {
  readonly inlayHints?: boolean;
}

/** Serves on standard input and output, until the client ends the process. */
export function serve(options: LoadOptions, version: string): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const addresses = new Addresses();

  connection.onInitialize((params) => {
    const workspace = new Workspace(
      { host: diskHost, filesIn: (folder) => (isFolder(folder) ? filesIn(folder) : []) },
      foldersOf(params).map((uri) => addresses.pathOf(uri)),
      options,
    );
    const session = new Session(workspace, addresses, documents);
    const publisher = new Publisher(connection, workspace, addresses);
    const configure = (settings?: ClientSettings | null) => {
      session.inlayHints = settings?.inlayHints ?? session.inlayHints;
    };
    const setText = ({ uri, languageId }: TextDocument, text: string | undefined) => {
      workspace.setText(addresses.pathOf(uri, languageId), text);
      publisher.schedule(uri);
    };

    configure(params.initializationOptions as ClientSettings | undefined);
    connection.onDidChangeConfiguration(({ settings }) =>
      configure((settings as Record<string, ClientSettings> | null)?.["rfc-abnf"]),
    );
    documents.onDidChangeContent(({ document }) => setText(document, document.getText()));
    documents.onDidClose(({ document }) => setText(document, undefined));
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) workspace.changed(addresses.pathOf(uri));
      publisher.schedule();
    });
    return {
      serverInfo: { name: "rfc-abnf", version },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        ...serveReading(connection, session),
        ...serveEditing(connection, session),
      },
    };
  });
  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return (workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : [])).filter((uri) =>
    uri.startsWith("file:"),
  );
}
