import { isCode } from "../abnf/tokens.js";
import { type Grammar, isOwn, ruleSpan } from "../grammar/grammar.js";
import { needsOf, usesOf } from "../grammar/graph.js";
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
  const unused = grammar.rules.filter((rule) => !used.has(rule)).length;
  const words = lazy(() => wordsInProse(grammar));
  for (const rule of grammar.rules) {
    // What "=/" adds is used wherever the rule that it adds to is.
    if (used.has(rule) || !isOwn(grammar, rule) || (rule.extension && roots.length === 0)) continue;
    const about = { code: "unused-rule", rule: rule.name, at: ruleSpan(rule) } as const;
    if (roots.length === 0) {
      if (isObviousStart(rule, grammar, unused) || words().has(rule.key)) continue;
      yield { ...about, severity: "note", message: `nothing uses "${rule.name}"` };
    } else {
      yield {
        ...about,
        message: `"${rule.name}" cannot be reached from ${roots.map(({ name }) => `"${name}"`).join(" or ")}`,
      };
    }
  }
};

/** A rule that the text or a comment speaks of is there for the reader, or for another document. */
function wordsInProse({ document, fragments }: Grammar): Set<string> {
  const comments = fragments
    .flatMap(({ comments, definitions }) => [
      ...comments,
      ...definitions.flatMap((one) => one.tokens),
    ])
    .filter((token) => !isCode(token));
  const titles = document.sections.map(({ title }) => ({ text: title }));
  const texts = [...document.paragraphs(), ...titles, ...comments].map(({ text }) => text);
  return new Set(
    texts
      .join(" ")
      .toLowerCase()
      .match(/[\w-]+/g),
  );
}

/** It is the only rule that nothing uses, it comes first, or it is a field that the protocol carries. */
function isObviousStart(rule: Rule, { rules }: Grammar, unused: number): boolean {
  return (
    unused === 1 ||
    (rule === rules[0] && usesOf(rule).length > 0) ||
    /^[A-Z][a-z]/.test(rule.name) ||
    hasKeyword(rule)
  );
}

/** A field or an attribute starts with one. The protocol uses such a rule, and no other rule need. */
function hasKeyword({ expression }: Rule): boolean {
  const [first] = expression.kind === "concatenation" ? expression.items : [];
  return first?.kind === "string" && /^[A-Za-z][\w=-]+:?$/.test(first.value);
}
