import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type ServerCapabilities,
} from "vscode-languageserver";
import { safeEdits } from "../checks/fix.js";
import { rename, renamableAt } from "../editor/rename.js";
import { distinct } from "../source/edit.js";
import { format } from "../writers/format.js";
import { rangeOf, textEditOf } from "./convert.js";
import type { Session } from "./session.js";

/** The requests that answer with edits. */
export function serveEditing(connection: Connection, session: Session): ServerCapabilities {
  const { addresses } = session;

  connection.onPrepareRename(
    session.handle(({ grammar, cursorAt }, { position }) => {
      const name = renamableAt(grammar, cursorAt(position));
      return name && { range: rangeOf(name.span), placeholder: name.text };
    }),
  );

  connection.onRenameRequest(
    session.handle(({ grammar, cursorAt }, { position, newName }) =>
      addresses.workspaceEditOf(rename(grammar, cursorAt(position), newName)),
    ),
  );

  connection.onDocumentFormatting(
    session.handle(({ draft, grammar, isHere }) =>
      distinct(format(grammar, draft.settings.format)).filter(isHere).map(textEditOf),
    ),
  );

  connection.onCodeAction(
    session.handle(({ findings, isHere }, { range, context }): CodeAction[] => {
      if (context.only?.some((kind) => kind.startsWith(CodeActionKind.Source))) {
        const edits = safeEdits(findings).filter(isHere);
        return edits.length > 0
          ? [
              {
                title: "Apply the safe fixes",
                kind: CodeActionKind.SourceFixAll,
                edit: addresses.workspaceEditOf(edits),
              },
            ]
          : [];
      }
      const touched = findings.filter(
        ({ at }) =>
          isHere(at) &&
          rangeOf(at).start.line <= range.end.line &&
          range.start.line <= rangeOf(at).end.line,
      );
      const fixes = new Map(
        touched.flatMap((finding) => (finding.fixes ?? []).map((fix) => [fix, finding] as const)),
      );
      return Array.from(fixes, ([{ title, safe, edits }, finding]) => ({
        title,
        kind: CodeActionKind.QuickFix,
        isPreferred: safe,
        diagnostics: [addresses.diagnosticOf(finding)],
        edit: addresses.workspaceEditOf(edits),
      }));
    }),
  );

  return {
    renameProvider: { prepareProvider: true },
    documentFormattingProvider: true,
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll] },
  };
}
