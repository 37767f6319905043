import type { Connection } from "vscode-languageserver";
import { writeAppendix } from "../actions/write-appendix.js";
import { editsOf } from "../actions/writer-result.js";
import { viewOf } from "../view/page.js";
import { Session } from "./session.js";

/** Two requests of our own. Each takes `{ textDocument }`. */
export function serveCommands(connection: Connection, session: Session): void {
  connection.onRequest(
    "rfc-abnf/appendix",
    session.handle(async ({ draft }) => {
      const history = session.workspace.historyOf(draft);
      return session.addresses.workspaceEditOf(editsOf(await writeAppendix(draft, { history })));
    }),
  );
  connection.onRequest(
    "rfc-abnf/view",
    session.handle(({ draft }) => viewOf(draft, session.workspace.host)),
  );
}
