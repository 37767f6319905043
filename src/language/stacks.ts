import { cached } from "../source/collections.js";
import { isMatchable, isNullable } from "./lengths.js";
import type { Interval, Term } from "./term.js";

/**
 * What is left to match: a term, and then the rest. `done` is how many items of a sequence, or
 * rounds of a repeat, are behind. Counting rounds keeps a large repeat from being spelt out.
 */
export interface Stack {
  readonly id: number;
  readonly term: Term;
  readonly done: number;
  /** Undefined only in `Stacks.empty`. */
  readonly rest: Stack | undefined;
  readonly depth: number;
  /** The last pass of an automaton that came to it. A mark costs less than a set. */
  visit: number;
  steps: readonly Stack[] | undefined;
  /** For an automaton: what its term matches, or null for a term that is to be entered. */
  intervals: readonly Interval[] | null | undefined;
  /** The first stack that stands on this one, and the others by their terms. Most have just one. */
  first: Stack | undefined;
  others: Map<Term, Stack> | undefined;
  /** The stacks that differ from this one in `done` alone. */
  later: Stack[] | undefined;
}

function stackOf(id: number, term: Term, done: number, rest: Stack | undefined): Stack {
  const depth = rest ? rest.depth + 1 : 0;
  return {
    id,
    term,
    done,
    rest,
    depth,
    visit: 0,
    steps: undefined,
    intervals: undefined,
    first: undefined,
    others: undefined,
    later: undefined,
  };
}

/** Makes each stack once, so that equal stacks are the same object. */
export class Stacks {
  readonly empty = stackOf(0, { kind: "sequence", items: [] }, 0, undefined);
  size = 1;

  push(term: Term, rest: Stack, done = 0): Stack {
    const first = (rest.first ??= stackOf(this.size++, term, 0, rest));
    const fresh = first.term === term ? first : this.otherOn(rest, term);
    if (done === 0) return fresh;
    return ((fresh.later ??= [])[done - 1] ??= stackOf(this.size++, term, done, rest));
  }

  private otherOn(rest: Stack, term: Term): Stack {
    rest.others ??= new Map();
    return cached(rest.others, term, () => stackOf(this.size++, term, 0, rest));
  }

  /**
   * Where a sequence, choice or repeat on top can go without input, the preferred way first. A
   * last item takes its parent's place, so that a rule which ends in itself does not grow the stack.
   */
  steps(stack: Stack): readonly Stack[] {
    return (stack.steps ??= this.findSteps(stack));
  }

  private findSteps({ term, done, rest = this.empty }: Stack): Stack[] {
    if (term.kind === "choice") {
      return term.items.filter(isMatchable).map((item) => this.push(item, rest));
    }
    if (term.kind === "sequence") {
      if (term.items.length === 0) return [rest];
      return [
        this.push(
          term.items[done]!,
          done + 1 < term.items.length ? this.push(term, rest, done + 1) : rest,
        ),
      ];
    }
    if (term.kind !== "repeat") return [];
    const min = minimumOf(term);
    // With no upper bound, all counts past the minimum are alike.
    const count = term.max === Infinity ? Math.min(done + 1, min) : done + 1;
    const again = isMatchable(term.item)
      ? [this.push(term.item, count < term.max ? this.push(term, rest, count) : rest)]
      : [];
    return done >= min ? [...again, rest] : again;
  }
}

/** An item that can be empty fills any minimum for free. */
function minimumOf(term: Extract<Term, { kind: "repeat" }>): number {
  return term.min > 0 && isNullable(term.item) ? 0 : term.min;
}

/**
 * Past its minimum, a repeat with fewer rounds behind it can do all that one with more can.
 * Dropping the second is what ends a bounded repeat of something empty.
 */
export class Rounds {
  private fewest: Map<unknown, number> | undefined;

  /** `owner` tells apart stacks that belong to different calls. */
  isSurplus(stacks: Stacks, { term, done, rest }: Stack, owner = 0): boolean {
    if (term.kind !== "repeat" || term.max === Infinity || term.max < 3 || done < minimumOf(term)) {
      return false;
    }
    const key = `${stacks.push(term, rest!).id} ${owner}`;
    if (done > ((this.fewest ??= new Map<unknown, number>()).get(key) ?? Infinity)) return true;
    this.fewest.set(key, done);
    return false;
  }
}
