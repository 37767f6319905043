import { type Expression, nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { isNullable } from "../language/lengths.js";
import { termOfExpression, type Term } from "../language/term.js";
import type { Check } from "./check.js";

/** A repeat of what can be empty never ends in a simple parser, and makes its own minimum void. */
export const emptyLoop: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    const made = new Map<Expression, Term>();
    for (const definition of rule.definitions) {
      for (const node of nodesOf(definition.expression)) {
        if (
          node.kind !== "repetition" ||
          node.max < Infinity ||
          !isNullable(termOfExpression(rule, node.item, made))
        ) {
          continue;
        }
        const effect = node.min > 0 ? ", so its minimum has no effect" : "";
        const message = `what is repeated here can be empty${effect}; make each round take at least one character`;
        // With no minimum, the rule still means what it says.
        const severity = node.min > 0 ? "warning" : "note";
        yield {
          code: "empty-loop",
          severity,
          rule: rule.name,
          at: spanIn(definition, node),
          message,
        };
      }
    }
  }
};
