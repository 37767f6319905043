// Finds a string that a rule can parse in two ways. For example, `1*DIGIT 1*DIGIT` can split "000"
// as "00" and "0", or as "0" and "00".

import { print } from "../abnf/print.js";
import type { Expression } from "../abnf/tree.js";
import type { Rule } from "../grammar/rule.js";
import { addNew } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, enterAll, isLive, OutOfBudgetError, type State } from "./automaton.js";
import { nodesInContext } from "./contexts.js";
import { spellCodePoints } from "./readable.js";
import { distinctValues } from "./search.js";
import { termOfExpression } from "./term.js";

/** A string that a rule can parse in two ways. The two parses diverge at `node`. */
export interface Ambiguity {
  readonly node: Expression;
  /** A whole match of the rule. */
  readonly text: string;
  /** Each parse of the ambiguous part: its elements, each with the text that it matches. */
  readonly readings: readonly (readonly (readonly [element: string, text: string])[])[];
}

type LocalAmbiguity = Pick<Ambiguity, "node" | "readings"> & { readonly values: readonly number[] };

/**
 * The shortest ambiguity in the rule itself: either two alternatives match the same string, or the
 * boundary between two elements can move. Ambiguities inside the rules that it uses are reported
 * for those rules.
 */
export function findAmbiguity(rule: Rule): Ambiguity | undefined {
  const automaton = new Automaton(limits.comparisonSteps, enterAll);
  const found: (LocalAmbiguity & { whole: (number | string)[] })[] = [];
  try {
    for (const { node, before, after } of nodesInContext(rule)) {
      for (const local of localAmbiguities(automaton, rule, node)) {
        found.push({ ...local, whole: [...before(), ...local.values, ...after()] });
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfBudgetError)) throw error;
  }
  const [best] = found.sort((a, b) => a.whole.length - b.whole.length);
  return (
    best && { node: best.node, readings: best.readings, text: spellCodePoints(best.whole).text }
  );
}

function* localAmbiguities(
  automaton: Automaton,
  rule: Rule,
  node: Expression,
): Generator<LocalAmbiguity> {
  const start = (one: Expression) => automaton.start(termOfExpression(rule, one));
  const text = (values: readonly number[]) => spellCodePoints(values).text;
  if (node.kind === "alternation") {
    for (const [at, one] of node.items.entries()) {
      for (const other of node.items.slice(0, at)) {
        const values = shortestOverlap(automaton, [start(other), start(one)])?.[0];
        if (!values) continue;
        const reading = (item: Expression) => [[print(item), text(values)] as const];
        yield { node: one, values, readings: [reading(other), reading(one)] };
      }
    }
  }
  for (const [left, right] of splitsOf(node)) {
    const [head, middle, tail] = shortestOverlap(automaton, [start(left)], start(right)) ?? [];
    if (!head || !middle || !tail) continue;
    const reading = (first: number[], second: number[]) =>
      [
        [print(left), text(first)],
        [print(right), text(second)],
      ] as const;
    const readings = [reading([...head, ...middle], tail), reading(head, [...middle, ...tail])];
    yield { node, values: [...head, ...middle, ...tail], readings };
  }
}

/** All the ways to split a concatenation in two. A repeat is split after its first iteration. */
function splitsOf(node: Expression): [Expression, Expression][] {
  if (node.kind === "repetition" && node.max > 1) {
    return [[node.item, { ...node, min: Math.max(node.min - 1, 0), max: node.max - 1 }]];
  }
  if (node.kind !== "concatenation") return [];
  const part = (items: readonly Expression[]) =>
    items.length > 1 ? { ...node, items } : items[0]!;
  return node.items
    .slice(1)
    .map((_, at) => [part(node.items.slice(0, at + 1)), part(node.items.slice(at + 1))]);
}

interface MatchPath {
  readonly states: readonly State[];
  /** The input read so far. A new part begins at each point where `next` was started. */
  readonly parts: readonly number[][];
}

/**
 * With two states, finds the shortest string that both accept. With one state, and `next` as the
 * start of the element that follows, finds the shortest three parts such that the middle part can
 * belong to either element.
 */
function shortestOverlap(
  automaton: Automaton,
  states: State[],
  next?: State,
): readonly number[][] | undefined {
  const queue: MatchPath[] = [{ states, parts: [[]] }];
  const seen = new Set<string>();
  const continuationsOf = (run: MatchPath): MatchPath[] => {
    const {
      states: [first, second],
      parts,
    } = run;
    if (!next || parts.length === 3 || !first!.accepting || (second && parts[1]!.length === 0)) {
      return [run];
    }
    return [run, { states: [second ?? first!, next], parts: [...parts, []] }];
  };
  for (const run of queue) {
    for (const { states: now, parts } of continuationsOf(run)) {
      const key = `${now.map(({ id }) => id).join()} ${parts.length} ${parts.at(-1)!.length > 0}`;
      if (!addNew(seen, key)) continue;
      if (parts.length === (next ? 3 : 1) && now.every(({ accepting }) => accepting)) return parts;
      for (const value of distinctValues(automaton, now)) {
        const moved = now.map((state) => automaton.step(state, value));
        automaton.spend(1 + parts.at(-1)!.length / 8);
        if (moved.every(isLive)) {
          queue.push({ states: moved, parts: parts.with(-1, [...parts.at(-1)!, value]) });
        }
      }
    }
  }
  return undefined;
}
