import { type Grammar, isOwn, ruleSpan } from "../grammar/grammar.js";
import { headOf, needsOf, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { wordsOf } from "../readers/directives.js";
import { lazy, reachable } from "../source/collections.js";
import type { Check } from "./check.js";

/** Each rule should be reachable from a start rule. With none given, any unused rule may be one. */
export const unusedRule: Check = function* ({ grammar, settings, start }) {
  const names =
    start.length > 0 ? start : [...wordsOf(grammar.document, "start"), ...settings.start];
  const keys = new Set(names.map((name) => name.toLowerCase()));
  const roots = grammar.rules.filter(({ key }) => keys.has(key));
  const others = (rule: Rule) => needsOf(rule).filter((used) => used !== rule);
  const used =
    roots.length > 0 ? reachable(roots, needsOf) : new Set(grammar.rules.flatMap(others));
  const own = lazy(() => grammar.rules.filter((rule) => used.has(rule)).length);
  for (const rule of grammar.rules) {
    // What "=/" adds is used wherever the rule that it adds to is.
    if (used.has(rule) || !isOwn(grammar, rule) || (rule.extension && roots.length === 0)) continue;
    const about = { code: "unused-rule", rule: rule.name, at: ruleSpan(rule) } as const;
    if (roots.length === 0) {
      if (isObviousStart(rule, grammar, grammar.rules.length - own())) continue;
      yield { ...about, severity: "note", message: `nothing uses "${rule.name}"` };
    } else {
      yield {
        ...about,
        message: `"${rule.name}" cannot be reached from ${roots.map(({ name }) => `"${name}"`).join(" or ")}`,
      };
    }
  }
};

/** It is the only rule that nothing uses, it comes first, or it is a field that the protocol carries. */
function isObviousStart(rule: Rule, { rules }: Grammar, unused: number): boolean {
  return (
    unused === 1 ||
    (rule === rules[0] && usesOf(rule).length > 0) ||
    /^[A-Z][a-z]/.test(rule.name) ||
    headOf(rule) !== undefined
  );
}
