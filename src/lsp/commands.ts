import type { Connection } from "vscode-languageserver";
import { mendAppendix } from "../actions/results.js";
import { viewOf } from "../view/page.js";
import { Session } from "./session.js";

/** Two requests of our own. Each takes `{ textDocument }`. */
export function serveCommands(connection: Connection, session: Session): void {
  connection.onRequest(
    "rfc-abnf/appendix",
    session.handle(async ({ draft }) =>
      session.addresses.workspaceEditOf((await mendAppendix(draft)).edits),
    ),
  );
  connection.onRequest(
    "rfc-abnf/view",
    session.handle(({ draft }) => viewOf(draft, session.workspace.host)),
  );
}
