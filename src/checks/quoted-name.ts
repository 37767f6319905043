import { sameForm } from "../abnf/normal.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { usersOf, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Check } from "./check.js";

/**
 * `"CRLF"` matches four letters. Many a keyword is also the name of a rule, so the evidence is a
 * core name as it is spelt, or a hyphenated rule that has no such keyword and is either unused or
 * used elsewhere before the same element.
 */
export const quotedName: Check = function* ({ grammar }) {
  const isMeant = (named: Rule, next: Expression | undefined) =>
    !spellsItsName(named) &&
    (usersOf(grammar)
      .get(named)
      ?.some((user) => follows(user, named, next)) ??
      true);
  for (const { rule, definition } of allDefinitions(grammar)) {
    for (const { node, next } of neighboursIn(definition.expression, "string")) {
      if (node.exact) continue;
      const { value, text } = node;
      const named = value.includes("-") ? grammar.own(value) : undefined;
      const isSlip = named
        ? named.key !== rule.key && !usesOf(rule).includes(named) && isMeant(named, next)
        : /^(CRLF|DQUOTE|DIGIT|HEXDIG|HTAB|VCHAR|L?WSP)$/.test(value);
      if (!isSlip) continue;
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

/** Each element of a kind that stands in a concatenation, with the one after it. */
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

function follows(user: Rule, { key }: Rule, next: Expression | undefined): boolean {
  return neighboursIn(user.expression, "reference").some(
    ({ node, next: after }) => node.key === key && next && after && sameForm(next, after),
  );
}

function spellsItsName({ expression, key }: Rule): boolean {
  return nodesOf(expression).some(
    (node) => node.kind === "string" && node.value.toLowerCase().includes(key),
  );
}
