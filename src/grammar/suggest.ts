// Finds the name that an author probably meant, such as "crate" for "crtae".

import { distance } from "fastest-levenshtein";
import type { Grammar } from "./grammar.js";
import { usersOf, usesOf } from "./graph.js";
import type { Use } from "./resolution.js";
import type { Rule } from "./rule.js";

/** The candidate that `name` is most likely a misspelling of. */
export function nearest<T extends { readonly name: string }>(
  name: string,
  candidates: Iterable<T>,
): { candidate: T; distance: number } | undefined {
  const key = name.toLowerCase();
  let best: { candidate: T; distance: number } | undefined;
  let allowed = key.length < 3 ? 0 : key.length < 5 ? 1 : key.length < 12 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.name.length - key.length) > allowed) continue;
    const other = candidate.name.toLowerCase();
    const found = isTransposed(key, other) ? 1 : distance(key, other);
    if (found > allowed) continue;
    best = { candidate, distance: found };
    allowed = found - 1;
  }
  return best;
}

function isTransposed(one: string, other: string): boolean {
  let at = 0;
  while (at < one.length - 1 && one[at] === other[at]) at++;
  return other === one.slice(0, at) + one[at + 1] + one[at] + one.slice(at + 2);
}

export function didYouMean(name: string, candidates: Iterable<{ readonly name: string }>): string {
  const suggestion = nearest(name, candidates)?.candidate.name;
  return suggestion ? `; did you mean "${suggestion}"?` : "";
}

export function asCandidates(names: Iterable<string>): { name: string }[] {
  return Array.from(names, (name) => ({ name }));
}

/**
 * The candidate for which `name` is probably a typo: one edit away, or two for a long name. Names
 * that differ only in digits or in the prefix "un" are excluded, because pairs such as
 * "IPv4address" and "IPv6address", or "quoted" and "unquoted", are intentional.
 */
export function nearMiss<T extends { readonly name: string }>(
  name: string,
  candidates: Iterable<T>,
  maxDistance = name.length < 12 ? 1 : 2,
): T | undefined {
  const letters = (text: string) => text.toLowerCase().replace(/\d|^un/g, "");
  const near = name.length > 3 ? nearest(name, candidates) : undefined;
  if (!near || near.distance > maxDistance) return undefined;
  return letters(name) === letters(near.candidate.name) ? undefined : near.candidate;
}

/**
 * Finds an unused rule that the author may have meant: its name is one typo away from the name that
 * is used, or has that name as its first or last hyphenated part.
 */
export function similarUnusedRule(grammar: Grammar, { name, definition }: Use): Rule | undefined {
  const key = name.toLowerCase();
  const unused = grammar.rules.filter(
    (rule) =>
      !usersOf(grammar).has(rule) &&
      !rule.extension &&
      rule.key !== definition.key &&
      !usesOf(rule).some((used) => used.key === definition.key),
  );
  return (
    unused.find((rule) => nearest(rule.name, [{ name }])?.distance === 1) ??
    unused.find((rule) => rule.key.endsWith(`-${key}`) || rule.key.startsWith(`${key}-`))
  );
}
