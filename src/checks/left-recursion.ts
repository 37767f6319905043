import { ruleSpan } from "../grammar/grammar.js";
import { cycles, recursiveRules } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { leadingRules } from "../language/leading.js";
import { isMatchable } from "../language/lengths.js";
import { termOf } from "../language/term.js";
import { cached } from "../source/collections.js";
import type { Check } from "./check.js";

/** It is good ABNF, but a top-down parser loops on it. */
export const leftRecursion: Check = function* ({ grammar }) {
  const own = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const recursive = new Set(
    recursiveRules(grammar).filter((rule) => own.has(rule) && isMatchable(termOf(rule))),
  );
  const known = new Map<Rule, Rule[]>();
  const leading = (rule: Rule) =>
    cached(known, rule, () => leadingRules(rule).filter((first) => recursive.has(first)));
  for (const cycle of cycles(recursive, leading)) {
    const members = new Set(cycle);
    const rule = cycle.reduce((first, other) =>
      own.get(other)! < own.get(first)! ? other : first,
    );
    const steps = wayBack(rule, (one) => leading(one).filter((next) => members.has(next))).map(
      ({ name }) => name,
    );
    const shown = steps.length > 8 ? [...steps.slice(0, 6), "...", rule.name] : steps;
    yield {
      code: "left-recursion",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `"${rule.name}" is left-recursive: ${shown.join(" -> ")}`,
    };
  }
};

/** A shortest way from a rule to itself. */
function wayBack(start: Rule, next: (rule: Rule) => readonly Rule[]): Rule[] {
  const before = new Map(next(start).map((rule) => [rule, start]));
  for (const rule of before.keys()) {
    for (const target of next(rule)) if (!before.has(target)) before.set(target, rule);
  }
  const way = [start];
  do way.push(before.get(way.at(-1)!)!);
  while (way.at(-1) !== start);
  return way.reverse();
}
