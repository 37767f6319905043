// Builds a parse tree from the states that the automaton passed through, which is faster than
// running the Earley parser. For example, with `a "x" / b "y"`, both `a` and `b` may match the
// start of the input, and only the last character shows which of them belongs in the tree.

import { addNew, cached } from "../source/collections.js";
import { Automaton, type State } from "./automaton.js";
import { type ParseNode, TreeBuilder } from "./parse-tree.js";
import { RepeatPruner, type Stack } from "./stacks.js";
import { contains, type Term, termOf } from "./term.js";

/** The terminals of one state from which the rest of the input can be matched. */
interface Viable {
  readonly stacks: ReadonlySet<Stack>;
  /** Cache of the `Viable` for the previous character, by that character's state and value. */
  readonly earlier: Map<State, Map<number, Viable>>;
  /** Cache of the preferred path from a stack to one of `stacks`, or to the end of the input. */
  readonly paths: Map<Stack, readonly Stack[] | undefined>;
}

/**
 * A backward pass finds the terminals that lead to a complete match, so that the forward pass never
 * has to backtrack. Both passes cache their results, so a long input costs only a few lookups per
 * character.
 */
export function directTree(
  automaton: Automaton,
  root: Term,
  states: readonly State[],
  values: ArrayLike<number>,
  builder: TreeBuilder,
): ParseNode | undefined {
  const { stacks } = automaton;
  const viable = viableAt(automaton, states, values);
  /** For each open rule, the depth of the stack at which it was entered. */
  const depths: number[] = [];
  let stack = stacks.push(root, stacks.empty);
  for (let at = 0; at <= values.length; at++) {
    const goal = viable[at]!;
    const from = stack;
    const path =
      goal.paths.get(from) ?? cached(goal.paths, from, () => pathTo(automaton, from, goal));
    if (!path) return undefined;
    for (const { term, depth } of path) {
      for (; depths.length > 0 && depths.at(-1)! > depth; depths.pop()) builder.close(at);
      if (term.kind !== "rule") continue;
      depths.push(depth);
      builder.open(term.rule, at);
    }
    stack = path.at(-1)!.rest!;
  }
  return builder.root;
}

function viableAt(
  automaton: Automaton,
  states: readonly State[],
  values: ArrayLike<number>,
): Viable[] {
  const known = new Map<string, Viable>();
  const viableOf = (stacks: readonly Stack[]) =>
    cached(known, stacks.map(({ id }) => id).join(), () => ({
      stacks: new Set(stacks),
      earlier: new Map(),
      paths: new Map(),
    }));
  const rests = new Map<Stack, State>();
  const leadsTo = ({ rest }: Stack, { stacks }: Viable) => {
    const state = cached(rests, rest!, () => automaton.close([rest!]));
    automaton.spend(1 + state.stacks.length / 4);
    return stacks.has(automaton.stacks.empty)
      ? state.accepting
      : state.stacks.some((one) => stacks.has(one));
  };
  const viable = new Array<Viable>(values.length + 1);
  viable[values.length] = viableOf([automaton.stacks.empty]);
  for (let at = values.length - 1; at >= 0; at--) {
    const [later, state, value] = [viable[at + 1]!, states[at]!, values[at]!];
    viable[at] = cached(
      cached(later.earlier, state, () => new Map()),
      value,
      () =>
        viableOf(
          state.stacks.filter(
            (one) => contains(automaton.intervalsOf(one), value) && leadsTo(one, later),
          ),
        ),
    );
  }
  return viable;
}

/** Depth first, so that earlier alternatives and longer repeats come first. */
function pathTo(automaton: Automaton, from: Stack, goal: Viable): Stack[] | undefined {
  const seen = new Set<Stack>();
  const pruner = new RepeatPruner();
  const path: Stack[] = [];
  const pending = [{ stack: from, length: 0 }];
  for (let next; (next = pending.pop());) {
    const { stack, length } = next;
    if (!addNew(seen, stack)) continue;
    automaton.spend(1);
    path.length = length;
    path.push(stack);
    if (goal.stacks.has(stack)) return path;
    const { term, rest } = stack;
    if (!rest || pruner.isRedundant(automaton.stacks, stack)) continue;
    const steps =
      term.kind === "rule"
        ? [automaton.stacks.push(termOf(term.rule), rest)]
        : automaton.stacks.steps(stack);
    for (const step of steps.toReversed()) pending.push({ stack: step, length: length + 1 });
  }
  return undefined;
}
