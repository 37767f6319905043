import type { Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { isIllustration } from "../judge/variants.js";
import type { Block } from "../readers/document.js";
import { type Failure, Matcher, type Mismatch } from "./attempt.js";
import { binderFor, type Binding } from "./bind.js";
import { displaysIn } from "./displays.js";
import { type Example, examplesIn } from "./example.js";
import { takesLiberty } from "./liberties.js";
import { oddOnesOut } from "./siblings.js";

export interface Inferred {
  /** Those that fail the rule which they are evidently of. */
  readonly mismatches: readonly Mismatch[];
  /** Those that are evidently of a rule, but get no verdict. */
  readonly untried: readonly Binding[];
}

/** Tries the examples that no directive speaks for. */
export function tryExamples(grammar: Grammar, taken: ReadonlySet<Block>): Inferred {
  const examples = displaysIn(grammar.document, taken).flatMap(examplesIn);
  const matcher = new Matcher();
  const bind = binderFor(grammar, matcher);
  const untried: Binding[] = [];
  /** For each kind, how many more of its examples match than fail. */
  const lead = new Map<string, number>();
  const count = ({ kind }: Binding, by: number) => lead.set(kind, (lead.get(kind) ?? 0) + by);
  const suspects: { binding: Binding; rule: Rule; failure: Failure }[] = [];
  const unbound: Example[] = [];
  for (const example of examples) {
    const bindings = bind(example);
    if (bindings.length === 0) unbound.push(example);
    const outcome = bestOf(bindings, matcher);
    if (!outcome) {
      untried.push(...bindings.filter(({ firm }) => firm).slice(0, 1));
      continue;
    }
    const { binding, rule, verdict } = outcome;
    if (verdict === true) count(binding, 1);
    else if (!takesLiberty(grammar, example, verdict)) {
      suspects.push({ binding, rule, failure: verdict });
      count(binding, -1);
    }
  }
  // Without firm evidence, a rule that could have ended may be for a part of the line only.
  const isBound = ({ firm, kind, example }: Binding, { expected }: Failure) =>
    firm || (lead.get(kind)! >= 0 && (example.speaker !== "" || !expected.includes("the end")));
  const bound = suspects
    .filter(({ binding, failure }) => isBound(binding, failure))
    .filter(({ rule }) => !isIllustration(rule.definitions[0]!.fragment))
    .map(({ binding: { example, why }, ...rest }) => ({ ...rest, example, why }));
  const odd = oddOnesOut(grammar, unbound, matcher).filter(
    ({ example, failure }) => !takesLiberty(grammar, example, failure),
  );
  return { mismatches: [...bound, ...odd], untried };
}

/** The first rule that matches; or, if all are sure to fail, the one that gets furthest. */
function bestOf(bindings: readonly Binding[], matcher: Matcher) {
  let furthest: { binding: Binding; rule: Rule; verdict: Failure } | undefined;
  let isSure = true;
  for (const binding of bindings) {
    for (const rule of binding.rules) {
      const verdict = matcher.attempt(rule, binding.example);
      if (verdict === true) return { binding, rule, verdict };
      if (!verdict) isSure = false;
      else if (!furthest || verdict.at > furthest.verdict.at) furthest = { binding, rule, verdict };
    }
  }
  return isSure ? furthest : undefined;
}
