// Tries the examples whose rule is not declared by a directive or a setting.

import type { Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { isIllustration } from "../judge/variants.js";
import { codeSpansOf } from "../readers/code-spans.js";
import type { Block } from "../readers/document.js";
import { type ExampleFailure, ExampleMatcher, type Mismatch } from "./attempt.js";
import { type Binding, binderFor } from "./bind.js";
import { displaysIn } from "./displays.js";
import { type Example, examplesIn } from "./example.js";
import { bindByGroup } from "./groups.js";
import { inlineExamplesIn } from "./inline.js";
import { excuseFor } from "./excuses.js";

export interface Inferred {
  readonly matches: readonly { readonly example: Example; readonly rule: Rule }[];
  readonly mismatches: readonly Mismatch[];
  /**
   * Examples that clearly belong to a rule, but get no verdict. If one failed to match, `excuse`
   * says why that is not a mistake.
   */
  readonly untried: readonly (Binding & { readonly excuse?: string })[];
}

/** `taken` are the blocks to skip: grammar, and examples whose rule is declared. */
export function tryExamples(grammar: Grammar, taken: ReadonlySet<Block>): Inferred {
  if (grammar.rules.length === 0) return { matches: [], mismatches: [], untried: [] };
  const matcher = new ExampleMatcher();
  const bind = binderFor(grammar, matcher);
  const inBlocks = displaysIn(grammar.document, taken).flatMap(examplesIn);
  const byStart = inBlocks.map((example) => ({ example, bindings: bind(example) }));
  const unbound = byStart.flatMap(({ example, bindings }) => (bindings.length > 0 ? [] : example));
  const groupedSpans = codeSpansOf(grammar.document).filter(({ group }) => group);
  const inline = inlineExamplesIn(grammar.document, groupedSpans);
  const byGroup = bindByGroup(grammar, unbound, inline, matcher);

  const matches: Inferred["matches"][number][] = [];
  const untried: Inferred["untried"][number][] = [];
  const failures: { binding: Binding; rule: Rule; failure: ExampleFailure }[] = [];
  /** For each kind, how many more of its examples match than fail. */
  const matchesMinusFailures = new Map<string, number>();
  const count = ({ kind }: Binding, by: number) =>
    matchesMinusFailures.set(kind, (matchesMinusFailures.get(kind) ?? 0) + by);
  for (const bindings of [...byStart.map((one) => one.bindings), ...byGroup.map((one) => [one])]) {
    const outcome = bestAttempt(bindings, matcher);
    if (!outcome) {
      untried.push(...bindings.filter(({ firm }) => firm).slice(0, 1));
      continue;
    }
    const { binding, rule, verdict } = outcome;
    if (verdict === true) {
      matches.push({ example: binding.example, rule });
      count(binding, 1);
      continue;
    }
    const excuse = excuseFor(grammar, binding.example, verdict);
    if (!excuse) {
      failures.push({ binding, rule, failure: verdict });
      count(binding, -1);
    } else if (binding.firm) untried.push({ ...binding, excuse });
  }
  // With weak evidence, report a failure only if at least as many similar examples match as fail.
  // Also, unless the line has a speaker, the rule must not be able to end at the failure: such a
  // rule may describe only a part of the line.
  const shouldReport = ({ firm, kind, example }: Binding, { expected }: ExampleFailure) =>
    firm ||
    ((matchesMinusFailures.get(kind) ?? 0) >= 0 &&
      (example.speaker !== "" || !expected.includes("the end")));
  const mismatches = failures
    .filter(({ binding, failure }) => shouldReport(binding, failure))
    .filter(({ rule }) => !isIllustration(rule.definitions[0].fragment))
    .map(({ binding: { example, why }, ...rest }) => ({ ...rest, example, why }));
  return { matches, mismatches, untried };
}

/**
 * The first rule that matches. If every rule certainly fails, the one that matches the most text.
 */
function bestAttempt(bindings: readonly Binding[], matcher: ExampleMatcher) {
  let furthest: { binding: Binding; rule: Rule; verdict: ExampleFailure } | undefined;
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
