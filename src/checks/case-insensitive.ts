// Reports a quoted string whose comment says that letter case matters. Without `%s`, a string
// matches in any case.
//
//     unit = "Mg"   ; case-sensitive

import { print } from "../abnf/print.js";
import { commentedLinesOf } from "../abnf/remarks.js";
import { nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

export const caseInsensitive: Check = function* ({ grammar }) {
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    for (const { text, code } of commentedLinesOf(definition)) {
      const [claim] = phrases.claimsCase.pattern.exec(text) ?? [];
      if (!claim || phrases.weakensCaseClaim.pattern.test(text)) continue;
      const caselessStrings = nodesOf(definition.expression).filter(
        (node) => node.kind === "string" && !node.exact && /[a-z]/i.test(node.value),
      );
      // Report only a comment that is about a string. That is assumed in three cases: it quotes the
      // string, its line has no rule names or numbers, or its line has several strings of one
      // letter.
      const onlyStrings = code.every(({ kind }) => kind !== "name" && kind !== "number");
      const onLine = caselessStrings.filter((one) => code.some(({ start }) => start === one.start));
      const areSingleLetters =
        onLine.length > 1 && onLine.every((one) => /^"\w"$/.test(print(one)));
      const node =
        caselessStrings.find((one) => text.includes(print(one))) ??
        (onlyStrings || areSingleLetters ? onLine[0] : undefined);
      if (!node) continue;
      const at = spanIn(definition, node);
      const exact = `%s${print(node).replace(/^%i/i, "")}`;
      yield {
        code: "case-insensitive",
        rule: definition.name,
        at,
        message: `${print(node)} matches in any case, but the comment says "${claim}"; write ${exact} (RFC 7405)`,
        fixes: [{ title: `Write ${exact}`, safe: false, edits: [{ ...at, text: exact }] }],
      };
    }
  }
};
