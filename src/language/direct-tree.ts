import { addNew, cached } from "../source/collections.js";
import { Automaton, type State } from "./automaton.js";
import { type ParseNode, TreeBuilder } from "./parse-tree.js";
import { Rounds, type Stack } from "./stacks.js";
import { contains, type Term, termOf } from "./term.js";

/** The terminals of one state from which the rest of the input can be matched. */
interface Viable {
  readonly stacks: ReadonlySet<Stack>;
  /** The same for the character before, by its state and value. */
  readonly earlier: Map<State, Map<number, Viable>>;
  /** The preferred way from a stack to one of these, or to the end. */
  readonly ways: Map<Stack, readonly Stack[] | undefined>;
}

/**
 * The tree of a match from the states that the automaton passed through, with no chart. A pass
 * backwards finds which terminals lead to the end, so that a pass forwards never has to go back.
 * Both keep what they find, so a long input costs a few look-ups a character.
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
  /** For each open rule, the depth of the stack that it stands on. */
  const depths: number[] = [];
  let stack = stacks.push(root, stacks.empty);
  for (let at = 0; at <= values.length; at++) {
    const goal = viable[at]!;
    const from = stack;
    const way = goal.ways.get(from) ?? cached(goal.ways, from, () => wayTo(automaton, from, goal));
    if (!way) return undefined;
    for (const { term, depth } of way) {
      for (; depths.length > 0 && depths.at(-1)! > depth; depths.pop()) builder.close(at);
      if (term.kind !== "rule") continue;
      depths.push(depth);
      builder.open(term.rule, at);
    }
    stack = way.at(-1)!.rest!;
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
      ways: new Map(),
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
function wayTo(automaton: Automaton, from: Stack, goal: Viable): Stack[] | undefined {
  const seen = new Set<Stack>();
  const rounds = new Rounds();
  const way: Stack[] = [];
  const pending = [{ stack: from, length: 0 }];
  for (let next; (next = pending.pop());) {
    const { stack, length } = next;
    if (!addNew(seen, stack)) continue;
    automaton.spend(1);
    way.length = length;
    way.push(stack);
    if (goal.stacks.has(stack)) return way;
    const { term, rest } = stack;
    if (!rest || rounds.isSurplus(automaton.stacks, stack)) continue;
    const steps =
      term.kind === "rule"
        ? [automaton.stacks.push(termOf(term.rule), rest)]
        : automaton.stacks.steps(stack);
    for (const step of steps.toReversed()) pending.push({ stack: step, length: length + 1 });
  }
  return undefined;
}
