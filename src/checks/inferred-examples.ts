import type { Mismatch } from "../examples/attempt.js";
import { declaredExamples } from "../examples/declared.js";
import { tryExamples } from "../examples/inferred.js";
import { ruleSpan } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { showExpected } from "../language/wording.js";
import { blockAfter, directivesNamed } from "../readers/directives.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { Check } from "./check.js";

/** An example with no directive is held against a rule where the evidence binds it to one. */
export const inferredExamples: Check = function* ({ grammar, settings, wants }) {
  if (grammar.rules.length === 0 || !wants("example-mismatch")) return;
  const { document, fragments } = grammar;
  const taken = new Set([
    ...fragments.flatMap(({ block, continuations }) => [block, ...continuations]),
    ...directivesNamed(document, "ignore").flatMap((one) => blockAfter(document, one) ?? []),
    ...declaredExamples(document, settings).map(({ block }) => block),
  ]);
  const { mismatches, untried } = tryExamples(grammar, taken);
  const fetchable = new Set(
    [...grammar.imports.resolved.values()].flatMap(({ source, rule, uses }) =>
      source.kind === "rfc" && !rule ? uses.map(({ definition }) => definition) : [],
    ),
  );
  const needsFetch = (rule: Rule) =>
    [...reachable([rule], usesOf)].some(({ definitions }) =>
      definitions.some((one) => fetchable.has(one)),
    );
  for (const { example, rules } of untried) {
    const rule = rules.find(needsFetch);
    if (!rule) continue;
    yield {
      code: "example-untried",
      rule: rule.name,
      at: example.display.text.span(example.lines[0]!.at),
      message: `this example of "${rule.name}" was not tried, for want of an imported rule`,
      remedy: '"rfc-abnf fetch" gets it',
    };
  }
  // Examples are copied from one another, and so are their faults.
  const alike = groupBy(
    mismatches,
    ({ rule, failure }) => `${rule.key} ${failure.expected.join()} ${failure.rest.slice(0, 1)}`,
  );
  for (const [first, ...others] of alike.values()) {
    const { rule, failure, why } = first!;
    yield {
      code: "example-mismatch",
      rule: rule.name,
      at: placeOf(first!),
      message: `this example does not match "${rule.name}": ${showExpected(failure, failure.rest)}`,
      doubt: `taken for an example because ${why}`,
      related: [
        { message: "the rule", at: ruleSpan(rule) },
        ...others.map((other) => ({ message: "this one fails alike", at: placeOf(other) })),
      ],
    };
  }
};

function placeOf({ example: { display }, failure: { at, rest } }: Mismatch): Span {
  return rest ? display.text.span(at, at + 1) : display.text.after(at);
}
