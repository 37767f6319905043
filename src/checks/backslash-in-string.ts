// Reports an escape such as `\n` in a quoted string. ABNF has no escapes, so the string matches a
// backslash and a letter.
//
//     reply = "OK\r\n"   ; should be "OK" CRLF

import { nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

const CORE_RULE_FOR_ESCAPE = new Map([
  ["\\r\\n", "CRLF"],
  ["\\n", "LF"],
  ["\\r", "CR"],
  ["\\t", "HTAB"],
]);

export const backslashInString: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    const strings = nodesOf(definition.expression).filter((node) => node.kind === "string");
    if (!strings.some(({ value }) => value.includes("\\"))) continue;
    // A rule probably defines the escapes of its protocol if its name says so, or if it has other
    // strings that start with a backslash. In such a rule, only "\r\n" is reported.
    const definesEscapes =
      phrases.escapeRuleName.pattern.test(definition.name) ||
      strings.some(
        ({ value }) =>
          value.startsWith("\\") && !CORE_RULE_FOR_ESCAPE.has(value) && !value.includes("\\r\\n"),
      );
    for (const node of strings) {
      const escape = node.value.includes("\\r\\n") ? "\\r\\n" : node.value;
      const rule = CORE_RULE_FOR_ESCAPE.get(escape);
      if (!rule || (definesEscapes && rule !== "CRLF")) continue;
      const prefix = node.text.slice(0, node.text.indexOf('"'));
      const parts = node.value
        .split(escape)
        .flatMap((part) => [rule, part && `${prefix}"${part}"`]);
      const elements = parts.slice(1).filter(Boolean);
      const isRepeated = nodesOf(definition.expression).some(
        (outer) => outer.kind === "repetition" && outer.item === node,
      );
      const text =
        isRepeated && elements.length > 1 ? `( ${elements.join(" ")} )` : elements.join(" ");
      const at = spanIn(definition, node);
      yield {
        code: "backslash-in-string",
        rule: definition.name,
        at,
        message: `${node.text} matches a backslash and a letter, since ABNF has no escapes; write ${text}`,
        fixes: [{ title: `Write ${text}`, safe: false, edits: [{ ...at, text }] }],
      };
    }
  }
};
