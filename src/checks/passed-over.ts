// Reports text that looks like a rule but was not checked, so that nothing is skipped silently. It
// may be an untagged block in a document that tags its ABNF, or one line in an untagged grammar:
//
//     crate = 1*DIGIT
//     load = weight * 2   ; skipped, because it is arithmetic

import { nameSpan } from "../grammar/grammar.js";
import type { Check } from "./check.js";

export const passedOver: Check = function* ({ grammar, earlier }) {
  const { howToTag } = grammar.document.format;
  for (const { fragment, why } of grammar.passedOver) {
    const [first] = fragment.definitions;
    if (!first) continue;
    const common = { at: nameSpan(first), rule: first.name };
    if (why === "untagged") {
      const message = `this block looks like ABNF, but was skipped because ${fragment.reason.reason}; to have it checked, ${howToTag}`;
      // Tagging one block makes the tool skip the untagged ones, which it may have checked before.
      const former = earlier?.ownRule(first.name)?.definitions[0].fragment;
      const wasChecked = former && !former.tagged && !grammar.ownRule(first.name);
      yield {
        ...common,
        code: "untagged-block",
        message,
        ...((grammar.rules.length === 0 || wasChecked) && { severity: "warning" }),
      };
    } else if (why === "in-grammar") {
      yield {
        ...common,
        code: "skipped-line",
        message: `"${first.name}" was not treated as a rule: ${fragment.reason.reason}`,
      };
    }
  }
  for (const { strays, text } of grammar.fragments) {
    for (const { skipped, message, start, end } of strays) {
      if (skipped) {
        yield {
          code: "skipped-line",
          at: text.span(start, end),
          message: `${message}: ${skipped}`,
        };
      }
    }
  }
};
