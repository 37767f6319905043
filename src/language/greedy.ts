// Matches as a PEG parser does: it keeps the first alternative that matches, repeats as often as it
// can, and never goes back. For example, `"a" / "ab"` consumes only the "a" of "ab".

import type { Rule } from "../grammar/rule.js";
import { charactersOf } from "./characters.js";
import { contains, referenceTermOf, type Term, termOf, type TermOf } from "./term.js";

const FAILED = -1;

/** Stops a left recursion before it overflows the call stack. */
const MAX_GREEDY_DEPTH = 1000;
const MAX_GREEDY_STEPS = 100_000;

/**
 * The prefix of `text` that the rule consumes. Returns undefined if the rule fails, and null if the
 * match reaches an unknown or exceeds a limit.
 */
export function greedyMatch(rule: Rule, text: string): string | undefined | null {
  let stepsLeft = MAX_GREEDY_STEPS;
  const giveUp = () => (stepsLeft = 0);

  /** Matches a term from the offset `at`. Returns the offset after it, or `FAILED`. */
  function consume(term: Term, at: number, depth: number): number {
    if (term.kind === "unknown" || depth > MAX_GREEDY_DEPTH) giveUp();
    if (--stepsLeft < 0) return FAILED;
    // A rule that is a set of characters takes one step, however many alternatives it has.
    const characters = term.kind === "choice" ? undefined : charactersOf(term);
    if (characters) {
      const value = text.codePointAt(at) ?? -1;
      return contains(characters, value) ? at + (value > 0xffff ? 2 : 1) : FAILED;
    }
    switch (term.kind) {
      case "rule":
        return consume(termOf(term.rule), at, depth + 1);
      case "sequence":
        return term.items.reduce(
          (end, item) => (end === FAILED ? FAILED : consume(item, end, depth + 1)),
          at,
        );
      case "choice":
        return term.items.reduce(
          (end, item) => (end === FAILED ? consume(item, at, depth + 1) : end),
          FAILED,
        );
      case "repeat":
        return consumeRepeat(term, at, depth);
      default:
        return FAILED;
    }
  }

  function consumeRepeat({ min, max, item }: TermOf<"repeat">, at: number, depth: number): number {
    let end = at;
    for (let count = 0; count < max; count++) {
      const next = consume(item, end, depth + 1);
      if (next === FAILED) return count < min ? FAILED : end;
      if (next === end) break;
      end = next;
    }
    return end;
  }

  const end = consume(referenceTermOf(rule), 0, 0);
  if (stepsLeft < 0) return null;
  return end === FAILED ? undefined : text.slice(0, end);
}
