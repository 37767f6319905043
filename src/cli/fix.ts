import { safeFixPlan } from "../actions/fix.js";
import { carryOut, UnsafeEdit } from "../actions/revise.js";
import type { Draft } from "../grammar/load.js";
import type { Finding } from "../source/finding.js";
import { plural } from "../source/words.js";
import { save } from "./save.js";

/** Writes the safe fixes. Gives the draft as it then is, and what to tell of it. */
export async function fix(
  draft: Draft,
  findings: readonly Finding[],
): Promise<{ draft: Draft; message?: string }> {
  const plan = safeFixPlan(findings);
  if (plan.edits.length === 0) return { draft };
  try {
    const result = await carryOut(draft, plan);
    save(result.revisions);
    const { path } = draft.grammar.document.file;
    return { draft: result.draft, message: `${path}: made ${plural(plan.edits.length, "edit")}` };
  } catch (error) {
    if (error instanceof UnsafeEdit) return { draft, message: error.message };
    throw error;
  }
}
