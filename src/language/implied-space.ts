// The older notation of RFC 822 and RFC 2616 allows white space between elements without showing
// it. For example, `name "=" value` also matches "a = b".

import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { cached, reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, isLive } from "./automaton.js";
import { charactersIncludingProse } from "./prose-sets.js";
import { referenceTermOf, subtermsOf, type Term } from "./term.js";

const olderTerms = new Cache<Rule, ReadonlySet<Term>>();

/** The parts of all the rules in the older notation that a rule reaches. */
function olderTermsOf(rule: Rule): ReadonlySet<Term> {
  return cached(olderTerms, rule, () => {
    const older = [...reachable([rule], dependenciesOf)].filter(({ definitions }) =>
      definitions.some(({ fragment }) => fragment.notation === "older"),
    );
    return reachable(older.map(referenceTermOf), subtermsOf);
  });
}

/**
 * Whether a text that does not match a rule might match if white space were skipped inside the
 * rules that use the older notation. With `asPrefix`, the text only has to be the start of a match.
 */
export function mayMatchWithImpliedSpace(
  rule: Rule,
  values: readonly number[],
  asPrefix = false,
): boolean {
  const isSpace = (value: number) => value === 0x20 || value === 0x09;
  if (!values.some(isSpace) || olderTermsOf(rule).size === 0) return false;
  const older = olderTermsOf(rule);
  const automaton = new Automaton(limits.matchSteps, (term) =>
    term.kind === "unknown" ? (charactersIncludingProse(term) ?? []) : undefined,
  );
  let states = [automaton.start(referenceTermOf(rule))];
  for (const value of values) {
    const isUnknown = states.some(
      ({ lossy, stacks }) => lossy || stacks.some(({ intervals }) => intervals?.length === 0),
    );
    if (isUnknown) return true;
    const skipping = isSpace(value)
      ? states.filter(({ stacks }) => stacks.some(({ term }) => older.has(term)))
      : [];
    const stepped = states.map((state) => automaton.step(state, value)).filter(isLive);
    states = [...new Set([...stepped, ...skipping])];
  }
  return states.some(({ accepting }) => accepting || asPrefix);
}
