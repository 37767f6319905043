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
  const sets = states
    .flatMap(({ stacks }) => stacks.map((stack) => automaton.intervalsOf(stack)))
    .filter((set) => set.length > 0);
  automaton.spend(sets.length);
  // A letter in a string reads best as it was written.
  const letters = sets.filter((set) => set.length <= 2 && set[0]![0] === set[0]![1]);
  const otherCase = new Set(letters.flatMap((set) => set[1]?.[0] ?? []));
  for (const set of letters) otherCase.delete(set[0]![0]);
  const changes = new Map<number, number>();
  for (const [low, high] of sets.flat()) {
    changes.set(low, (changes.get(low) ?? 0) + 1).set(high + 1, (changes.get(high + 1) ?? 0) - 1);
  }
  const bounds = [...changes.keys()].sort((a, b) => a - b);
  const stretches: Interval[] = [];
  let covering = 0;
  bounds.forEach((bound, index) => {
    if ((covering += changes.get(bound)!) > 0) stretches.push([bound, bounds[index + 1]! - 1]);
  });
  const rankOf = ({ value, rank }: { value: number; rank: number }) =>
    otherCase.has(value) ? 3 : rank;
  return stretches
    .map(mostReadable)
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map(({ value }) => value);
}
