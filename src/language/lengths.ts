import { components, needsOf, usersIn } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { addNew, cached } from "../source/collections.js";
import { partsOf, type Term, termOf, type TermOf } from "./term.js";

interface Shortest {
  /** Infinity where nothing matches. An unknown counts as one character. */
  readonly length: number;
  /** For a choice, an alternative that is that short and does not lead back to the choice. */
  readonly via?: Term | undefined;
}

const NONE: Shortest = { length: Infinity };
const ONE: Shortest = { length: 1 };

const ofTerm = new WeakMap<Term, Shortest>();
const shortestCache = new WeakMap<Rule, Shortest>();

export function shortest(term: Term): Shortest {
  if (term.kind === "set" || term.kind === "unknown") return ONE;
  if (term.kind === "rule") return shortestCache.get(term.rule) ?? solve(term.rule);
  const known = ofTerm.get(term);
  if (known) return known;
  // Solving the rules that a term calls settles the term too, if it is a part of one of them.
  const found = estimate(term, shortest);
  return cached(ofTerm, term, () => found);
}

export function isNullable(term: Term): boolean {
  return shortest(term).length === 0;
}

export function isMatchable(term: Term): boolean {
  return shortest(term).length < Infinity;
}

/** The least fixed point, found for one recursive group of rules at a time. */
function solve(root: Rule): Shortest {
  const unsolved = (rule: Rule) => needsOf(rule).filter((used) => !shortestCache.get(used));
  for (const group of components([root], unsolved)) {
    const users = usersIn(group, unsolved);
    for (const rule of group) shortestCache.set(rule, NONE);
    const pending = new Set(group.reverse());
    for (const rule of pending) {
      pending.delete(rule);
      const better = improve(termOf(rule), new Set());
      if (better.length >= shortestCache.get(rule)!.length) continue;
      shortestCache.set(rule, better);
      for (const user of users.get(rule) ?? []) pending.add(user);
    }
  }
  return shortestCache.get(root)!;
}

/** A choice changes its way only for a shorter one, so that following the ways always ends. */
function improve(term: Term, done: Set<Term>): Shortest {
  if (!("items" in term) && term.kind !== "repeat") return shortest(term);
  const known = ofTerm.get(term);
  if (!addNew(done, term)) return known!;
  const found = estimate(term, (part) => improve(part, done));
  if (!known || found.length < known.length) ofTerm.set(term, found);
  return ofTerm.get(term)!;
}

function estimate(
  term: TermOf<"sequence" | "choice" | "repeat">,
  of: (part: Term) => Shortest,
): Shortest {
  // A length that is merely vast must not overflow into "no match".
  const capped = (length: number) => Math.min(length, Number.MAX_SAFE_INTEGER);
  if (term.kind === "repeat") {
    const { length } = of(term.item);
    return term.min === 0 || length === 0
      ? { length: 0 }
      : length === Infinity
        ? NONE
        : { length: capped(term.min * length) };
  }
  let [sum, best] = [0, NONE];
  for (const via of term.items) {
    const { length } = of(via);
    sum += length;
    if (length < best.length) best = { length, via };
  }
  return term.kind === "choice" ? best : sum === Infinity ? NONE : { length: capped(sum) };
}

/** The length of the longest match, or undefined where recursion or an unknown leaves it open. */
export function longest(root: Term): number | undefined {
  const lengths = new Map<Term, number>();
  const viable = (term: Term) => partsOf(term).filter(isMatchable);
  for (const [term, other] of components([root], viable)) {
    if (other || term!.kind === "unknown" || viable(term!).includes(term!)) return undefined;
    const parts = viable(term!).map((part) => lengths.get(part)!);
    const most = parts.reduce((a, b) => (term!.kind === "choice" ? Math.max(a, b) : a + b), 0);
    lengths.set(
      term!,
      term!.kind === "set" ? 1 : term!.kind === "repeat" && most > 0 ? most * term!.max : most,
    );
  }
  return lengths.get(root);
}
