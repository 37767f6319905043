// Finds valid strings that a first-match parser (such as a PEG parser) rejects, because it does not
// backtrack into a choice or repeat that has succeeded. For example, with `"a" / "ab"`, such a
// parser consumes only the "a" of "ab".

import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { isConcrete } from "./concrete.js";
import { generate } from "./generate.js";
import { greedyMatch } from "./greedy.js";
import { shortest } from "./lengths.js";
import { match } from "./match.js";
import { referenceTermOf } from "./term.js";

/** A valid string that a first-match parser rejects, and the prefix that the parser consumed. */
export interface Rejection {
  readonly text: string;
  readonly taken: string | undefined;
}

const SAMPLES_TO_TRY = 150;
const FIRST_MATCH_LIMITS = { terms: 400, steps: 40_000 };

/**
 * Only tries generated matches, so it can miss a rejection. Skips a string if the cause is in a
 * rule that this rule uses, because it is reported for that rule.
 */
export function findFirstMatchRejection(rule: Rule): Rejection | undefined {
  if (!isConcrete(referenceTermOf(rule)) || shortest(referenceTermOf(rule)).length > 200) {
    return undefined;
  }
  const samples = generate(rule, SAMPLES_TO_TRY, 1, FIRST_MATCH_LIMITS)
    .map(({ text }) => text)
    .sort((a, b) => a.length - b.length);
  for (const text of samples) {
    const taken = greedyMatch(rule, text);
    if (taken === text || taken === null) continue;
    const causedByUsedRule = match(rule, text, { tree: true }).tree?.children.some((child) => {
      const used = dependenciesOf(rule).find(({ name }) => name === child.rule);
      return used && used !== rule && greedyMatch(used, child.text) !== child.text;
    });
    if (causedByUsedRule === false) return { text, taken };
  }
  return undefined;
}
