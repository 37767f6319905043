// Reports a rule that cannot be reached from the start rules. If no start rules are given, any
// unused rule may be one, so the finding is only a note.
//
//     ; rfc-abnf: start crate
//     crate = 1*DIGIT
//     lid = "lid"

import { isCode } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import { type Grammar, isOwn, ruleSpan } from "../grammar/grammar.js";
import { dependenciesOf, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { directiveWords } from "../readers/directives.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Check } from "./check.js";

export const unusedRule: Check = function* ({ grammar, settings, start }) {
  const names =
    start.length > 0 ? start : [...directiveWords(grammar.document, "start"), ...settings.start];
  const keys = new Set(names.map((name) => name.toLowerCase()));
  const roots = grammar.rules.filter(({ key }) => keys.has(key));
  // A second definition of a rule, or its copy in the appendix, may use rules that the first does
  // not.
  const copies = groupBy(
    grammar.collections.flatMap(({ copies }) => copies),
    ({ key }) => key,
  );
  const rulesUsedBy = (rule: Rule) => {
    const found = new Set(dependenciesOf(rule));
    for (const { expression } of [...rule.restatements, ...(copies.get(rule.key) ?? [])]) {
      for (const { name } of referencesOf(expression)) {
        const used = rule.scope.lookup(name);
        if (used) found.add(used);
      }
    }
    found.delete(rule);
    return [...found];
  };
  const used =
    roots.length > 0 ? reachable(roots, rulesUsedBy) : new Set(grammar.rules.flatMap(rulesUsedBy));
  const unused = grammar.rules.filter((rule) => !used.has(rule));
  const own = unused.filter((rule) => isOwn(grammar, rule));
  const commonFields = (rule: Rule) =>
    ({ code: "unused-rule", rule: rule.name, at: ruleSpan(rule) }) as const;
  if (roots.length > 0) {
    const from = roots.map(({ name }) => `"${name}"`).join(" or ");
    for (const rule of own) {
      yield { ...commonFields(rule), message: `"${rule.name}" cannot be reached from ${from}` };
    }
    return;
  }
  // A rule that only extends an imported rule with "=/" is used wherever that rule is used.
  const suspects = own.filter(
    (rule) => !rule.extension && !isObviousStart(rule, grammar, unused.length),
  );
  for (const rule of unmentioned(suspects, grammar)) {
    yield { ...commonFields(rule), severity: "note", message: `nothing uses "${rule.name}"` };
  }
};

/**
 * Removes the rules that the prose or a comment mentions. Those exist for the reader, or for use by
 * another document.
 */
function unmentioned(rules: readonly Rule[], { document, fragments }: Grammar): Rule[] {
  if (rules.length === 0) return [];
  const { blocks, source } = document;
  const prose = [...blocks, undefined].map((block, index) =>
    source.text.slice(blocks[index - 1]?.end, block?.at),
  );
  const comments = fragments
    .flatMap(({ comments, definitions }) => [comments, ...definitions.map((one) => one.tokens)])
    .flatMap((tokens) => tokens.filter((token) => !isCode(token)).map(({ text }) => text));
  // For speed, match only words that start like one of the names. Skip the values of attributes.
  const starts = new Set(rules.map(({ key }) => /^[\w-]{0,8}/.exec(key)![0]));
  const word = new RegExp(`\\b(?<!-|=")(?:${[...starts].join("|")})[\\w-]*`, "gi");
  const keys = new Set(rules.map(({ key }) => key));
  for (const text of [...comments, ...prose]) {
    if (keys.size === 0) break;
    for (const mention of text.match(word) ?? []) keys.delete(mention.toLowerCase());
  }
  return rules.filter(({ key }) => keys.has(key));
}

/**
 * Whether a rule is clearly a start rule: it is the only unused rule, it comes first and uses other
 * rules, or it looks like a protocol field (a capitalized name, or a leading keyword).
 */
function isObviousStart(rule: Rule, { rules }: Grammar, unused: number): boolean {
  return (
    unused === 1 ||
    (rule === rules[0] && usesOf(rule).length > 0) ||
    /^[A-Z][a-z]/.test(rule.name) ||
    startsWithKeyword(rule)
  );
}

/**
 * Whether the rule starts with a keyword, as a header field or an attribute does. The protocol uses
 * such a rule directly, so no other rule needs to use it.
 */
function startsWithKeyword({ expression }: Rule): boolean {
  const [first] = expression.kind === "concatenation" ? expression.items : [];
  return first?.kind === "string" && /^[A-Za-z][\w=-]+:?$/.test(first.value);
}
