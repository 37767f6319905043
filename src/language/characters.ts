// Sets of characters, stored as lists of intervals. For example, `DIGIT / "-"` is the set [[0x2d,
// 0x2d], [0x30, 0x39]].

import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { type Interval, type Term, termOf } from "./term.js";

/** Real grammars stay far below this depth. The limit keeps a long chain off the call stack. */
const DEEPEST_NESTING = 200;

const charactersCache = new Cache<Rule, readonly Interval[] | null>();

/** The characters that a term matches, if it matches single characters and nothing else. */
export function charactersOf(term: Term, depth = 0): readonly Interval[] | undefined {
  if (term.kind === "set") return term.intervals;
  if (depth > DEEPEST_NESTING) return undefined;
  if (term.kind === "rule") {
    let set = charactersCache.get(term.rule);
    if (set === undefined) {
      // A recursive rule finds this entry when it reaches itself.
      charactersCache.set(term.rule, null);
      set = charactersOf(termOf(term.rule), depth + 1) ?? null;
      charactersCache.set(term.rule, set);
    }
    return set ?? undefined;
  }
  if (term.kind !== "choice" || term.items.length === 0) return undefined;
  const intervals: Interval[] = [];
  for (const part of term.items) {
    const inner = charactersOf(part, depth + 1);
    if (!inner) return undefined;
    for (const interval of inner) intervals.push(interval);
  }
  return mergeIntervals(intervals);
}

/** Sorts the intervals, and joins those that overlap or touch. */
export function mergeIntervals(intervals: readonly Interval[]): Interval[] {
  const result: [number, number][] = [];
  for (const [low, high] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else result.push([low, high]);
  }
  return result;
}

export function subtractIntervals(
  set: readonly Interval[],
  excluded: readonly Interval[],
): Interval[] {
  return excluded.reduce<Interval[]>(
    (rest, [from, to]) =>
      rest
        .flatMap(([low, high]): Interval[] => [
          [low, Math.min(high, from - 1)],
          [Math.max(low, to + 1), high],
        ])
        .filter(([low, high]) => low <= high),
    [...set],
  );
}

/** Whether `inner` is a subset of `outer`. `outer` must be a result of `mergeIntervals`. */
export function includesAll(outer: readonly Interval[], inner: readonly Interval[]): boolean {
  return inner.every(([low, high]) => outer.some(([from, to]) => from <= low && high <= to));
}
