// Checks that a witness does not depend on the meaning of unresolved names. For example, `"a" foo`
// and `"b" bar` differ whatever `foo` and `bar` mean, but `"a" foo` and `"a" bar` may be equal.

import { type Expression, mapLeaves } from "../abnf/tree.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudgetError, type State } from "./automaton.js";
import { charactersOf } from "./characters.js";
import type { Witness } from "./compare.js";
import { unknownsOf } from "./match.js";
import { termOf } from "./term.js";

const LARGEST_SYMBOL = Number.MAX_SAFE_INTEGER;

/**
 * Whether a rule rejects a witness for every possible meaning of the `uncertain` unknowns. That
 * covers both the unknowns in the witness and those that the rule depends on.
 */
export function failsWhateverUnknownsMean(
  rule: Rule,
  { parts }: Witness,
  uncertain: ReadonlySet<string>,
): boolean {
  if (!parts) return false;
  const automaton = new Automaton(limits.comparisonSteps / 10, (term) =>
    term.kind === "rule" ? charactersOf(term) : [[-1, -1]],
  );
  const successorsOf = (state: State) =>
    state.stacks
      .flatMap((stack) => automaton.intervalsOf(stack))
      .map(([low]) => (automaton.spend(1), automaton.step(state, low)));
  try {
    let states = [automaton.start(termOf(withWildcards(rule, uncertain)))];
    for (const part of parts) {
      const isWildcard = typeof part === "string" && uncertain.has(part.toLowerCase());
      const next = isWildcard
        ? reachable(states.flatMap(successorsOf), successorsOf)
        : new Set(
            states.map((state) => automaton.step(state, typeof part === "string" ? -1 : part)),
          );
      states = [...next];
    }
    return !automaton.lossy && !states.some(({ accepting }) => accepting);
  } catch (error) {
    if (error instanceof OutOfBudgetError) return false;
    throw error;
  }
}

/**
 * A copy of the rule in which each element that depends on an `uncertain` unknown matches any
 * string.
 */
function withWildcards(rule: Rule, uncertain: ReadonlySet<string>): Rule {
  const expression = mapLeaves(rule.expression, (leaf): Expression => {
    if (leaf.kind !== "reference" && leaf.kind !== "prose") return leaf;
    const target = targetOf(rule, leaf);
    const names = target ? unknownsOf(target) : [leaf.kind === "prose" ? rule.name : leaf.name];
    if (!names.some((name) => uncertain.has(name.toLowerCase()))) return leaf;
    const item: Expression = {
      ...leaf,
      kind: "range",
      min: -LARGEST_SYMBOL,
      max: LARGEST_SYMBOL,
      text: "",
    };
    return { kind: "repetition", min: 0, max: Infinity, item, start: leaf.start, end: leaf.end };
  });
  return { ...rule, expression };
}
