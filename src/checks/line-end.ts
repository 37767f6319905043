import { nodesOf } from "../abnf/tree.js";
import { isOwn, spanIn } from "../grammar/grammar.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { partsOf, type Term, termOf } from "../language/term.js";
import { addNew } from "../source/collections.js";
import type { Check } from "./check.js";

/** Among several kinds of line, one that alone has its CRLF, or alone lacks it, has it twice or never. */
export const lineEnds: Check = function* ({ grammar }) {
  const told = new Set<Rule>();
  for (const rule of grammar.rules) {
    for (const node of nodesOf(rule.expression)) {
      if (node.kind !== "alternation" || node.items.length < 4) continue;
      const lines = node.items.flatMap((item) => {
        const target = item.kind === "reference" ? targetOf(rule, item) : undefined;
        const ends = target && endsLine(termOf(target));
        return ends === undefined ? [] : { target: target!, ends };
      });
      const [ending, open] = [lines.filter(({ ends }) => ends), lines.filter(({ ends }) => !ends)];
      const [few, many] = ending.length < open.length ? [ending, open] : [open, ending];
      const odd = few.length === 1 && many.length >= 3 ? few[0]! : undefined;
      if (!odd || !isOwn(grammar, odd.target) || !addNew(told, odd.target)) continue;
      const definition = odd.target.definitions[0];
      const { expression } = definition;
      if (expression.kind !== "concatenation") continue;
      yield {
        code: "line-end",
        rule: odd.target.name,
        at: spanIn(definition, expression.items.at(-1)!),
        message: `"${odd.target.name}" ${odd.ends ? "ends" : "does not end"} with CRLF, unlike the ${many.length} other alternatives in "${rule.name}"`,
      };
    }
  }
};

/** Whether all matches end with CRLF, or none does by design. Undefined where that is mixed or unknown. */
function endsLine(term: Term, depth = 0): boolean | undefined {
  if (depth > 8) return false;
  if (term.kind === "repeat" && term.min === 0 && depth <= 1 && term.item.kind === "rule") {
    return undefined;
  }
  if (term.kind === "unknown") return depth > 1 ? false : undefined;
  if (term.kind === "set") return term.intervals.every(([low, high]) => low === 10 && high === 10);
  const parts = term.kind === "sequence" ? term.items.slice(-1) : partsOf(term).slice(0, 3);
  const [first, ...others] = parts.map((part) => endsLine(part, depth + 1));
  return others.every((other) => other === first) ? first : undefined;
}
