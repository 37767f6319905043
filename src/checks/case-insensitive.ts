import { print } from "../abnf/print.js";
import { remarksOf } from "../abnf/remarks.js";
import { nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/** A quoted string matches in any case, whatever the comment beside it says. */
export const caseInsensitive: Check = function* ({ grammar }) {
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    for (const { text, code } of remarksOf(definition)) {
      if (
        !/\bcase[- ]sensitive\b/i.test(text) ||
        /\bnot\b|n't|\bnon\b|insensitive|ABNF/i.test(text)
      ) {
        continue;
      }
      const words = nodesOf(definition.expression).filter(
        (node) => node.kind === "string" && !node.exact && /[a-z]/i.test(node.value),
      );
      // The comment must be about a string: it quotes one, or its line has nothing else.
      const onlyStrings = code.every(({ kind }) => kind !== "name" && kind !== "number");
      const node = words.find(
        (one) =>
          text.includes(print(one)) ||
          (onlyStrings && code.some(({ start }) => start === one.start)),
      );
      if (!node) continue;
      const at = spanIn(definition, node);
      const exact = `%s${print(node).replace(/^%i/i, "")}`;
      yield {
        code: "case-insensitive",
        rule: definition.name,
        at,
        message: `${print(node)} matches in any case, but the comment says "case-sensitive"; write ${exact} (RFC 7405)`,
        fixes: [{ title: `Write ${exact}`, safe: false, edits: [{ ...at, text: exact }] }],
      };
    }
  }
};
