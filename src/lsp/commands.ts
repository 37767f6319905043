import type { Connection } from "vscode-languageserver";
import { writeAppendix } from "../actions/write-appendix.js";
import { editsOf } from "../actions/writer-result.js";
import { renderPage } from "../view/page.js";
import { Session } from "./session.js";

/**
 * Serves two custom requests. "rfc-abnf/appendix" returns the edits that update the appendix, and
 * "rfc-abnf/view" returns the page of `view` as HTML. Each takes `{ textDocument }`.
 */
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
    session.handle(({ draft }) => renderPage(draft, session.workspace.host)),
  );
}
