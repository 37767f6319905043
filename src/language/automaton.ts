import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { isMatchable } from "./lengths.js";
import { Rounds, type Stack, Stacks } from "./stacks.js";
import { contains, type Interval, type Term, termOf } from "./term.js";

/** Everything that may come next, after some input. */
export interface State {
  readonly id: number;
  /** Stacks with a terminal on top: a set, an unknown, or a rule that is kept as a symbol. */
  readonly stacks: readonly Stack[];
  readonly accepting: boolean;
  readonly next: Map<number, State>;
  /** A left recursion was cut short on the way into it. */
  lossy: boolean;
}

/** Whether the input so far is a match, or can become one. */
export function isLive({ accepting, stacks }: State): boolean {
  return accepting || stacks.length > 0;
}

/** For an automaton that enters every rule, and in which an unknown matches nothing. */
export function enterAll(term: Term): readonly Interval[] | undefined {
  return term.kind === "rule" ? undefined : [];
}

/** The work allowed has been used up. */
export class OutOfBudget extends Error {}

/** How often one step may go round a left recursion before it gives up on the rest. */
const LEFT_TURNS = 4;

/**
 * A deterministic automaton that is built as it is walked. It is finite for rules that are not
 * recursive, and for the others it is exact unless `lossy` is set.
 */
export class Automaton {
  /** Set once a left recursion was cut short: from then on, some matches may be missed. */
  lossy = false;
  private visits = 0;
  readonly stacks = new Stacks();
  private count = 0;
  /** By a hash of their stacks. */
  private readonly states = new Map<number, State[]>();
  private readonly closures = new Map<string, State>();

  constructor(
    public budget: number,
    /** What an unknown matches, or a rule; undefined for a rule that is to be entered. */
    private readonly symbolOf: (term: Term) => readonly Interval[] | undefined,
  ) {}

  get size(): number {
    return this.stacks.size + this.count;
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
    return state.next.get(value) ?? this.firstStep(state, value);
  }

  private firstStep(state: State, value: number): State {
    this.spend(state.stacks.length);
    const rests: Stack[] = [];
    let key = "";
    for (const stack of state.stacks) {
      if (!contains(this.intervalsOf(stack), value)) continue;
      rests.push(stack.rest!);
      key += `${stack.rest!.id} `;
    }
    // Most characters lead where another has led before.
    const next = cached(this.closures, key, () => this.close(rests));
    state.next.set(value, next);
    return next;
  }

  spend(steps: number): void {
    if ((this.budget -= steps) < 0) throw new OutOfBudget();
  }

  /** The state that these stacks come to without input. */
  close(starts: readonly Stack[]): State {
    const visit = ++this.visits;
    const terminals: Stack[] = [];
    const rounds = new Rounds();
    let lossy = false;
    const pending = starts.toReversed();
    /** For each pending stack, the rules that were entered on the way to it. */
    const ways: (Entered | undefined)[] = [];
    for (let stack; (stack = pending.pop());) {
      const entered = ways.pop();
      if (stack.visit === visit) continue;
      stack.visit = visit;
      if (!stack.rest || rounds.isSurplus(this.stacks, stack)) continue;
      this.spend(1);
      const { term } = stack;
      if (this.isTerminal(stack)) {
        terminals.push(stack);
      } else if (term.kind !== "rule") {
        const steps = this.stacks.steps(stack);
        for (let at = steps.length - 1; at >= 0; at--) {
          pending.push(steps[at]!);
          ways.push(still(entered, steps[at]!));
        }
      } else if (this.turns(entered, term.rule) >= LEFT_TURNS) {
        this.lossy = lossy = true;
      } else {
        pending.push(this.stacks.push(termOf(term.rule), stack.rest));
        ways.push({ rule: term.rule, depth: stack.depth, outer: entered });
      }
    }
    const state = this.stateOf(terminals, visit);
    state.lossy ||= lossy;
    return state;
  }

  /** Makes each state once. `stacks` are all the terminals that the latest visit came to. */
  private stateOf(stacks: readonly Stack[], visit: number): State {
    const wasReached = (stack: Stack) => stack.visit === visit;
    const accepting = wasReached(this.stacks.empty);
    const alike = cached(this.states, hashOf(stacks), () => []);
    for (const state of alike) {
      const fits = state.accepting === accepting && state.stacks.length === stacks.length;
      if (fits && state.stacks.every(wasReached)) return state;
    }
    alike.push({ id: this.count++, stacks, accepting, next: new Map(), lossy: false });
    return alike.at(-1)!;
  }

  private turns(entered: Entered | undefined, rule: Rule): number {
    let count = 0;
    for (let at = entered; at; at = at.outer, this.budget -= 0.1) if (at.rule === rule) count++;
    return count;
  }
}

/** The same in any order. */
function hashOf(stacks: readonly Stack[]): number {
  let sum = 0;
  for (const { id } of stacks) {
    const mixed = Math.imul(id, 0x9e3779b1);
    sum = (sum + (mixed ^ (mixed >>> 15))) & 0x3fffffff;
  }
  return sum;
}

/** The rules entered since the last character that are not finished yet. */
interface Entered {
  readonly rule: Rule;
  readonly depth: number;
  readonly outer: Entered | undefined;
}

function still(entered: Entered | undefined, stack: Stack): Entered | undefined {
  let open = entered;
  while (open && open.depth > stack.depth) open = open.outer;
  return open;
}
