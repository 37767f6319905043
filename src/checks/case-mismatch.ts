// Reports a name that is used in a different letter case than in its definition. ABNF ignores case
// in names, but readers and some tools do not.
//
//     crate = 1*digit   ; the core rule is written DIGIT

import { referencesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { renameFixes } from "../writers/name-fixes.js";
import type { Check } from "./check.js";

export const caseMismatch: Check = function* ({ grammar }) {
  for (const { rule, definition } of allDefinitions(grammar)) {
    for (const reference of referencesOf(definition.expression)) {
      const name = rule.scope.lookup(reference.name)?.name;
      if (name === undefined || name === reference.name) continue;
      yield {
        code: "case-mismatch",
        rule: name,
        at: spanIn(definition, reference),
        message: `"${reference.name}" is defined as "${name}"; use the same letter case`,
        fixes: renameFixes([{ ...reference, definition }], name),
      };
    }
  }
};
