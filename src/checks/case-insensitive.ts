import { print } from "../abnf/print.js";
import { commentedLinesOf } from "../abnf/remarks.js";
import { nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

const CLAIM = /\bcase[- ]sensitive\b|\b(no )?(lower|upper)[- ]?case\b/i;
/** It names both cases, or only prefers one. */
const DENIAL =
  /\bnot\b|n't|\bnon\b|insensitive|ABNF|upper.*lower|lower.*upper|should|may|prefer|normal|convert|also/i;

/** A quoted string matches in any case, whatever the comment beside it says. */
export const caseInsensitive: Check = function* ({ grammar }) {
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    for (const { text, code } of commentedLinesOf(definition)) {
      const [claim] = CLAIM.exec(text) ?? [];
      if (!claim || DENIAL.test(text)) continue;
      const words = nodesOf(definition.expression).filter(
        (node) => node.kind === "string" && !node.exact && /[a-z]/i.test(node.value),
      );
      // The comment must be about a string: it quotes one, or its line has nothing else, or single letters.
      const onlyStrings = code.every(({ kind }) => kind !== "name" && kind !== "number");
      const onLine = words.filter((one) => code.some(({ start }) => start === one.start));
      const isOfLetters = onLine.length > 1 && onLine.every((one) => /^"\w"$/.test(print(one)));
      const node =
        words.find((one) => text.includes(print(one))) ??
        (onlyStrings || isOfLetters ? onLine[0] : undefined);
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
