// Searches for strings that only one of two rules matches. For example, for `1*2"a"` (left) and
// `1*3"a"` (right), it finds that only the right side matches "aaa".

import { addNew } from "../source/collections.js";
import { type Automaton, OutOfBudgetError, type State } from "./automaton.js";
import { mostReadable } from "./readable.js";
import type { Interval } from "./term.js";

export type Side = "left" | "right";

interface Pair {
  readonly left: State;
  readonly right: State;
  readonly value: number;
  readonly before: Pair | undefined;
}

/**
 * Explores two automata together, breadth first, and calls `offer` with each string that only one
 * of them accepts. Shorter strings come first, and then more readable ones. Stops when `offer`
 * returns true. Returns whether every pair of states was visited, which proves that there are no
 * differences other than those offered.
 */
export function searchDifferences(
  automaton: Automaton,
  start: () => readonly [State, State],
  offer: (only: Side, values: () => number[]) => boolean,
): boolean {
  try {
    const [left, right] = start();
    const queue: Pair[] = [{ left, right, value: 0, before: undefined }];
    const seen = new Set([`${left.id} ${right.id}`]);
    for (const pair of queue) {
      if (pair.left === pair.right) continue;
      const only = pair.left.accepting ? "left" : "right";
      if (pair.left.accepting !== pair.right.accepting && offer(only, () => valuesOf(pair))) {
        return false;
      }
      for (const value of distinctValues(automaton, [pair.left, pair.right])) {
        const next = {
          left: automaton.step(pair.left, value),
          right: automaton.step(pair.right, value),
          value,
          before: pair,
        };
        automaton.spend(1);
        if (addNew(seen, `${next.left.id} ${next.right.id}`)) queue.push(next);
      }
    }
    return !automaton.lossy;
  } catch (error) {
    if (error instanceof OutOfBudgetError) return false;
    throw error;
  }
}

function valuesOf(last: Pair): number[] {
  const values = [];
  for (let pair = last; pair.before; pair = pair.before) values.push(pair.value);
  return values.reverse();
}

/**
 * One value from each range of code points that all the states treat in the same way. The most
 * readable values come first.
 */
export function distinctValues(automaton: Automaton, states: readonly State[]): number[] {
  /**
   * For each value: the number of sets that contain it, minus the number that contain the value
   * before it.
   */
  const coverageChanges = new Map<number, number>();
  // For a letter of a quoted string, prefer the case that the author wrote.
  const [written, otherCase] = [new Set<number>(), new Set<number>()];
  for (const { stacks } of states) {
    for (const stack of stacks) {
      const set = automaton.intervalsOf(stack);
      if (set.length === 0) continue;
      automaton.spend(1);
      if (set.length <= 2 && set[0]![0] === set[0]![1]) {
        written.add(set[0]![0]);
        if (set[1]) otherCase.add(set[1][0]);
      }
      for (const { 0: low, 1: high } of set) {
        coverageChanges.set(low, (coverageChanges.get(low) ?? 0) + 1);
        coverageChanges.set(high + 1, (coverageChanges.get(high + 1) ?? 0) - 1);
      }
    }
  }
  const bounds = [...coverageChanges.keys()].sort((a, b) => a - b);
  const ranges: Interval[] = [];
  let covering = 0;
  bounds.forEach((bound, index) => {
    if ((covering += coverageChanges.get(bound)!) > 0) ranges.push([bound, bounds[index + 1]! - 1]);
  });
  const rankOf = ({ value, rank }: { value: number; rank: number }) =>
    otherCase.has(value) && !written.has(value) ? 3 : rank;
  return ranges
    .map(mostReadable)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map(({ value }) => value);
}
