// Finds valid strings that a first-match parser (such as a PEG parser) rejects, because it does not
// backtrack into a choice or repeat that has succeeded. For example, with `"a" / "ab"`, such a
// parser consumes only the "a" of "ab".

import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { isConcrete } from "./concrete.js";
import { generate } from "./generate.js";
import { shortest } from "./lengths.js";
import { match } from "./match.js";
import { spellCodePoints } from "./readable.js";
import { referenceTermOf, contains, type Term, termOf } from "./term.js";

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

class GreedyMatchAborted extends Error {}

/**
 * The prefix consumed by a parser that keeps the first alternative that matches, and repeats as
 * often as it can. Returns undefined if that parser fails, and null if it reaches an unknown or
 * exceeds the limit on steps or depth.
 */
function greedyMatch(rule: Rule, text: string): string | undefined | null {
  const values = Array.from(text, (character) => character.codePointAt(0)!);
  let steps = 100_000;
  const run = (term: Term, at: number, depth: number): number => {
    if (term.kind === "unknown" || depth > 1000 || --steps < 0) throw new GreedyMatchAborted();
    if (term.kind === "set") return contains(term.intervals, values[at] ?? -1) ? at + 1 : -1;
    if (term.kind === "rule") return run(termOf(term.rule), at, depth + 1);
    let end = at;
    if (term.kind === "repeat") {
      for (let round = 0; round < term.max; round++) {
        const next = run(term.item, end, depth + 1);
        if (next < 0) return round < term.min ? -1 : end;
        if (next === end) break;
        end = next;
      }
      return end;
    }
    for (const item of term.items) {
      end = run(item, term.kind === "choice" ? at : end, depth + 1);
      // A choice ends at its first success, and a sequence at its first failure.
      if (end >= 0 === (term.kind === "choice")) return end;
    }
    return term.kind === "choice" ? -1 : end;
  };
  try {
    const end = run(referenceTermOf(rule), 0, 0);
    return end < 0 ? undefined : spellCodePoints(values.slice(0, end)).text;
  } catch (error) {
    if (error instanceof GreedyMatchAborted) return null;
    throw error;
  }
}
