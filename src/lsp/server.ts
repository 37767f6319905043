import {
  type Connection,
  type InitializeParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Workspace } from "../editor/workspace.js";
import type { LoaderOptions } from "../grammar/load.js";
import { clientFeaturesOf } from "./client.js";
import { serveCommands } from "./commands.js";
import { ProtocolConverter } from "./convert.js";
import { DiagnosticsPublisher } from "./diagnostics.js";
import { serveEditing } from "./editing.js";
import type { Platform } from "./platform.js";
import { serveQueries } from "./reading.js";
import { Session } from "./session.js";

interface ClientSettings {
  readonly inlayHints?: boolean;
}

/**
 * Runs the language server until the client ends the connection. `platformFor` receives the URIs of
 * the workspace's folders.
 */
export function serve(
  connection: Connection,
  platformFor: (folders: readonly string[]) => Platform,
  options: LoaderOptions,
  version: string,
): void {
  const documents = new TextDocuments(TextDocument);

  connection.onInitialize((params) => {
    const platform = platformFor(foldersOf(params));
    const abilities = clientFeaturesOf(params.capabilities);
    const addresses = new ProtocolConverter(platform, abilities);
    const folders = foldersOf(params).flatMap((uri) => platform.pathOf(uri) ?? []);
    const workspace = new Workspace(platform, folders, options);
    const session = new Session(workspace, addresses, documents, abilities);
    const publisher = new DiagnosticsPublisher(connection, workspace, addresses, platform);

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
      for (const { uri } of changes) publisher.changed(addresses.pathOf(uri));
    });
    serveCommands(connection, session);
    return {
      serverInfo: { name: "rfc-abnf", version },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        ...serveQueries(connection, session),
        ...serveEditing(connection, session),
      },
    };
  });
  documents.listen(connection);
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
}
