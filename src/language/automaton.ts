// A lazily built deterministic automaton. Each state is a set of stacks (see stacks.ts). For
// example, after reading "a" in `"ab" / "ac"`, the state has two stacks: one expects "b", and the
// other expects "c".

import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { isMatchable } from "./lengths.js";
import { RepeatPruner, type Stack, Stacks } from "./stacks.js";
import { contains, type Interval, type Term, termOf } from "./term.js";

/** Everything that may come next, after some input. */
export interface State {
  readonly id: number;
  /** Stacks with a terminal on top: a set, an unknown, or a rule that is kept as a symbol. */
  readonly stacks: readonly Stack[];
  readonly accepting: boolean;
  readonly next: Map<number, State>;
  /**
   * Expansion of a left recursion was stopped on the way to this state, so stacks may be missing.
   */
  lossy: boolean;
}

/** Whether the input so far is a match, or can become one. */
export function isLive({ accepting, stacks }: State): boolean {
  return accepting || stacks.length > 0;
}

/** A `symbolOf` callback that expands every rule, and lets an unknown match nothing. */
export function enterAll(term: Term): readonly Interval[] | undefined {
  return term.kind === "rule" ? undefined : [];
}

/** Thrown when a computation has used all the steps that it is allowed. */
export class OutOfBudgetError extends Error {}

/** How many times one step may expand a left-recursive rule. Deeper expansions are dropped. */
const MAX_LEFT_EXPANSIONS = 4;

/**
 * States are created when the input first reaches them. The automaton is finite for rules that are
 * not recursive. For recursive rules, it is exact unless `lossy` is set.
 */
export class Automaton {
  /** Set when a left recursion reaches `MAX_LEFT_EXPANSIONS`. Some matches may then be missed. */
  lossy = false;
  private visits = 0;
  readonly stacks = new Stacks();
  private stateCount = 0;
  /** The states, indexed by a hash of their stacks. */
  private readonly states = new Map<number, State[]>();
  private readonly closures = new Map<string, State>();

  constructor(
    public budget: number,
    /**
     * The values that an unknown or a rule matches as a terminal, or undefined for a rule that must
     * be expanded.
     */
    private readonly symbolOf: (term: Term) => readonly Interval[] | undefined,
  ) {}

  get size(): number {
    return this.stacks.size + this.stateCount;
  }

  start(term: Term): State {
    return this.close(isMatchable(term) ? [this.stacks.push(term, this.stacks.empty)] : []);
  }

  intervalsOf(terminal: Stack): readonly Interval[] {
    return terminal.intervals!;
  }

  private isTerminal(stack: Stack): boolean {
    if (stack.intervals === undefined) {
      const { term } = stack;
      const isSymbol = term.kind === "rule" || term.kind === "unknown";
      stack.intervals =
        term.kind === "set" ? term.intervals : ((isSymbol ? this.symbolOf(term) : null) ?? null);
    }
    return stack.intervals !== null;
  }

  step(state: State, value: number): State {
    return state.next.get(value) ?? this.computeStep(state, value);
  }

  private computeStep(state: State, value: number): State {
    this.spend(state.stacks.length);
    const rests: Stack[] = [];
    let key = "";
    for (const stack of state.stacks) {
      if (!contains(this.intervalsOf(stack), value)) continue;
      rests.push(stack.rest!);
      key += `${stack.rest!.id} `;
    }
    // Most characters advance the same stacks as some earlier character, so the closure is cached.
    const next = cached(this.closures, key, () => this.close(rests));
    state.next.set(value, next);
    return next;
  }

  spend(steps: number): void {
    if ((this.budget -= steps) < 0) throw new OutOfBudgetError();
  }

  /** The epsilon closure: the state that these stacks reach without reading input. */
  close(starts: readonly Stack[]): State {
    const visit = ++this.visits;
    const terminals: Stack[] = [];
    const pruner = new RepeatPruner();
    let lossy = false;
    const pending = starts.toReversed();
    /** For each pending stack, the rules that were entered on the way to it. */
    const enteredRules: (EnteredRule | undefined)[] = [];
    for (let stack; (stack = pending.pop());) {
      const entered = enteredRules.pop();
      if (stack.visit === visit) continue;
      stack.visit = visit;
      if (!stack.rest || pruner.isRedundant(this.stacks, stack)) continue;
      this.spend(1);
      const { term } = stack;
      if (this.isTerminal(stack)) {
        terminals.push(stack);
      } else if (term.kind !== "rule") {
        const steps = this.stacks.steps(stack);
        for (let at = steps.length - 1; at >= 0; at--) {
          pending.push(steps[at]!);
          enteredRules.push(stillOpenAt(entered, steps[at]!));
        }
      } else if (this.timesEntered(entered, term.rule) >= MAX_LEFT_EXPANSIONS) {
        this.lossy = lossy = true;
      } else {
        pending.push(this.stacks.push(termOf(term.rule), stack.rest));
        enteredRules.push({ rule: term.rule, depth: stack.depth, outer: entered });
      }
    }
    const state = this.stateOf(terminals, visit);
    state.lossy ||= lossy;
    return state;
  }

  /** Interns states. `stacks` must be all the terminals that the latest visit reached. */
  private stateOf(stacks: readonly Stack[], visit: number): State {
    const wasReached = (stack: Stack) => stack.visit === visit;
    const accepting = wasReached(this.stacks.empty);
    const bucket = cached(this.states, hashOf(stacks), () => []);
    for (const state of bucket) {
      const mayBeEqual = state.accepting === accepting && state.stacks.length === stacks.length;
      if (mayBeEqual && state.stacks.every(wasReached)) return state;
    }
    bucket.push({ id: this.stateCount++, stacks, accepting, next: new Map(), lossy: false });
    return bucket.at(-1)!;
  }

  private timesEntered(entered: EnteredRule | undefined, rule: Rule): number {
    let times = 0;
    for (let at = entered; at; at = at.outer, this.budget -= 0.1) if (at.rule === rule) times++;
    return times;
  }
}

/** A hash that does not depend on the order of the stacks. */
function hashOf(stacks: readonly Stack[]): number {
  let sum = 0;
  for (const { id } of stacks) {
    const mixed = Math.imul(id, 0x9e3779b1);
    sum = (sum + (mixed ^ (mixed >>> 15))) & 0x3fffffff;
  }
  return sum;
}

/** A linked list of the rules that were entered since the last character and are still open. */
interface EnteredRule {
  readonly rule: Rule;
  readonly depth: number;
  readonly outer: EnteredRule | undefined;
}

/** Removes from the list the rules that have ended by the time that `stack` is reached. */
function stillOpenAt(entered: EnteredRule | undefined, stack: Stack): EnteredRule | undefined {
  let open = entered;
  while (open && open.depth > stack.depth) open = open.outer;
  return open;
}
