// Reports a rule name that was probably put in quotes by mistake:
//
//     entry = 1*DIGIT "CRLF"   ; matches four letters, not a line end
//
// Many keywords are also rule names, so only two kinds of string are reported. One is the name of a
// core rule, in upper case. The other is the name of a hyphenated rule that does not contain that
// keyword itself, and that is either unused or used elsewhere before the same next element.

import { sameForm } from "../abnf/normal.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { usersOf, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Check } from "./check.js";

export const quotedName: Check = function* ({ grammar }) {
  const isRuleIntended = (named: Rule, next: Expression | undefined) =>
    !hasOwnNameAsKeyword(named) &&
    (usersOf(grammar)
      .get(named)
      ?.some((user) => usesRuleBefore(user, named, next)) ??
      true);
  for (const { rule, definition } of allDefinitions(grammar)) {
    for (const { node, next } of neighboursIn(definition.expression, "string")) {
      if (node.exact) continue;
      const { value, text } = node;
      const named = value.includes("-") ? grammar.ownRule(value) : undefined;
      const isMistake = named
        ? named.key !== rule.key && !usesOf(rule).includes(named) && isRuleIntended(named, next)
        : /^(CRLF|DQUOTE|DIGIT|HEXDIG|HTAB|VCHAR|L?WSP)$/.test(value);
      if (!isMistake) continue;
      const at = spanIn(definition, node);
      yield {
        code: "quoted-name",
        rule: rule.name,
        at,
        message: `${text} matches these letters, not the rule of that name; if the rule is meant, remove the quotes`,
        fixes: [{ title: "Remove the quotes", safe: false, edits: [{ ...at, text: value }] }],
      };
    }
  }
};

/** Returns each element of the given kind in a concatenation, with the element after it. */
function neighboursIn<Kind extends Expression["kind"]>(expression: Expression, kind: Kind) {
  const found: { node: Extract<Expression, { kind: Kind }>; next: Expression | undefined }[] = [];
  for (const whole of nodesOf(expression)) {
    if (whole.kind !== "concatenation") continue;
    whole.items.forEach((node, at) => {
      if (node.kind === kind) found.push({ node: node as never, next: whole.items[at + 1] });
    });
  }
  return found;
}

function usesRuleBefore(user: Rule, { key }: Rule, next: Expression | undefined): boolean {
  return neighboursIn(user.expression, "reference").some(
    ({ node, next: after }) => node.key === key && next && after && sameForm(next, after),
  );
}

function hasOwnNameAsKeyword({ expression, key }: Rule): boolean {
  return nodesOf(expression).some(
    (node) => node.kind === "string" && node.value.toLowerCase().includes(key),
  );
}
