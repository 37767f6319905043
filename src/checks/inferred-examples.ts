// Checks each example that has no directive, if there is evidence of which rule it belongs to. For
// example, a block with "Weight: 1.5" starts like every match of this rule, so it is reported:
//
//     weight = "Weight: " 1*DIGIT

import type { Mismatch } from "../examples/attempt.js";
import { brokenExamples } from "../examples/history.js";
import { blocksTaken, inferredExamplesOf, needsFetch, startOf } from "../examples/results.js";
import { ruleSpan } from "../grammar/grammar.js";
import { showExpected } from "../language/wording.js";
import { addNew, groupBy } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { Check } from "./check.js";

export const inferredExamples: Check = function* ({ grammar, settings, wants, earlier }) {
  if (grammar.rules.length === 0 || !wants("example-mismatch")) return;
  const { mismatches, withoutVerdict } = inferredExamplesOf(grammar, settings);
  for (const { example, rules, excuse } of withoutVerdict) {
    const rule = excuse ? undefined : rules.find((one) => needsFetch(grammar, one));
    if (!rule) continue;
    yield {
      code: "example-untried",
      rule: rule.name,
      at: startOf(example),
      message: `this example of "${rule.name}" was not checked, because it needs an imported rule`,
      remedy: '"rfc-abnf fetch" downloads it',
    };
  }
  const broken = earlier ? brokenExamples(grammar, earlier, blocksTaken(grammar, settings)) : [];
  const lines = new Set<string>();
  const onePerLine = [...mismatches, ...broken].filter((mismatch) => {
    const { file, start } = failureSpanOf(mismatch);
    return addNew(lines, `${file.path} ${file.position(start).line}`);
  });
  // Authors copy examples, including their mistakes, so similar failures become one finding.
  const similarFailures = groupBy(
    onePerLine,
    ({ rule, failure }) => `${rule.key} ${failure.expected.join()} ${failure.rest.slice(0, 1)}`,
  );
  for (const [first, ...others] of similarFailures.values()) {
    const { rule, failure, why } = first;
    yield {
      code: "example-mismatch",
      rule: rule.name,
      at: failureSpanOf(first),
      message: `this example does not match "${rule.name}": ${showExpected(failure, failure.rest)}`,
      doubt: `treated as an example because ${why}`,
      related: [
        { message: "the rule", at: ruleSpan(rule) },
        ...others.map((other) => ({
          message: "this one fails in the same way",
          at: failureSpanOf(other),
        })),
      ],
    };
  }
};

function failureSpanOf({ example: { display }, failure: { at, rest } }: Mismatch): Span {
  return rest ? display.text.span(at, at + 1) : display.text.after(at);
}
