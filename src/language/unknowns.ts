import { type Expression, mapLeaves } from "../abnf/tree.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudget, type State } from "./automaton.js";
import { charactersOf } from "./characters.js";
import type { Witness } from "./compare.js";
import { unknownsOf } from "./match.js";
import { termOf } from "./term.js";

const ANY = Number.MAX_SAFE_INTEGER;

/**
 * Whether a rule fails to match a witness whatever the `open` unknowns may mean: those in the
 * witness, and those that the rule rests on.
 */
export function failsWhateverUnknownsMean(
  rule: Rule,
  { parts }: Witness,
  open: ReadonlySet<string>,
): boolean {
  if (!parts) return false;
  const automaton = new Automaton(limits.comparisonSteps / 10, (term) =>
    term.kind === "rule" ? charactersOf(term) : [[-1, -1]],
  );
  const onward = (state: State) =>
    state.stacks
      .flatMap((stack) => automaton.intervalsOf(stack))
      .map(([low]) => (automaton.spend(1), automaton.step(state, low)));
  try {
    let states = [automaton.start(termOf(widened(rule, open)))];
    for (const part of parts) {
      const isGap = typeof part === "string" && open.has(part.toLowerCase());
      const next = isGap
        ? reachable(states.flatMap(onward), onward)
        : new Set(
            states.map((state) => automaton.step(state, typeof part === "string" ? -1 : part)),
          );
      states = [...next];
    }
    return !automaton.lossy && !states.some(({ accepting }) => accepting);
  } catch (error) {
    if (error instanceof OutOfBudget) return false;
    throw error;
  }
}

/** The rule with anything at all in the place of each element that rests on an open unknown. */
function widened(rule: Rule, open: ReadonlySet<string>): Rule {
  const expression = mapLeaves(rule.expression, (leaf): Expression => {
    if (leaf.kind !== "reference" && leaf.kind !== "prose") return leaf;
    const target = targetOf(rule, leaf);
    const names = target ? unknownsOf(target) : [leaf.kind === "prose" ? rule.name : leaf.name];
    if (!names.some((name) => open.has(name.toLowerCase()))) return leaf;
    const item: Expression = { ...leaf, kind: "range", min: -ANY, max: ANY, text: "" };
    return { kind: "repetition", min: 0, max: Infinity, item, start: leaf.start, end: leaf.end };
  });
  return { ...rule, expression };
}
