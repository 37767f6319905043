// Reports a "/" that is probably missing between two lines of characters or ranges. The evidence is
// that the values ascend, and that they are the only concatenation in a list of such alternatives.
//
//     plain = %x21 / %x23-27 /
//             %x2A-3A
//             %x3C-7E

import { print } from "../abnf/print.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

export const missingSlash: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    for (const node of nodesOf(definition.expression)) {
      if (node.kind !== "alternation") continue;
      const [pair, secondConcatenation] = node.items.filter(
        (item) => item.kind === "concatenation",
      );
      if (
        secondConcatenation ||
        pair?.items.length !== 2 ||
        node.items.filter(boundsOf).length < 2
      ) {
        continue;
      }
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
        message: `in "${definition.name}", ${print(first)} and ${print(second)} are concatenated; if each is an alternative, put "/" between them`,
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
