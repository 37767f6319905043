// Computes the lengths of the shortest and the longest match of a term. For `2*4DIGIT ["x"]`, they
// are 2 and 5.

import { components, dependenciesOf, isCycle, reverseEdges } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { addNew, cached } from "../source/collections.js";
import { subtermsOf, type Term, termOf, type TermOf } from "./term.js";

interface Shortest {
  /** Infinity where nothing matches. An unknown counts as one character. */
  readonly length: number;
  /** For a choice: an alternative of that length that does not lead back to the choice. */
  readonly via?: Term | undefined;
}

const NO_MATCH: Shortest = { length: Infinity };
const ONE_CHARACTER: Shortest = { length: 1 };

const shortestByTerm = new Cache<Term, Shortest>();
const shortestByRule = new Cache<Rule, Shortest>();

export function shortest(term: Term): Shortest {
  if (term.kind === "set" || term.kind === "unknown") return ONE_CHARACTER;
  if (term.kind === "rule") return shortestByRule.get(term.rule) ?? solve(term.rule);
  const known = shortestByTerm.get(term);
  if (known) return known;
  // If the term is part of a rule that it calls, solving that rule also caches the term's result.
  const found = estimate(term, shortest);
  return cached(shortestByTerm, term, () => found);
}

export function isNullable(term: Term): boolean {
  return shortest(term).length === 0;
}

export function isMatchable(term: Term): boolean {
  return shortest(term).length < Infinity;
}

/** Solves a rule, after the rules that it depends on. */
function solve(root: Rule): Shortest {
  for (const group of components([root], unsolvedDependenciesOf)) {
    const rule = group[0]!;
    if (isCycle(group, dependenciesOf)) solveRecursive(group);
    else shortestByRule.set(rule, shortest(termOf(rule)));
  }
  return shortestByRule.get(root)!;
}

function unsolvedDependenciesOf(rule: Rule): Rule[] {
  return dependenciesOf(rule).filter((used) => !shortestByRule.get(used));
}

/** Finds the least fixed point for a group of rules that use each other. */
function solveRecursive(group: Rule[]): void {
  const users = reverseEdges(group, unsolvedDependenciesOf);
  for (const rule of group) shortestByRule.set(rule, NO_MATCH);
  const pending = new Set(group.reverse());
  for (const rule of pending) {
    pending.delete(rule);
    const better = improve(termOf(rule), new Set());
    if (better.length >= shortestByRule.get(rule)!.length) continue;
    shortestByRule.set(rule, better);
    for (const user of users.get(rule) ?? []) pending.add(user);
  }
}

/** A choice changes its `via` only for a strictly shorter one, so following `via` never loops. */
function improve(term: Term, done: Set<Term>): Shortest {
  if (!("items" in term) && term.kind !== "repeat") return shortest(term);
  const known = shortestByTerm.get(term);
  if (!addNew(done, term)) return known!;
  const found = estimate(term, (part) => improve(part, done));
  if (!known || found.length < known.length) shortestByTerm.set(term, found);
  return shortestByTerm.get(term)!;
}

function estimate(
  term: TermOf<"sequence" | "choice" | "repeat">,
  shortestOf: (part: Term) => Shortest,
): Shortest {
  // A huge length must not overflow to Infinity, which means "no match".
  const capped = (length: number) => Math.min(length, Number.MAX_SAFE_INTEGER);
  if (term.kind === "repeat") {
    const { length } = shortestOf(term.item);
    return term.min === 0 || length === 0
      ? { length: 0 }
      : length === Infinity
        ? NO_MATCH
        : { length: capped(term.min * length) };
  }
  let sum = 0;
  let best = NO_MATCH;
  for (const via of term.items) {
    const { length } = shortestOf(via);
    sum += length;
    if (length < best.length) best = { length, via };
  }
  return term.kind === "choice" ? best : sum === Infinity ? NO_MATCH : { length: capped(sum) };
}

/** The length of the longest match, or undefined if the term is recursive or uses an unknown. */
export function longest(root: Term): number | undefined {
  const lengths = new Map<Term, number>();
  const matchableParts = (term: Term) => subtermsOf(term).filter(isMatchable);
  for (const group of components([root], matchableParts)) {
    const term = group[0]!;
    if (isCycle(group, matchableParts) || term.kind === "unknown") return undefined;
    const parts = matchableParts(term).map((part) => lengths.get(part)!);
    const most = parts.reduce((a, b) => (term.kind === "choice" ? Math.max(a, b) : a + b), 0);
    lengths.set(
      term,
      term.kind === "set" ? 1 : term.kind === "repeat" && most > 0 ? most * term.max : most,
    );
  }
  return lengths.get(root);
}
