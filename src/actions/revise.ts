// Applies edits in memory, then parses the result to verify that they did only what was intended.
// For example, a link edit that accidentally changed a rule is rejected with UnsafeEdit.

import { runCheckList } from "../checks/check.js";
import { lineTooLong } from "../checks/line-too-long.js";
import { allFragments, type Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { groupBy } from "../source/collections.js";
import { type Edit, applyEdits, type Revision } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { obstaclesTo, readingErrors } from "./obstacles.js";

/** Edits, and what they are meant to do. */
export interface Plan {
  readonly edits: readonly Edit[];
  /** Selects the definitions whose text is meant to change. All others must stay as they are. */
  readonly mayChange?: (definition: LocatedDefinition) => boolean;
  /** Runs the writer again on its own result. It must return no edits that change anything. */
  readonly rerun?: (grammar: Grammar) => readonly Edit[];
  /** The number of lines that are too long must not increase. */
  readonly keepsWidth?: boolean;
}

/** The plan for a writer. The writer must be idempotent: a second run must change nothing. */
export function planOf(
  grammar: Grammar,
  write: (grammar: Grammar) => readonly Edit[],
  rest: Partial<Plan> = {},
): Plan {
  return { edits: write(grammar), rerun: write, ...rest };
}

export interface RevisedDraft {
  readonly revisions: readonly Revision[];
  /** The edited document, parsed again. */
  readonly draft: Draft;
}

/** Thrown when the edits would do harm. None of them is applied. */
export class UnsafeEdit extends InputError {}

/**
 * Applies the edits, parses the result and checks it against the plan. All edits to a document must
 * go through this function.
 */
export async function applyPlan(draft: Draft, plan: Plan): Promise<RevisedDraft> {
  const revisions = applyEdits(plan.edits);
  if (revisions.length === 0) return { revisions, draft };
  const result = await draft.reread(revisions.map(({ after }) => after));
  const harm = harmOf(draft, result, plan);
  if (harm) {
    const { path } = draft.grammar.document.file;
    throw new UnsafeEdit(`${path} cannot be edited safely, since ${harm}; nothing was written`);
  }
  return { revisions, draft: result };
}

function harmOf(
  before: Draft,
  after: Draft,
  { mayChange, rerun, keepsWidth }: Plan,
): string | undefined {
  if (countErrorsIn(after) > countErrorsIn(before)) {
    const [first] = obstaclesTo("format", after);
    return `the result would have an error${first ? ` (${first.message})` : ""}`;
  }
  const kept = groupBy(definitionsOf(after), tokenTextOf);
  const altered = definitionsOf(before).find(
    (one) => !mayChange?.(one) && !kept.get(tokenTextOf(one))?.pop(),
  );
  if (altered) return `"${altered.name}" would be changed or lost`;
  if (after.grammar.body.size < before.grammar.body.size) return "a rule would be lost";
  const overlong = (draft: Draft) => runCheckList([lineTooLong], draft).length;
  if (keepsWidth && overlong(after) > overlong(before)) return "a line would become too long";
  if (rerun && applyEdits(rerun(after.grammar)).length > 0) {
    return "the new text would not be parsed as intended (is a comment never closed?)";
  }
  return undefined;
}

function countErrorsIn(draft: Draft): number {
  const strays = allFragments(draft.grammar).flatMap(({ strays }) => strays);
  return (
    readingErrors(draft).length +
    strays.length +
    definitionsOf(draft).filter(({ broken }) => broken).length
  );
}

function definitionsOf({ grammar }: Draft): LocatedDefinition[] {
  return allFragments(grammar).flatMap(({ definitions }) => definitions);
}

function tokenTextOf({ tokens }: LocatedDefinition): string {
  return tokens.map(({ text }) => text.trimEnd()).join("\n");
}
