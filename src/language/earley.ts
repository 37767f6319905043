// The general matcher. It is slower than the automaton, but it also handles left recursion, as in
// `list = list "," item / item`, and highly ambiguous rules.

import type { Rule } from "../grammar/rule.js";
import { addNew } from "../source/collections.js";
import { OutOfBudgetError } from "./automaton.js";
import { isMatchable } from "./lengths.js";
import { RepeatPruner, type Stack, Stacks } from "./stacks.js";
import { contains, type Interval, type Term, termOf } from "./term.js";

/** An attempt to match a rule from one input position. All callers at that position share it. */
export interface Call {
  readonly id: number;
  readonly rule: Rule;
  readonly start: number;
  readonly waiting: Waiter[];
  /** Its match of the empty string, kept for callers that start to wait after it was found. */
  empty?: Match;
  /** The outermost call that ends as soon as this one does (the cached result of `topOf`). */
  top?: Call;
}

/** A call that has matched the input up to `end`. */
export interface Match {
  readonly call: Call;
  readonly end: number;
  /** Its last child. The earlier children are linked through `before`. */
  readonly children: Child | undefined;
}

export interface Child {
  readonly match: Match;
  /**
   * The call that the parent waited for. If it is not `match.call`, Leo's optimization skipped the
   * calls in between, because they all end at the same position.
   */
  readonly top: Call;
  readonly before: Child | undefined;
}

/** An Earley item: what is left to match in a call, and the children that it has matched so far. */
export interface Waiter {
  readonly stack: Stack;
  readonly call: Call;
  readonly children: Child | undefined;
}

export interface EarleyResult {
  readonly match: Match | undefined;
  /** How much of the input could be the start of a match. */
  readonly reached: number;
  /** The terminals that could come there, and whether the input could end there. */
  readonly expected: readonly Term[];
  readonly couldEnd: boolean;
  /** Without a match: the call in which each of those terminals is expected. */
  readonly expectedIn?: readonly Call[];
}

/**
 * Earley's algorithm, with Leo's optimization for right recursion. It takes at most cubic time on
 * any grammar, and linear time on typical protocol grammars. `symbolOf` gives the values that an
 * unknown matches. With `unknownsMatchAnything`, an unknown matches any string.
 */
export class Earley {
  private readonly stacks = new Stacks();
  private calls = 0;
  private position = 0;
  private pending: Waiter[] = [];
  private started = new Map<Rule, Call>();

  constructor(
    public budget: number,
    private readonly symbolOf: (term: Term) => readonly Interval[] | undefined,
    private readonly unknownsMatchAnything = false,
  ) {}

  run(rule: Rule, input: ArrayLike<number>): EarleyResult {
    const root = this.call(rule);
    // Leo's optimization must never skip the root, because the root's match is the result.
    root.top = root;
    for (; ; this.position++) {
      const value = input[this.position];
      const { terminals, match } = this.close(root);
      const acceptsValue = ({ stack: { term } }: Waiter) =>
        term.kind === "set"
          ? contains(term.intervals, value!)
          : this.unknownsMatchAnything || contains(this.symbolOf(term)!, value!);
      const moved = value === undefined ? [] : terminals.filter(acceptsValue);
      if (moved.length === 0) {
        const expected = terminals.map(({ stack }) => stack.term);
        return {
          match: value === undefined ? match : undefined,
          reached: this.position,
          expected,
          couldEnd: match !== undefined,
          expectedIn: terminals.map(({ call }) => call),
        };
      }
      this.started = new Map();
      this.pending = moved
        .reverse()
        .map((item) =>
          this.unknownsMatchAnything && item.stack.term.kind === "unknown"
            ? item
            : { ...item, stack: item.stack.rest! },
        );
    }
  }

  private call(rule: Rule): Call {
    let call = this.started.get(rule);
    if (call) return call;
    this.started.set(rule, (call = { id: this.calls++, rule, start: this.position, waiting: [] }));
    const term = termOf(rule);
    if (isMatchable(term)) {
      this.pending.push({
        stack: this.stacks.push(term, this.stacks.empty),
        call,
        children: undefined,
      });
    }
    return call;
  }

  private close(root: Call): { terminals: Waiter[]; match: Match | undefined } {
    const { pending, stacks } = this;
    const seen = new Map<Stack, Call | Set<Call>>();
    const pruner = new RepeatPruner();
    const terminals: Waiter[] = [];
    let match: Match | undefined;
    for (let item; (item = pending.pop());) {
      if (--this.budget < 0) throw new OutOfBudgetError();
      const { stack, call, children } = item;
      if (!isNew(seen, stack, call) || pruner.isRedundant(stacks, stack, call.id)) continue;
      const { term, rest } = stack;
      if (!rest) {
        const finished = { call, end: this.position, children };
        if (call === root) match = finished;
        this.finish(finished);
      } else if (term.kind === "rule") {
        const waiter = { stack: rest, call, children };
        const callee = this.call(term.rule);
        callee.waiting.push(waiter);
        if (callee.empty) this.resume(waiter, callee.empty, callee);
      } else if (term.kind === "set" || term.kind === "unknown") {
        terminals.push(item);
        if (this.unknownsMatchAnything && term.kind === "unknown") {
          pending.push({ stack: rest, call, children });
        }
      } else {
        const steps = stacks.steps(stack);
        for (let index = steps.length - 1; index >= 0; index--) {
          pending.push({ stack: steps[index]!, call, children });
        }
      }
    }
    return { terminals, match };
  }

  private finish(match: Match): void {
    const { call } = match;
    if (call.start === this.position) call.empty = match;
    const top = call.start === this.position ? call : topOf(call);
    for (let index = top.waiting.length - 1; index >= 0; index--) {
      this.resume(top.waiting[index]!, match, top);
    }
  }

  private resume({ stack, call, children }: Waiter, match: Match, top: Call): void {
    this.pending.push({ stack, call, children: { match, top, before: children } });
  }
}

function isNew(seen: Map<Stack, Call | Set<Call>>, stack: Stack, call: Call): boolean {
  const calls = seen.get(stack);
  if (calls instanceof Set) return addNew(calls, call);
  if (calls === call) return false;
  seen.set(stack, calls ? new Set([calls, call]) : call);
  return true;
}

/**
 * Leo's optimization: goes up through callers while a call has only one waiter and that waiter has
 * nothing left to match. It stops below the root.
 */
function topOf(call: Call): Call {
  const chain: Call[] = [];
  let at = call;
  while (!at.top) {
    chain.push(at);
    const [waiter, other] = at.waiting;
    if (other || waiter!.stack.rest || waiter!.call.id === 0) at.top = at;
    else at = waiter!.call;
  }
  for (const link of chain) link.top = at.top;
  return at.top;
}
