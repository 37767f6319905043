import { safeFixPlan } from "../actions/fix.js";
import { applyPlan, UnsafeEdit } from "../actions/revise.js";
import type { Draft } from "../grammar/load.js";
import type { Finding } from "../source/finding.js";
import { plural } from "../source/words.js";
import { save } from "./save.js";

/**
 * A minor mistake is reported only when its rule has no error, so fixing it takes a second round.
 */
const FIX_ROUNDS = 2;

/**
 * Applies and saves the safe fixes for the findings of `check`. Returns the updated draft and a
 * message for the user.
 */
export async function fix(
  draft: Draft,
  check: (draft: Draft) => readonly Finding[],
): Promise<{ draft: Draft; message?: string }> {
  let count = 0;
  try {
    for (let round = 0; round < FIX_ROUNDS; round++) {
      const plan = safeFixPlan(check(draft));
      if (plan.edits.length === 0) break;
      const result = await applyPlan(draft, plan);
      save(result.revisions);
      [draft, count] = [result.draft, count + plan.edits.length];
    }
  } catch (error) {
    if (!(error instanceof UnsafeEdit)) throw error;
    if (count === 0) return { draft, message: error.message };
  }
  const { path } = draft.grammar.document.file;
  return count > 0 ? { draft, message: `${path}: made ${plural(count, "edit")}` } : { draft };
}
