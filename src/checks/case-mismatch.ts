import { referencesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import type { Check } from "./check.js";

/** Names ignore case, but readers and some tools do not. */
export const caseMismatch: Check = function* ({ grammar }) {
  for (const { rule, definition } of allDefinitions(grammar)) {
    for (const reference of referencesOf(definition.expression)) {
      const name = rule.scope.lookup(reference.name)?.name;
      if (name === undefined || name === reference.name) continue;
      const { text } = definition.fragment;
      const change = { start: reference.start, end: reference.end, text: name };
      yield {
        code: "case-mismatch",
        rule: name,
        at: spanIn(definition, reference),
        message: `"${reference.name}" is defined as "${name}"; spell them alike`,
        // The difference in case may show that another rule was meant.
        fixes: canRewrite(text, change)
          ? [{ title: `Write ${name}`, safe: false, edits: [rewrite(text, change)] }]
          : [],
      };
    }
  }
};
