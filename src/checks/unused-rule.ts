import { isCode } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import { type Grammar, isOwn, ruleSpan } from "../grammar/grammar.js";
import { needsOf, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { directiveWords } from "../readers/directives.js";
import { reachable } from "../source/collections.js";
import type { Check } from "./check.js";

/** Each rule should be reachable from a start rule. With none given, any unused rule may be one. */
export const unusedRule: Check = function* ({ grammar, settings, start }) {
  const names =
    start.length > 0 ? start : [...directiveWords(grammar.document, "start"), ...settings.start];
  const keys = new Set(names.map((name) => name.toLowerCase()));
  const roots = grammar.rules.filter(({ key }) => keys.has(key));
  // A second definition of a rule may use rules that the first does not.
  const others = (rule: Rule) =>
    [
      ...needsOf(rule),
      ...rule.restatements
        .flatMap(({ expression }) => referencesOf(expression))
        .flatMap(({ name }) => rule.scope.lookup(name) ?? []),
    ].filter((used) => used !== rule);
  const used = roots.length > 0 ? reachable(roots, others) : new Set(grammar.rules.flatMap(others));
  const unused = grammar.rules.filter((rule) => !used.has(rule));
  const own = unused.filter((rule) => isOwn(grammar, rule));
  const about = (rule: Rule) =>
    ({ code: "unused-rule", rule: rule.name, at: ruleSpan(rule) }) as const;
  if (roots.length > 0) {
    const from = roots.map(({ name }) => `"${name}"`).join(" or ");
    for (const rule of own) {
      yield { ...about(rule), message: `"${rule.name}" cannot be reached from ${from}` };
    }
    return;
  }
  // What "=/" adds is used wherever the rule that it adds to is.
  const idle = own.filter(
    (rule) => !rule.extension && !isObviousStart(rule, grammar, unused.length),
  );
  for (const rule of unmentioned(idle, grammar)) {
    yield { ...about(rule), severity: "note", message: `nothing uses "${rule.name}"` };
  }
};

/** A rule that the text or a comment speaks of is there for the reader, or for another document. */
function unmentioned(rules: readonly Rule[], { document, fragments }: Grammar): Rule[] {
  if (rules.length === 0) return [];
  const { blocks, source } = document;
  const prose = [...blocks, undefined].map((block, index) =>
    source.text.slice(blocks[index - 1]?.end, block?.at),
  );
  const comments = fragments
    .flatMap(({ comments, definitions }) => [comments, ...definitions.map((one) => one.tokens)])
    .flatMap((tokens) => tokens.filter((token) => !isCode(token)).map(({ text }) => text));
  // Only the words that start as one of the names does, and no attribute's value.
  const starts = new Set(rules.map(({ key }) => /^\w{0,3}/.exec(key)![0]));
  const word = new RegExp(`\\b(?<!-|=")(?:${[...starts].join("|")})[\\w-]*`, "gi");
  const words = [...prose, ...comments].flatMap((text) => text.match(word) ?? []);
  const mentioned = new Set(words.map((one) => one.toLowerCase()));
  return rules.filter(({ key }) => !mentioned.has(key));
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
