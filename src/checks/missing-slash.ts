import { print } from "../abnf/print.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/** In a list of single characters and ranges, two that rise and stand on two lines were meant as two alternatives. */
export const missingSlash: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    for (const node of nodesOf(definition.expression)) {
      if (node.kind !== "alternation") continue;
      const [pair, other] = node.items.filter((item) => item.kind === "concatenation");
      if (other || pair?.items.length !== 2 || node.items.filter(boundsOf).length < 2) continue;
      const [first, second] = pair.items as [Expression, Expression];
      const [low, high] = [boundsOf(first), boundsOf(second)];
      const onTwoLines = definition.fragment.text.text
        .slice(first.end, second.start)
        .includes("\n");
      if (!low || !high || high.min <= low.max || !onTwoLines) continue;
      const at = spanIn(definition, first);
      yield {
        code: "missing-slash",
        rule: definition.name,
        at,
        message: `in "${definition.name}", ${print(first)} and ${print(second)} must now come in a row; if each is an alternative, put "/" between them`,
        fixes: [{ title: 'Add "/"', safe: false, edits: [{ ...at, start: at.end, text: " /" }] }],
      };
    }
  }
};

function boundsOf(node: Expression): { min: number; max: number } | undefined {
  if (node.kind === "range") return node;
  const [value, more] = node.kind === "values" ? node.values : [];
  return value === undefined || more !== undefined ? undefined : { min: value, max: value };
}
