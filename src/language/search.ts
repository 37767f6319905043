import { addNew } from "../source/collections.js";
import { type Automaton, OutOfBudget, type State } from "./automaton.js";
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
 * Walks two automata side by side, breadth first, and offers each string that only one accepts:
 * the shortest first, and of those the most readable. Stops when `offer` returns true. Returns
 * whether it saw every pair of states, so that what it did not offer does not exist.
 */
export function search(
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
    if (error instanceof OutOfBudget) return false;
    throw error;
  }
}

function valuesOf(last: Pair): number[] {
  const values = [];
  for (let pair = last; pair.before; pair = pair.before) values.push(pair.value);
  return values.reverse();
}

/** One value from each stretch of code points that the states do not tell apart, the most readable first. */
export function distinctValues(automaton: Automaton, states: readonly State[]): number[] {
  /** By how many the sets that cover a value differ from those that cover the one before. */
  const changes = new Map<number, number>();
  // A letter in a string reads best as it was written.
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
        changes.set(low, (changes.get(low) ?? 0) + 1);
        changes.set(high + 1, (changes.get(high + 1) ?? 0) - 1);
      }
    }
  }
  const bounds = [...changes.keys()].sort((a, b) => a - b);
  const stretches: Interval[] = [];
  let covering = 0;
  bounds.forEach((bound, index) => {
    if ((covering += changes.get(bound)!) > 0) stretches.push([bound, bounds[index + 1]! - 1]);
  });
  const rankOf = ({ value, rank }: { value: number; rank: number }) =>
    otherCase.has(value) && !written.has(value) ? 3 : rank;
  return stretches
    .map(mostReadable)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map(({ value }) => value);
}
