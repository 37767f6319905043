import { ruleSpan, spanIn } from "../grammar/grammar.js";
import { headOf, usersOf, usesOf } from "../grammar/graph.js";
import { rfcLabel } from "../grammar/published.js";
import type { Use } from "../grammar/resolution.js";
import type { Rule } from "../grammar/rule.js";
import { isStated } from "../judge/claims.js";
import { topSectionOf } from "../judge/context.js";
import { lazy, reachable } from "../source/collections.js";
import { creating, renaming } from "../writers/name-fixes.js";
import type { Check } from "./check.js";

/**
 * When a rule is renamed and a use of it is not, a cited RFC may still have the old name. The
 * evidence: no sentence says that the name is imported, and a rule that nothing uses stands where
 * its definition would.
 */
export const chanceImport: Check = function* ({ grammar, earlier }) {
  // An earlier revision shows which rules are lost.
  if (earlier) return;
  const unused = lazy(() =>
    grammar.rules.filter((rule) => !rule.extension && !usersOf(grammar).has(rule)),
  );
  for (const { name, source, uses, cited } of grammar.imports.resolved.values()) {
    const use = uses[0]!;
    const { fragment, start } = use.definition;
    if (source.kind !== "rfc" || cited || use.start === start || !fragment.tagged) continue;
    const orphan = unused().find((rule) => isInPlaceOf(rule, use, source.restated));
    if (!orphan || (source.claim && isStated(source.claim)) || source.claim?.kind === "basis")
      continue;
    yield {
      code: "undefined-rule",
      rule: name,
      at: spanIn(use.definition, use),
      message: `"${name}" is not defined here, and nothing uses "${orphan.name}"; if the rule of ${rfcLabel(source.rfc)} is meant, say so`,
      doubt: "that RFC is cited, and has a rule of this name",
      related: [{ message: "the rule that nothing uses", at: ruleSpan(orphan) }],
      fixes: [...renaming(uses, orphan.name), ...creating(use, source.rfc)],
    };
  }
};

/**
 * Grammars go from the whole to its parts, so that is below the use, and a part is made of no rule
 * that stands above it. In a grammar that writes out the RFC's other rules, it may be anywhere near.
 */
function isInPlaceOf(rule: Rule, { definition: user }: Use, restated: boolean): boolean {
  const definition = rule.definitions[0]!;
  if ([...reachable([rule], usesOf)].some(({ key }) => key === user.key)) return false;
  if (restated) return topSectionOf(definition) === topSectionOf(user);
  return (
    definition.fragment === user.fragment &&
    definition.start > user.start &&
    /^[a-z]/.test(rule.name) &&
    headOf(rule) === undefined
  );
}
