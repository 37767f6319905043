import { nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

const MEANT = new Map([
  ["\\r\\n", "CRLF"],
  ["\\n", "LF"],
  ["\\r", "CR"],
  ["\\t", "HTAB"],
]);

/** A string of ABNF has no escapes. A rule that has other backslashes, or is named for them, defines some. */
export const backslashInString: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    const strings = nodesOf(definition.expression).filter((node) => node.kind === "string");
    const definesEscapes =
      /esc|quot/i.test(definition.name) ||
      strings.some(
        ({ value }) => value.startsWith("\\") && !MEANT.has(value) && !value.includes("\\r\\n"),
      );
    for (const node of strings) {
      const escape = node.value.includes("\\r\\n") ? "\\r\\n" : node.value;
      const rule = MEANT.get(escape);
      if (!rule || (definesEscapes && rule !== "CRLF")) continue;
      const prefix = node.text.slice(0, node.text.indexOf('"'));
      const parts = node.value
        .split(escape)
        .flatMap((part) => [rule, part && `${prefix}"${part}"`]);
      const text = parts.slice(1).filter(Boolean).join(" ");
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
