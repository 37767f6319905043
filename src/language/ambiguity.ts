import { print } from "../abnf/print.js";
import type { Expression } from "../abnf/tree.js";
import type { Rule } from "../grammar/rule.js";
import { addNew } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, enterAll, isLive, OutOfBudget, type State } from "./automaton.js";
import { inContext } from "./contexts.js";
import { spellCodePoints } from "./readable.js";
import { distinctValues } from "./search.js";
import { termOfExpression, type Term } from "./term.js";

/** A string that a rule can read in two ways, which part at one of its own elements. */
export interface Ambiguity {
  readonly node: Expression;
  /** A whole match of the rule. */
  readonly text: string;
  /** Each reading of the part in question: its elements, with what each takes. */
  readonly readings: readonly (readonly (readonly [element: string, text: string])[])[];
}

type Local = Pick<Ambiguity, "node" | "readings"> & { readonly values: readonly number[] };

/**
 * The shortest of a rule's own ambiguities: alternatives that share a string, or a border between
 * elements that can move. What the rules that it uses can do is theirs.
 */
export function ambiguityOf(rule: Rule): Ambiguity | undefined {
  const made = new Map<Expression, Term>();
  const termFor = (node: Expression) => termOfExpression(rule, node, made);
  const automaton = new Automaton(limits.comparisonSteps, enterAll);
  const found: (Local & { whole: (number | string)[] })[] = [];
  try {
    for (const { node, before, after } of inContext(rule.expression, termFor)) {
      for (const local of localAmbiguities(automaton, node, termFor)) {
        found.push({ ...local, whole: [...before(), ...local.values, ...after()] });
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
  }
  const [best] = found.sort((a, b) => a.whole.length - b.whole.length);
  return (
    best && { node: best.node, readings: best.readings, text: spellCodePoints(best.whole).text }
  );
}

function* localAmbiguities(
  automaton: Automaton,
  node: Expression,
  termFor: (node: Expression) => Term,
): Generator<Local> {
  const start = (one: Expression) => automaton.start(termFor(one));
  const text = (values: readonly number[]) => spellCodePoints(values).text;
  if (node.kind === "alternation") {
    for (const [at, one] of node.items.entries()) {
      for (const other of node.items.slice(0, at)) {
        const values = shortestRun(automaton, [start(other), start(one)])?.[0];
        const reading = (item: Expression) => [[print(item), text(values!)] as const];
        if (values) yield { node: one, values, readings: [reading(other), reading(one)] };
      }
    }
  }
  for (const [left, right] of bordersIn(node)) {
    const [head, middle, tail] = shortestRun(automaton, [start(left)], start(right)) ?? [];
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

/** The ways to cut a concatenation in two, and a repeat after its first round. */
function bordersIn(node: Expression): [Expression, Expression][] {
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
  /** What has been read, in a new part from each point at which `next` was started. */
  readonly parts: readonly number[][];
}

/**
 * With two states, the shortest string that both accept. With one, and `next` for what follows it,
 * the shortest three parts such that the middle one can go with either.
 */
function shortestRun(
  automaton: Automaton,
  states: State[],
  next?: State,
): readonly number[][] | undefined {
  const queue: MatchPath[] = [{ states, parts: [[]] }];
  const seen = new Set<string>();
  const onward = (run: MatchPath): MatchPath[] => {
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
    for (const { states: now, parts } of onward(run)) {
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
