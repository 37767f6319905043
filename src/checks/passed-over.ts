import { nameSpan } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/** Rules are never passed over in silence. */
export const passedOver: Check = function* ({ grammar }) {
  const { howToTag } = grammar.document.format;
  for (const { fragment, why } of grammar.passedOver) {
    const [first] = fragment.definitions;
    if (!first) continue;
    const about = { at: nameSpan(first), rule: first.name };
    if (why === "untagged") {
      const message = `this block reads as ABNF, but was passed over since ${fragment.reason.reason}; to have it checked, ${howToTag}`;
      yield {
        ...about,
        code: "untagged-block",
        message,
        ...(grammar.rules.length === 0 && { severity: "warning" }),
      };
    } else if (why === "in-grammar") {
      yield {
        ...about,
        code: "skipped-line",
        message: `"${first.name}" was not taken for a rule: ${fragment.reason.reason}`,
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
