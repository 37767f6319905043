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

/** For edits that may change the definitions which they touch, and no others. */
export function planForEdits(edits: readonly Edit[]): Plan {
  const byFile = groupBy(
    edits.toSorted((a, b) => a.start - b.start),
    ({ file }) => file.path,
  );
  const changes = (definition: LocatedDefinition) => {
    const { file, start, end } = spanIn(definition, definition);
    const near = byFile.get(file.path) ?? [];
    const last = near[lastAtOrBefore(near, end, (edit) => edit.start)];
    return last !== undefined && last.end >= start;
  };
  return { edits, changes };
}

/** All the safe fixes at once. Those of one rule were found to go together. */
export function safeFixPlan(findings: readonly Finding[]): Plan {
  const edits = findings
    .flatMap(({ fixes = [] }) => fixes)
    .flatMap((fix) => (fix.safe ? fix.edits : []));
  return { ...planForEdits(distinctEdits(edits)), keepsWidth: true };
}

/** The edits of a fix, once they are known to do no harm. Throws if they would. */
export async function editsOfFix(
  draft: Draft,
  fix: Fix,
  history?: History,
): Promise<readonly Edit[]> {
  if (fix.updatesAppendix) return editsOf(await writeAppendix(draft, { history }));
  await applyPlan(draft, planForEdits(fix.edits));
  return fix.edits;
}

/** The edits of a plan that can be carried out, and otherwise none. */
export function editsIfHarmless(draft: Draft, plan: Plan): Promise<readonly Edit[]> {
  return orNone(applyPlan(draft, plan).then(() => plan.edits));
}

/** An editor leaves out an offer that fails, and needs no reason. */
async function orNone(edits: Promise<readonly Edit[]>): Promise<readonly Edit[]> {
  try {
    return await edits;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Reading a document back for each of more fixes than this would keep an editor waiting. */
const MOST_OFFERS = 12;

/** The fixes of some findings, each once, less those that would do harm. */
export async function harmlessFixes(
  draft: Draft,
  findings: readonly RatedFinding[],
  history?: History,
): Promise<{ fix: Fix; finding: RatedFinding }[]> {
  const all = new Map(
    findings.flatMap((finding) => (finding.fixes ?? []).map((fix) => [fix, finding] as const)),
  );
  const sound = [];
  for (const [fix, finding] of [...all].slice(0, MOST_OFFERS)) {
    const edits = await orNone(editsOfFix(draft, fix, history));
    if (edits.length > 0) sound.push({ fix: { ...fix, edits }, finding });
  }
  return sound;
}
