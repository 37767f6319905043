// Reports a recursive rule with no base case, which no string can match. Only the rules in the
// cycle are reported, and not the rules that use them.
//
//     nest = "(" nest ")"

import { nodesOf } from "../abnf/tree.js";
import { ruleSpan } from "../grammar/grammar.js";
import { cycles, recursiveRules, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { declarationOf } from "../judge/declaration.js";
import { isMatchable } from "../language/lengths.js";
import { termOf } from "../language/term.js";
import { stopsAppendixIfInBody } from "../writers/stops.js";
import type { Check } from "./check.js";
import { isReversed } from "./invalid-range.js";

export const unmatchableRule: Check = function* ({ grammar }) {
  const own = new Set(grammar.rules);
  const isUnmatchable = (rule: Rule) => own.has(rule) && !isMatchable(termOf(rule));
  const causes = (rule: Rule) => usesOf(rule).filter(isUnmatchable);
  for (const cycle of cycles(recursiveRules(grammar).filter(isUnmatchable), causes)) {
    const members = new Set(cycle);
    const causedElsewhere = (rule: Rule) =>
      causes(rule).some((cause) => !members.has(cause)) ||
      nodesOf(rule.expression).some(isReversed);
    if (cycle.some(causedElsewhere)) continue;
    for (const rule of cycle) {
      const next = causes(rule)[0]!;
      const why = next === rule ? "itself" : `"${next.name}", which leads back to it`;
      const doubt = doubtAbout(rule);
      yield {
        code: "unmatchable-rule",
        rule: rule.name,
        at: ruleSpan(rule),
        message: `no string matches "${rule.name}": it always needs ${why}; add an alternative that ends`,
        ...stopsAppendixIfInBody(grammar, rule.definitions[0]),
        ...(doubt && { doubt }),
      };
    }
  }
};

function doubtAbout({ name, definitions: [{ fragment, tokens }] }: Rule): string | false {
  const { isCertain, document, tagged, notation } = fragment;
  if (!isCertain || notation === "older" || (!tagged && declarationOf(document).older())) {
    return "the notation may not be strict ABNF, in which names ignore case";
  }
  // An example is `id = Sender id`, in a list that explains the parameters of a command.
  const body = tokens.slice(2);
  const isOnlyWords = body.every(({ kind }) => kind === "name");
  const repeatsName = body.some(({ text }) => text === name);
  return !tagged && isOnlyWords && repeatsName && "this may be an explanation in words";
}
