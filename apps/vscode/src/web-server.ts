// The language server's entry point in VS Code for the web. It reads files through web.ts.

import {
  BrowserMessageReader,
  BrowserMessageWriter,
  createConnection,
} from "vscode-languageserver/browser";
import { version } from "../../../src/cli/version.js";
import { type RemoteFiles, remotePlatform } from "../../../src/lsp/remote.js";
import { serve } from "../../../src/lsp/server.js";

const port = self as unknown as Worker;
const connection = createConnection(new BrowserMessageReader(port), new BrowserMessageWriter(port));
const files: RemoteFiles = {
  read: (uri) => connection.sendRequest("rfc-abnf/read", uri),
  list: (uri) => connection.sendRequest("rfc-abnf/list", uri),
};

serve(connection, (folders) => remotePlatform(files, folders), {}, version);
