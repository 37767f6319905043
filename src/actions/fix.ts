// Turns the fixes that findings offer into verified edits, for `check --fix` and for editors. For
// example, a fix is rejected if it would also change a rule that its edits do not touch.

import { spanIn } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { groupBy, lastAtOrBefore } from "../source/collections.js";
import { distinctEdits, type Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import type { Finding, Fix, RatedFinding } from "../source/finding.js";
import { applyPlan, type Plan } from "./revise.js";
import { type History, writeAppendix } from "./write-appendix.js";
import { editsOf } from "./writer-result.js";

/** A plan that allows the edits to change only the definitions that they touch. */
export function planForEdits(edits: readonly Edit[]): Plan {
  const byFile = groupBy(
    edits.toSorted((a, b) => a.start - b.start),
    ({ file }) => file.path,
  );
  const mayChange = (definition: LocatedDefinition) => {
    const { file, start, end } = spanIn(definition, definition);
    const editsInFile = byFile.get(file.path) ?? [];
    const last = editsInFile[lastAtOrBefore(editsInFile, end, (edit) => edit.start)];
    return last !== undefined && last.end >= start;
  };
  return { edits, mayChange };
}

/**
 * A plan that applies all safe fixes at once. The fixes within one rule were already tested
 * together when they were marked as safe.
 */
export function safeFixPlan(findings: readonly Finding[]): Plan {
  const edits = findings
    .flatMap(({ fixes = [] }) => fixes)
    .flatMap((fix) => (fix.safe ? fix.edits : []));
  return { ...planForEdits(distinctEdits(edits)), keepsWidth: true };
}

/** The edits of a fix, after verifying that they are harmless. Throws if they are not. */
export async function editsOfFix(
  draft: Draft,
  fix: Fix,
  history?: History,
): Promise<readonly Edit[]> {
  if (fix.updatesAppendix) return editsOf(await writeAppendix(draft, { history }));
  await applyPlan(draft, planForEdits(fix.edits));
  return fix.edits;
}

/** The edits of a plan if it can be applied safely, and otherwise none. */
export function editsIfHarmless(draft: Draft, plan: Plan): Promise<readonly Edit[]> {
  return editsOrNone(applyPlan(draft, plan).then(() => plan.edits));
}

/** Turns an InputError into no edits. An editor just omits a failed fix, and needs no reason. */
async function editsOrNone(edits: Promise<readonly Edit[]>): Promise<readonly Edit[]> {
  try {
    return await edits;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Verifying a fix parses the document again, so verifying more would keep the editor waiting. */
const MAX_FIXES_OFFERED = 12;

/** The fixes of the findings, without duplicates and without those that would do harm. */
export async function harmlessFixes(
  draft: Draft,
  findings: readonly RatedFinding[],
  history?: History,
): Promise<{ fix: Fix; finding: RatedFinding }[]> {
  const all = new Map(
    findings.flatMap((finding) => (finding.fixes ?? []).map((fix) => [fix, finding] as const)),
  );
  const harmless = [];
  for (const [fix, finding] of [...all].slice(0, MAX_FIXES_OFFERED)) {
    const edits = await editsOrNone(editsOfFix(draft, fix, history));
    if (edits.length > 0) harmless.push({ fix: { ...fix, edits }, finding });
  }
  return harmless;
}
