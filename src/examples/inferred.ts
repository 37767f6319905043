import type { Grammar, Rule } from "../grammar/grammar.js";
import { isIllustration } from "../judge/variants.js";
import type { Block } from "../readers/document.js";
import { isExcused } from "./allowances.js";
import { type Failure, Matcher } from "./attempt.js";
import { binderFor, type Binding } from "./bind.js";
import { displaysIn } from "./displays.js";
import { type Example, examplesIn } from "./example.js";
import { oddOnesOut } from "./siblings.js";

export interface Mismatch {
  readonly rule: Rule;
  readonly example: Example;
  readonly failure: Failure;
  /** The evidence that it is an example of that rule. */
  readonly why: string;
}

/** The examples that no directive speaks for, and that fail the rule which they are evidently of. */
export function inferredMismatches(grammar: Grammar, taken: ReadonlySet<Block>): Mismatch[] {
  const examples = displaysIn(grammar.document, taken).flatMap(examplesIn);
  if (examples.length === 0) return [];
  const [bind, matcher] = [binderFor(grammar), new Matcher()];
  /** For each kind, how many more of its examples match than fail. */
  const lead = new Map<string, number>();
  const count = ({ kind }: Binding, by: number) => lead.set(kind, (lead.get(kind) ?? 0) + by);
  const suspects: { binding: Binding; rule: Rule; failure: Failure }[] = [];
  const unbound: Example[] = [];
  for (const example of examples) {
    const trials = [];
    for (const [binding, rule] of bind(example).flatMap((one) =>
      one.rules.map((each) => [one, each] as const),
    )) {
      trials.push({ binding, rule, verdict: matcher.attempt(rule, binding.example) });
      if (trials.at(-1)!.verdict === true) break;
    }
    if (trials.length === 0) unbound.push(example);
    const success = trials.find(({ verdict }) => verdict === true);
    if (success) count(success.binding, 1);
    const failures = trials.flatMap(({ verdict, ...trial }) =>
      typeof verdict === "object" ? { ...trial, failure: verdict } : [],
    );
    const [furthest] = failures.sort((a, b) => b.failure.at - a.failure.at);
    if (!furthest || failures.length < trials.length) continue;
    if (isExcused(grammar, example, furthest.failure)) continue;
    suspects.push(furthest);
    count(furthest.binding, -1);
  }
  // Without firm evidence, a rule that could have ended may be for a part of the line only.
  const isBound = ({ firm, kind, example }: Binding, { expected }: Failure) =>
    firm || (lead.get(kind)! >= 0 && (example.speaker !== "" || !expected.includes("the end")));
  const bound = suspects
    .filter(({ binding, failure }) => isBound(binding, failure))
    .filter(({ rule }) => !isIllustration(rule.definitions[0]!.fragment))
    .map(({ binding: { example, why }, ...rest }) => ({ ...rest, example, why }));
  const odd = oddOnesOut(grammar, unbound, matcher);
  return [...bound, ...odd.filter(({ example, failure }) => !isExcused(grammar, example, failure))];
}
