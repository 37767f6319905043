// The LSP requests that return edits: rename, formatting and code actions. For example, a code
// action on `1*crtae` offers to change the name to "crate".

import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Range,
  type ServerCapabilities,
} from "vscode-languageserver";
import { editsIfHarmless, safeFixPlan, harmlessFixes, planForEdits } from "../actions/fix.js";
import { applyPlan } from "../actions/revise.js";
import { writeLayout } from "../actions/write.js";
import { editsOf } from "../actions/writer-result.js";
import { renamableAt, rename } from "../editor/rename.js";
import { rangeOf, textEditOf } from "./convert.js";
import type { RequestContext, Session } from "./session.js";

export function serveEditing(connection: Connection, session: Session): ServerCapabilities {
  const { addresses, abilities } = session;

  connection.onPrepareRename(
    session.handle(({ grammar, cursorAt }, { position }) => {
      const name = renamableAt(grammar, cursorAt(position));
      return name && { range: rangeOf(name.span), placeholder: name.text };
    }),
  );

  connection.onRenameRequest(
    session.handle(async ({ draft, grammar, cursorAt }, { position, newName }) => {
      const edits = rename(grammar, cursorAt(position), newName);
      // This writes nothing. It throws if the edited document does not pass verification.
      await applyPlan(draft, planForEdits(edits));
      return addresses.workspaceEditOf(edits);
    }),
  );

  connection.onDocumentFormatting(
    session.handle(async ({ draft, isInRequestedFile }) =>
      editsOf(await writeLayout(draft))
        .filter(isInRequestedFile)
        .map(textEditOf),
    ),
  );

  connection.onCodeAction(
    session.handle(async (request, { range, context }) => {
      if (!abilities.codeActions) return [];
      const only = context.only?.length ? context.only : [CodeActionKind.QuickFix];
      // Kinds form a hierarchy: a client that asks for "source" also gets "source.fixAll".
      const isWanted = (kind: string) =>
        only.some((wanted) => wanted === "" || `${kind}.`.startsWith(`${wanted}.`));
      return [
        ...(isWanted(CodeActionKind.QuickFix) ? await quickFixes(session, request, range) : []),
        ...(isWanted(CodeActionKind.SourceFixAll) ? await fixAll(session, request) : []),
      ];
    }),
  );

  return {
    renameProvider: abilities.prepareRename ? { prepareProvider: true } : true,
    documentFormattingProvider: true,
    codeActionProvider: abilities.codeActions && {
      codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll],
    },
  };
}

async function quickFixes(
  { addresses, abilities, workspace }: Session,
  { draft, findings, isInRequestedFile }: RequestContext,
  range: Range,
): Promise<CodeAction[]> {
  const findingsInRange = findings.filter(
    ({ at }) =>
      isInRequestedFile(at) &&
      rangeOf(at).start.line <= range.end.line &&
      range.start.line <= rangeOf(at).end.line,
  );
  const fixes = await harmlessFixes(draft, findingsInRange, workspace.historyOf(draft));
  return fixes.map(({ fix: { title, safe, edits }, finding }) => ({
    title,
    kind: CodeActionKind.QuickFix,
    ...(abilities.preferredActions && { isPreferred: safe }),
    diagnostics: [addresses.diagnosticOf(finding)],
    edit: addresses.workspaceEditOf(edits),
  }));
}

async function fixAll(
  { addresses }: Session,
  { draft, findings, isInRequestedFile }: RequestContext,
): Promise<CodeAction[]> {
  const plan = safeFixPlan(findings.filter(({ at }) => isInRequestedFile(at)));
  const edits = await editsIfHarmless(draft, plan);
  if (edits.length === 0) return [];
  const edit = addresses.workspaceEditOf(edits);
  return [{ title: "Apply the safe fixes", kind: CodeActionKind.SourceFixAll, edit }];
}
