// Reports the only alternative that ends with CRLF, or the only one that does not, in a choice of
// four or more rules. Its line then probably ends twice, or never.
//
//     field = size / mass / lane / seal
//     size  = "S:" DIGIT CRLF   ; "mass" and "seal" end with CRLF too
//     lane  = "L:" DIGIT

import { nodesOf } from "../abnf/tree.js";
import { isOwn, spanIn } from "../grammar/grammar.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { subtermsOf, type Term, termOf } from "../language/term.js";
import { addNew } from "../source/collections.js";
import type { Check } from "./check.js";

export const lineEnds: Check = function* ({ grammar }) {
  const reported = new Set<Rule>();
  for (const rule of grammar.rules) {
    for (const node of nodesOf(rule.expression)) {
      if (node.kind !== "alternation" || node.items.length < 4) continue;
      const lines = node.items.flatMap((item) => {
        const target = item.kind === "reference" ? targetOf(rule, item) : undefined;
        const ends = target && endsLine(termOf(target));
        return ends === undefined ? [] : { target: target!, ends };
      });
      const [ending, notEnding] = [
        lines.filter(({ ends }) => ends),
        lines.filter(({ ends }) => !ends),
      ];
      const [minority, majority] =
        ending.length < notEnding.length ? [ending, notEnding] : [notEnding, ending];
      const outlier = minority.length === 1 && majority.length >= 3 ? minority[0]! : undefined;
      if (!outlier || !isOwn(grammar, outlier.target) || !addNew(reported, outlier.target)) {
        continue;
      }
      const definition = outlier.target.definitions[0];
      const { expression } = definition;
      if (expression.kind !== "concatenation") continue;
      yield {
        code: "line-end",
        rule: outlier.target.name,
        at: spanIn(definition, expression.items.at(-1)!),
        message: `"${outlier.target.name}" ${outlier.ends ? "ends" : "does not end"} with CRLF, unlike the ${majority.length} other alternatives in "${rule.name}"`,
      };
    }
  }
};

/**
 * Returns true if the term always ends a line, false if it is not designed to, and undefined if
 * that varies or is unknown. This is an estimate: it looks only for the final LF, at a limited
 * depth, and in the first three alternatives of a choice.
 */
function endsLine(term: Term, depth = 0): boolean | undefined {
  if (depth > 8) return false;
  if (term.kind === "repeat" && term.min === 0 && depth <= 1 && term.item.kind === "rule") {
    return undefined;
  }
  if (term.kind === "unknown") return depth > 1 ? false : undefined;
  if (term.kind === "set") return term.intervals.every(([low, high]) => low === 10 && high === 10);
  const parts = term.kind === "sequence" ? term.items.slice(-1) : subtermsOf(term).slice(0, 3);
  const [first, ...others] = parts.map((part) => endsLine(part, depth + 1));
  return others.every((other) => other === first) ? first : undefined;
}
