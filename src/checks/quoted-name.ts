import { sameForm } from "../abnf/normal.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, type Rule, spanIn } from "../grammar/grammar.js";
import { usersIn, usesOf } from "../grammar/graph.js";
import { lazy } from "../source/collections.js";
import type { Check } from "./check.js";

/**
 * `"CRLF"` matches four letters. Many a keyword is also the name of a rule, so the evidence is a
 * core name as it is spelt, or a hyphenated rule that has no such keyword and is either unused or
 * used elsewhere before the same element.
 */
export const quotedName: Check = function* ({ grammar }) {
  const users = lazy(() => usersIn(grammar.rules, usesOf));
  const isMeant = (named: Rule, next: Expression | undefined) =>
    !spellsItsName(named) &&
    (users()
      .get(named)
      ?.some((user) => follows(user, named, next)) ??
      true);
  for (const { rule, definition } of allDefinitions(grammar)) {
    for (const [node, next] of neighboursIn(definition.expression)) {
      if (node.kind !== "string" || node.exact) continue;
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

/** Each element of a concatenation, with the one after it. */
function neighboursIn(expression: Expression) {
  return nodesOf(expression).flatMap((node) =>
    node.kind === "concatenation"
      ? node.items.map((item, at) => [item, node.items[at + 1]] as const)
      : [],
  );
}

function follows(user: Rule, { key }: Rule, next: Expression | undefined): boolean {
  return neighboursIn(user.expression).some(
    ([node, after]) =>
      node.kind === "reference" && node.key === key && next && after && sameForm(next, after),
  );
}

function spellsItsName({ expression, key }: Rule): boolean {
  return nodesOf(expression).some(
    (node) => node.kind === "string" && node.value.toLowerCase().includes(key),
  );
}
