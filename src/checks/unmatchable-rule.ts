import { nodesOf } from "../abnf/tree.js";
import { ruleSpan } from "../grammar/grammar.js";
import { cycles, recursiveRules, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { declarationOf } from "../judge/declaration.js";
import { isMatchable } from "../language/lengths.js";
import { termOf } from "../language/term.js";
import { inBody } from "../writers/stops.js";
import type { Check } from "./check.js";
import { isReversed } from "./invalid-range.js";

/** A recursion needs a way out. The rules that merely use one without it are not reported. */
export const unmatchableRule: Check = function* ({ grammar }) {
  const own = new Set(grammar.rules);
  const hopeless = (rule: Rule) => own.has(rule) && !isMatchable(termOf(rule));
  const causes = (rule: Rule) => usesOf(rule).filter(hopeless);
  for (const cycle of cycles(recursiveRules(grammar).filter(hopeless), causes)) {
    const members = new Set(cycle);
    const causedElsewhere = (rule: Rule) =>
      causes(rule).some((cause) => !members.has(cause)) ||
      nodesOf(rule.expression).some(isReversed);
    if (cycle.some(causedElsewhere)) continue;
    for (const rule of cycle) {
      const next = causes(rule)[0]!;
      const why = next === rule ? "itself" : `"${next.name}", which leads back to it`;
      yield {
        code: "unmatchable-rule",
        rule: rule.name,
        at: ruleSpan(rule),
        message: `no string matches "${rule.name}": it always needs ${why}; add an alternative that ends`,
        ...inBody(grammar, rule.definitions[0]),
        ...(isLoose(rule) && {
          doubt: "the notation may not be strict ABNF, in which names ignore case",
        }),
      };
    }
  }
};

function isLoose({ definitions }: Rule): boolean {
  const { sure, document, tagged, notation } = definitions[0].fragment;
  return !sure || notation === "older" || (!tagged && declarationOf(document).older());
}
