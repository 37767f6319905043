// Matches a short text by trying each alternative in turn, as a regular expression engine does. For
// example, `( "a" / "ab" ) "c"` matches "abc" at the second try.
//
// It builds no states, so for a few short texts it is cheaper than the automaton. But it could take
// exponential time, so it soon gives up, and the caller must then ask the automaton.

import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { isNullable } from "./lengths.js";
import {
  contains,
  type Interval,
  referenceTermOf,
  type Term,
  termOf,
  type TermOf,
} from "./term.js";

/**
 * - `match`: the text matches.
 * - `mismatch`: neither the text nor any longer text that starts with it matches.
 * - `undecided`: the text may be the start of a longer match, or the search took too many steps.
 */
export type BacktrackResult = "match" | "mismatch" | "undecided";

/** Matches everything that follows a term, from the offset `at`. */
type Continuation = (at: number) => boolean;

/** Matches one term from the offset `at`, in each possible way, until `next` succeeds. */
type TermMatcher = (at: number, next: Continuation) => boolean;

/** Each step can deepen the call stack, so this also stops a left recursion from overflowing it. */
const MAX_STEPS_PER_TEXT = 1500;

/**
 * Returns a function that matches a text against a rule. `budget` is the number of steps for all
 * texts together. `charactersOf` gives the characters of each term that is to be matched as one
 * character. If it returns undefined for a set or an unknown, that term never matches.
 */
export function createBacktracker(
  budget: number,
  charactersOf: (term: Term) => readonly Interval[] | undefined,
): (rule: Rule, text: string) => BacktrackResult {
  const matchers = new Map<Term, TermMatcher>();
  // The state of the current search.
  let input = "";
  let stepsLeft = 0;
  let charactersMatched = 0;
  let hasReachedEnd = false;

  function match(rule: Rule, text: string): BacktrackResult {
    const allowed = Math.min(MAX_STEPS_PER_TEXT, budget);
    input = text;
    stepsLeft = allowed;
    hasReachedEnd = false;
    const matches = matcherOf(referenceTermOf(rule))(0, (end) => end === text.length);
    budget -= allowed - stepsLeft;
    if (matches) return "match";
    return hasReachedEnd || stepsLeft < 0 ? "undecided" : "mismatch";
  }

  function matcherOf(term: Term): TermMatcher {
    return cached(matchers, term, createMatcher);
  }

  function createMatcher(term: Term): TermMatcher {
    const characters = charactersOf(term);
    if (characters) return character(characters);
    switch (term.kind) {
      case "rule":
        return call(term.rule);
      case "sequence":
        return sequence(term.items, 0);
      case "choice":
        return choice(term.items.map(matcherOf));
      case "repeat":
        return repeat(term);
      default:
        return character([]);
    }
  }

  function character(set: readonly Interval[]): TermMatcher {
    return (at, next) => {
      const value = input.codePointAt(at);
      if (value === undefined) hasReachedEnd = true;
      if (value === undefined || !contains(set, value)) return false;
      charactersMatched++;
      return --stepsLeft >= 0 && next(at + (value > 0xffff ? 2 : 1));
    };
  }

  /**
   * Most calls fail at their first character, so each rule remembers the characters with which it
   * cannot start. The matcher of its definition is made on first use, because it may be recursive.
   */
  function call(rule: Rule): TermMatcher {
    let definition: TermMatcher | undefined;
    const impossibleStarts = new Set<number | undefined>();
    const mayBeEmpty = isNullable(referenceTermOf(rule));
    return (at, next) => {
      const start = input.codePointAt(at);
      if (impossibleStarts.has(start) || --stepsLeft < 0) return false;
      const matchedBefore = charactersMatched;
      if ((definition ??= matcherOf(termOf(rule)))(at, next)) return true;
      const hasFailedAtOnce = charactersMatched === matchedBefore && stepsLeft >= 0;
      if (hasFailedAtOnce && !mayBeEmpty && start !== undefined) impossibleStarts.add(start);
      return false;
    };
  }

  /** Matches the items from `index` on. Most tries fail early, so later matchers are made lazily. */
  function sequence(items: readonly Term[], index: number): TermMatcher {
    const item = items[index];
    if (!item) return (at, next) => --stepsLeft >= 0 && next(at);
    const first = matcherOf(item);
    if (index === items.length - 1) return first;
    let rest: TermMatcher | undefined;
    return (at, next) =>
      --stepsLeft >= 0 && first(at, (end) => (rest ??= sequence(items, index + 1))(end, next));
  }

  function choice(alternatives: readonly TermMatcher[]): TermMatcher {
    return (at, next) => {
      for (let index = 0; index < alternatives.length && --stepsLeft >= 0; index++) {
        if (alternatives[index]!(at, next)) return true;
      }
      return false;
    };
  }

  function repeat({ min, max, item }: TermOf<"repeat">): TermMatcher {
    const matchItem = matcherOf(item);
    const matchFrom = (at: number, next: Continuation, count = 0): boolean => {
      if (--stepsLeft < 0) return false;
      // An empty iteration ends the repeat, because it could be repeated to reach the minimum.
      // It counts as a step. Otherwise, a left recursion could run many empty iterations without
      // reaching the limit.
      const afterItem = (end: number) =>
        end === at ? --stepsLeft >= 0 && next(at) : matchFrom(end, next, count + 1);
      return (count < max && matchItem(at, afterItem)) || (count >= min && next(at));
    };
    return matchFrom;
  }

  return match;
}
