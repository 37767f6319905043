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
  readonly withoutVerdict: readonly (Binding & { readonly excuse?: string })[];
}

/** `blocksToSkip` are grammar, and examples whose rule is declared. */
export function tryExamples(grammar: Grammar, blocksToSkip: ReadonlySet<Block>): Inferred {
  if (grammar.rules.length === 0) return { matches: [], mismatches: [], withoutVerdict: [] };
  const matcher = new ExampleMatcher();
  const bind = binderFor(grammar, matcher);
  const inBlocks = displaysIn(grammar.document, blocksToSkip).flatMap(examplesIn);
  const byStart: Binding[][] = [];
  const unbound: Example[] = [];
  for (const example of inBlocks) {
    const bindings = bind(example);
    if (bindings.length > 0) byStart.push(bindings);
    else unbound.push(example);
  }
  const groupedSpans = codeSpansOf(grammar.document, "grouped");
  const inline = inlineExamplesIn(grammar.document, groupedSpans);
  const byGroup = bindByGroup(grammar, unbound, inline, matcher);

  const matches: Inferred["matches"][number][] = [];
  const withoutVerdict: Inferred["withoutVerdict"][number][] = [];
  const failures: { binding: Binding; rule: Rule; failure: ExampleFailure }[] = [];
  /** Matches minus failures, for each group of similar examples. */
  const matchesMinusFailures = new Map<string, number>();
  const count = ({ groupKey }: Binding, by: number) =>
    matchesMinusFailures.set(groupKey, (matchesMinusFailures.get(groupKey) ?? 0) + by);
  for (const bindings of [...byStart, ...byGroup.map((one) => [one])]) {
    const outcome = bestAttempt(bindings, matcher);
    if (!outcome) {
      withoutVerdict.push(
        ...bindings.filter(({ hasStrongEvidence }) => hasStrongEvidence).slice(0, 1),
      );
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
    } else if (binding.hasStrongEvidence) withoutVerdict.push({ ...binding, excuse });
  }
  // With weak evidence, report a failure only if at least as many similar examples match as fail.
  // Do not report it if the rule matches the start of the line and only extra text follows, because
  // the rule may describe just a part of the line. A line with a prefix such as "C:" is reported
  // even then.
  const shouldReport = (
    { hasStrongEvidence, groupKey, example }: Binding,
    { expected }: ExampleFailure,
  ) =>
    hasStrongEvidence ||
    ((matchesMinusFailures.get(groupKey) ?? 0) >= 0 &&
      (example.speaker !== "" || !expected.includes("the end")));
  const mismatches = failures
    .filter(({ binding, failure }) => shouldReport(binding, failure))
    .filter(({ rule }) => !isIllustration(rule.definitions[0].fragment))
    .map(({ binding: { example, why }, ...rest }) => ({ ...rest, example, why }));
  return { matches, mismatches, withoutVerdict };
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
