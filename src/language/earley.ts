import type { Rule } from "../grammar/rule.js";
import { addNew } from "../source/collections.js";
import { OutOfBudget } from "./automaton.js";
import { isMatchable } from "./lengths.js";
import { Rounds, type Stack, Stacks } from "./stacks.js";
import { contains, type Interval, type Term, termOf } from "./term.js";

/** A rule that is being matched from some place, however many others wait for it. */
export interface Call {
  readonly id: number;
  readonly rule: Rule;
  readonly start: number;
  readonly waiting: Waiter[];
  /** Its match of the empty string, for those that come to wait after it was found. */
  empty?: Match;
  /** The outermost call that ends as soon as this one does. */
  top?: Call;
}

/** A finished call, linked to the one before it in the same rule. */
export interface Match {
  readonly call: Call;
  readonly end: number;
  /** The last of its own children. */
  readonly children: Child | undefined;
}

export interface Child {
  readonly match: Match;
  /** Where that is not `match.call`, the calls in between were passed over as ending with it. */
  readonly top: Call;
  readonly before: Child | undefined;
}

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
  readonly trying?: readonly Call[];
}

/**
 * Earley's algorithm, with Leo's short cut for right recursion: at most cubic on any grammar, and
 * linear on those of protocols. `symbolOf` says what an unknown matches; with `wild`, it matches
 * any string.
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
    private readonly wild = false,
  ) {}

  run(rule: Rule, input: ArrayLike<number>): EarleyResult {
    const root = this.call(rule);
    // Nothing may be passed over on the way to the root, whose end is the answer.
    root.top = root;
    for (; ; this.position++) {
      const value = input[this.position];
      const { terminals, match } = this.close(root);
      const takes = ({ stack: { term } }: Waiter) =>
        term.kind === "set"
          ? contains(term.intervals, value!)
          : this.wild || contains(this.symbolOf(term)!, value!);
      const moved = value === undefined ? [] : terminals.filter(takes);
      if (moved.length === 0) {
        const expected = terminals.map(({ stack }) => stack.term);
        return {
          match: value === undefined ? match : undefined,
          reached: this.position,
          expected,
          couldEnd: match !== undefined,
          trying: terminals.map(({ call }) => call),
        };
      }
      this.started = new Map();
      this.pending = moved
        .reverse()
        .map((item) =>
          this.wild && item.stack.term.kind === "unknown"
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
    const rounds = new Rounds();
    const terminals: Waiter[] = [];
    let match: Match | undefined;
    for (let item; (item = pending.pop());) {
      if (--this.budget < 0) throw new OutOfBudget();
      const { stack, call, children } = item;
      if (!isNew(seen, stack, call) || rounds.isSurplus(stacks, stack, call.id)) continue;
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
        if (this.wild && term.kind === "unknown") pending.push({ stack: rest, call, children });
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

/** Follows calls that have one waiter with nothing left to do, stopping short of the root. */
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
