// Finds what a match can begin with. For example, `[sign] digits unit` can begin with `sign` or
// with `digits`.

import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { isNullable } from "./lengths.js";
import { type Interval, subtermsOf, type Term, termOf } from "./term.js";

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

type CharacterSet = readonly Interval[];

const ANY_CHARACTER: readonly CharacterSet[] = [[[0, Infinity]]];

/** Real grammars stay far below this depth. The limit keeps a long chain off the call stack. */
const MAX_LEADING_DEPTH = 200;

const leadingSetsCache = new WeakMap<Rule, readonly CharacterSet[]>();

/**
 * The character sets that can match the first character of a rule. This is a cheap way to reject a
 * rule before matching it. If the answer is not known, it includes the set of all characters.
 */
export function leadingSetsOf(rule: Rule, depth = 0): readonly CharacterSet[] {
  const known = leadingSetsCache.get(rule);
  if (known) return known;
  // A left-recursive rule finds this entry when it reaches itself.
  leadingSetsCache.set(rule, ANY_CHARACTER);
  if (depth > MAX_LEADING_DEPTH) return ANY_CHARACTER;
  const sets = new Set<CharacterSet>();
  for (const term of reachable([termOf(rule)], leadingTermsInRule)) {
    if (term.kind === "set") sets.add(term.intervals);
    else if (term.kind === "rule" || term.kind === "unknown") {
      const inner = term.kind === "rule" ? leadingSetsOf(term.rule, depth + 1) : ANY_CHARACTER;
      for (const set of inner) sets.add(set);
    }
  }
  const result = [...sets];
  leadingSetsCache.set(rule, result);
  return result;
}

function leadingTermsInRule(term: Term): readonly Term[] {
  return term.kind === "rule" ? [] : leadingParts(term);
}
