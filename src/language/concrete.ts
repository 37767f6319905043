// A term is concrete if it has a match that involves no unknown (such as a prose value or an
// unresolved name). For example, `"a" / <any text>` is concrete, but `"a" <any text>` is not.

import { reverseEdges } from "../grammar/graph.js";
import { Cache } from "../source/cache.js";
import { cached, groupBy, reachable } from "../source/collections.js";
import { subtermsOf, type Term } from "./term.js";

const heights = new Cache<Term, number>();

/**
 * The minimum height of a parse tree for a match that involves no unknown, or Infinity if there is
 * no such match. Taking a part with a smaller height at each choice is guaranteed to terminate.
 */
export function heightOf(root: Term): number {
  const known = heights.get(root);
  if (known !== undefined) return known;
  const unsolvedParts = (term: Term) => (heights.get(term) === undefined ? subtermsOf(term) : []);
  const terms = [...reachable([root], unsolvedParts)];
  const users = reverseEdges(terms, unsolvedParts);
  const missingParts = new Map(terms.map((term) => [term, partsNeeded(term)]));
  const levels: Map<number, Term[]> = groupBy(
    terms,
    (term) => heights.get(term) ?? (missingParts.get(term) ? Infinity : 0),
  );
  for (const term of levels.get(Infinity) ?? []) heights.set(term, Infinity);
  levels.delete(Infinity);
  for (let height = 0; levels.size > 0; levels.delete(height++)) {
    for (const term of levels.get(height) ?? []) {
      heights.set(term, height);
      for (const user of users.get(term) ?? []) {
        missingParts.set(user, missingParts.get(user)! - 1);
        if (missingParts.get(user) === 0) cached(levels, height + 1, () => []).push(user);
      }
    }
  }
  return heights.get(root)!;
}

export function isConcrete(term: Term): boolean {
  return heightOf(term) < Infinity;
}

/** How many parts of a term must be concrete for the term to be concrete. */
function partsNeeded(term: Term): number {
  if (term.kind === "sequence") return term.items.length;
  return term.kind === "set" || (term.kind === "repeat" && term.min === 0) ? 0 : 1;
}
