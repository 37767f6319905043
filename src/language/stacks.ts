// A stack describes what is left to match at one point in the input. For example, after "a" in
// `"a" 2*9DIGIT "z"`, the stack has the repeat on top and the rest of the sequence below it. Both
// the automaton and the Earley parser move from stack to stack.

import { cached } from "../source/collections.js";
import { isMatchable, isNullable } from "./lengths.js";
import type { Interval, Term } from "./term.js";

/**
 * A term to match now, followed by the stack `rest`. `done` counts the items of a sequence, or the
 * iterations of a repeat, that are already matched. Because of this counter, a large repeat never
 * has to be unrolled.
 */
export interface Stack {
  readonly id: number;
  readonly term: Term;
  readonly done: number;
  /** Undefined only in `Stacks.empty`. */
  readonly rest: Stack | undefined;
  readonly depth: number;
  /**
   * The number of the last automaton pass that visited this stack. It is cheaper than a set of
   * visited stacks.
   */
  visit: number;
  /** The cached result of `Stacks.steps`. */
  steps: readonly Stack[] | undefined;
  /**
   * Cached by the automaton: the values that `term` matches if it is a terminal, or null if the
   * term must be expanded.
   */
  intervals: readonly Interval[] | null | undefined;
  /**
   * The stacks whose `rest` is this stack: the first one, and the others by their top term. Most
   * stacks have only one, so they need no map.
   */
  firstChild: Stack | undefined;
  otherChildren: Map<Term, Stack> | undefined;
  /** The stacks that differ from this one only in `done`, at index `done - 1`. */
  byDone: Stack[] | undefined;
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
    firstChild: undefined,
    otherChildren: undefined,
    byDone: undefined,
  };
}

/** Interns stacks, so that equal stacks are the same object. */
export class Stacks {
  readonly empty = stackOf(0, { kind: "sequence", items: [] }, 0, undefined);
  size = 1;

  push(term: Term, rest: Stack, done = 0): Stack {
    const firstChild = (rest.firstChild ??= stackOf(this.size++, term, 0, rest));
    const unstarted = firstChild.term === term ? firstChild : this.otherChildOf(rest, term);
    if (done === 0) return unstarted;
    return ((unstarted.byDone ??= [])[done - 1] ??= stackOf(this.size++, term, done, rest));
  }

  private otherChildOf(rest: Stack, term: Term): Stack {
    rest.otherChildren ??= new Map();
    return cached(rest.otherChildren, term, () => stackOf(this.size++, term, 0, rest));
  }

  /**
   * The stacks that follow from the sequence, choice or repeat on top without reading input, in
   * order of preference. The last item of a term replaces that term on the stack (like a tail
   * call), so right recursion does not grow the stack.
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
    const min = effectiveMinimum(term);
    // With no upper bound, all counts above the minimum are equivalent.
    const count = term.max === Infinity ? Math.min(done + 1, min) : done + 1;
    const again = isMatchable(term.item)
      ? [this.push(term.item, count < term.max ? this.push(term, rest, count) : rest)]
      : [];
    return done >= min ? [...again, rest] : again;
  }
}

/** If the item can match the empty string, empty iterations satisfy any minimum. */
function effectiveMinimum(term: Extract<Term, { kind: "repeat" }>): number {
  return term.min > 0 && isNullable(term.item) ? 0 : term.min;
}

/**
 * Detects redundant stacks. Once a repeat has reached its minimum, a stack with fewer iterations
 * done matches everything that a stack with more iterations does, so the second can be dropped.
 * This stops a bounded repeat of an empty match from counting all the way up to its maximum.
 */
export class RepeatPruner {
  private lowestDone: Map<unknown, number> | undefined;

  /** `owner` separates stacks that belong to different calls in the Earley parser. */
  isRedundant(stacks: Stacks, { term, done, rest }: Stack, owner = 0): boolean {
    if (
      term.kind !== "repeat" ||
      term.max === Infinity ||
      term.max < 3 ||
      done < effectiveMinimum(term)
    ) {
      return false;
    }
    const key = `${stacks.push(term, rest!).id} ${owner}`;
    if (done > ((this.lowestDone ??= new Map<unknown, number>()).get(key) ?? Infinity)) return true;
    this.lowestDone.set(key, done);
    return false;
  }
}
