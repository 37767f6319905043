// Reports an unbounded repetition of something that can be empty. A simple parser loops forever on
// it, and the minimum of the repetition has no effect.
//
//     pad = 1*( *SP )

import { nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { isNullable } from "../language/lengths.js";
import { termOfExpression } from "../language/term.js";
import type { Check } from "./check.js";

export const emptyLoop: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    for (const definition of rule.definitions) {
      for (const node of nodesOf(definition.expression)) {
        if (
          node.kind !== "repetition" ||
          node.max < Infinity ||
          !isNullable(termOfExpression(rule, node.item))
        ) {
          continue;
        }
        const effect = node.min > 0 ? ", so its minimum has no effect" : "";
        const message = `what is repeated here can be empty${effect}; make each repetition match at least one character`;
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
