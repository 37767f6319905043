// Decides which rules belong in a collected grammar. A block that proposes another form of a rule
// may define helper rules for it, and those are not part of the grammar.

import { type Grammar, variantFragments } from "../grammar/grammar.js";
import { dependenciesOf, neededByBody } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";

/** The rules of the body, without those that only an example or a proposed variant needs. */
export function rulesWorthCopying(grammar: Grammar): ReadonlySet<Rule> {
  const variants = variantFragments(grammar);
  const formal = [...neededByBody(grammar)].filter(
    ({ definitions }) => !variants.has(definitions[0].fragment),
  );
  return reachable(formal, dependenciesOf);
}
