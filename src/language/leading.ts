// Finds what a match can begin with. For example, `[sign] digits unit` can begin with `sign` or
// with `digits`.

import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { isNullable } from "./lengths.js";
import { subtermsOf, type Term, termOf } from "./term.js";

/** The parts of a term with which a match of it can begin. */
export function leadingParts(term: Term): readonly Term[] {
  if (term.kind !== "sequence") return subtermsOf(term);
  const last = term.items.findIndex((item) => !isNullable(item));
  return last < 0 ? term.items : term.items.slice(0, last + 1);
}

/** The rules that a rule refers to directly and that a match of it can begin with. */
export function leadingRules(rule: Rule): Rule[] {
  const terms = reachable([termOf(rule)], leadingTermsInRule);
  return [...terms].flatMap((term) => (term.kind === "rule" ? term.rule : []));
}

function leadingTermsInRule(term: Term): readonly Term[] {
  return term.kind === "rule" ? [] : leadingParts(term);
}
