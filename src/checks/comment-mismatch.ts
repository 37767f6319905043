import { distance } from "fastest-levenshtein";
import { hex } from "../abnf/characters.js";
import { nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/**
 * A number should spell what the comment after it quotes. The evidence: the only number on its
 * line, a comment that is just a quotation, and a near miss rather than something else altogether.
 */
export const commentMismatch: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    let numbers: number[] = [];
    for (const token of definition.tokens) {
      if (token.indent >= 0) numbers = [];
      if (token.kind === "number") numbers.push(token.start);
      const quoted =
        token.kind === "comment" &&
        numbers.length === 1 &&
        /^;+\s*(?:"([^"]+)"|'([^']+)')\s*(?:$|[,;(]|case)/.exec(token.text);
      if (!quoted) continue;
      const node = nodesOf(definition.expression).findLast(({ start }) => start === numbers[0]);
      if (node?.kind !== "values" || !node.values.every((value) => value >= 0x20 && value < 0x7f)) {
        continue;
      }
      const [spelt, said] = [
        node.values.map((value) => String.fromCharCode(value)).join(""),
        quoted[1] ?? quoted[2]!,
      ];
      const off = distance(spelt.toLowerCase(), said.toLowerCase());
      const near =
        spelt.length === said.length
          ? off <= Math.max(1, spelt.length / 3)
          : spelt.length > 3 && off === 1 && !said.includes(spelt);
      if (off === 0 || !near) continue;
      const meant = `%x${Array.from(said, (character) => hex(character.codePointAt(0)!)).join(".")}`;
      const message = `${node.text} spells ${JSON.stringify(spelt)}, but the comment says ${JSON.stringify(said)}, which is ${meant}`;
      yield {
        code: "comment-mismatch",
        rule: definition.name,
        at: spanIn(definition, node),
        message,
      };
    }
  }
};
