import { usersIn } from "../grammar/graph.js";
import { cached, groupBy, reachable } from "../source/collections.js";
import { partsOf, type Term } from "./term.js";

const heights = new WeakMap<Term, number>();

/**
 * The height of the lowest tree for a match that passes through no unknown, or Infinity if there is
 * none. Going to a lower part at each choice always ends.
 */
export function heightOf(root: Term): number {
  const known = heights.get(root);
  if (known !== undefined) return known;
  const open = (term: Term) => (heights.get(term) === undefined ? partsOf(term) : []);
  const terms = [...reachable([root], open)];
  const users = usersIn(terms, open);
  const lacking = new Map(terms.map((term) => [term, partsNeeded(term)]));
  const levels: Map<number, Term[]> = groupBy(
    terms,
    (term) => heights.get(term) ?? (lacking.get(term) ? Infinity : 0),
  );
  for (const term of levels.get(Infinity) ?? []) heights.set(term, Infinity);
  levels.delete(Infinity);
  for (let height = 0; levels.size > 0; levels.delete(height++)) {
    for (const term of levels.get(height) ?? []) {
      heights.set(term, height);
      for (const user of users.get(term) ?? []) {
        lacking.set(user, lacking.get(user)! - 1);
        if (lacking.get(user) === 0) cached(levels, height + 1, () => []).push(user);
      }
    }
  }
  return heights.get(root)!;
}

export function isConcrete(term: Term): boolean {
  return heightOf(term) < Infinity;
}

function partsNeeded(term: Term): number {
  if (term.kind === "sequence") return term.items.length;
  return term.kind === "set" || (term.kind === "repeat" && term.min === 0) ? 0 : 1;
}
