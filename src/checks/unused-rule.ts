import { isOwn, type Rule, ruleSpan } from "../grammar/grammar.js";
import { needsOf } from "../grammar/graph.js";
import { wordsOf } from "../readers/directives.js";
import { reachable } from "../source/collections.js";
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
  for (const rule of grammar.rules) {
    // What "=/" adds is used wherever the rule that it adds to is.
    if (used.has(rule) || !isOwn(grammar, rule) || (rule.extension && roots.length === 0)) continue;
    const about = { code: "unused-rule", rule: rule.name, at: ruleSpan(rule) } as const;
    if (roots.length === 0) {
      yield { ...about, severity: "note", message: `nothing uses "${rule.name}"` };
    } else {
      yield {
        ...about,
        message: `"${rule.name}" cannot be reached from ${roots.map(({ name }) => `"${name}"`).join(" or ")}`,
      };
    }
  }
};
