// Reports a rule that can begin with itself. That is valid ABNF, but a top-down parser loops
// forever on it.
//
//     sum = sum "+" DIGIT / DIGIT

import { ruleSpan } from "../grammar/grammar.js";
import { cycles, recursiveRules } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { leadingRules } from "../language/leading.js";
import { isMatchable } from "../language/lengths.js";
import { termOf } from "../language/term.js";
import { cached } from "../source/collections.js";
import type { Check } from "./check.js";

export const leftRecursion: Check = function* ({ grammar }) {
  const ruleOrder = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const recursive = new Set(
    recursiveRules(grammar).filter((rule) => ruleOrder.has(rule) && isMatchable(termOf(rule))),
  );
  const leadingCache = new Map<Rule, Rule[]>();
  const leading = (rule: Rule) =>
    cached(leadingCache, rule, () => leadingRules(rule).filter((first) => recursive.has(first)));
  for (const cycle of cycles(recursive, leading)) {
    const members = new Set(cycle);
    const rule = cycle.reduce((first, other) =>
      ruleOrder.get(other)! < ruleOrder.get(first)! ? other : first,
    );
    const steps = shortestCycleFrom(rule, (one) =>
      leading(one).filter((next) => members.has(next)),
    ).map(({ name }) => name);
    const shown = steps.length > 8 ? [...steps.slice(0, 6), "...", rule.name] : steps;
    yield {
      code: "left-recursion",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `"${rule.name}" is left-recursive: ${shown.join(" -> ")}`,
    };
  }
};

/** Finds a shortest path from a rule back to itself, by breadth-first search. */
function shortestCycleFrom(start: Rule, next: (rule: Rule) => readonly Rule[]): Rule[] {
  const predecessors = new Map(next(start).map((rule) => [rule, start]));
  for (const rule of predecessors.keys()) {
    for (const target of next(rule)) if (!predecessors.has(target)) predecessors.set(target, rule);
  }
  const path = [start];
  do path.push(predecessors.get(path.at(-1)!)!);
  while (path.at(-1) !== start);
  return path.reverse();
}
