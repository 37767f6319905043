import { declaredExamples } from "../examples/declared.js";
import { inferredMismatches } from "../examples/inferred.js";
import { ruleSpan } from "../grammar/grammar.js";
import { showExpected } from "../language/wording.js";
import { blockAfter, directivesNamed } from "../readers/directives.js";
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
  for (const { rule, example, failure, why } of inferredMismatches(grammar, taken)) {
    const { at, rest } = failure;
    const { text } = example.display;
    yield {
      code: "example-mismatch",
      rule: rule.name,
      at: rest ? text.span(at, at + 1) : text.after(at),
      message: `this example does not match "${rule.name}": ${showExpected(failure, rest)}`,
      doubt: `taken for an example because ${why}`,
      related: [{ message: "the rule", at: ruleSpan(rule) }],
    };
  }
};
