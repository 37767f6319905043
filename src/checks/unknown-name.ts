// Reports a rule name outside the ABNF for which there is no rule. The name may be in a `<named>`
// element, a directive, the "examples" setting or `--start`.
//
//     ; rfc-abnf: start crates
//     crate = 1*DIGIT

import { declaredExamples } from "../examples/declared.js";
import { nearest } from "../grammar/suggest.js";
import { ruleNameDirectives, directiveWords } from "../readers/directives.js";
import { groupBy } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { Check } from "./check.js";

export const unknownName: Check = function* ({ grammar, start, settings }) {
  const { document, scope } = grammar;
  const external = new Set(directiveWords(document, "external").map((name) => name.toLowerCase()));
  const isUnknown = (name: string) => !scope.lookup(name) && !external.has(name.toLowerCase());
  const finding = (name: string, at: Span, editable = false): Finding => {
    const text = nearest(name, grammar.rules)?.candidate.name;
    const fixes =
      text && editable
        ? [{ title: `Change to "${text}"`, safe: false, edits: [{ ...at, text }] }]
        : [];
    return {
      code: "unknown-name",
      rule: name,
      at,
      message: `"${name}" is not a rule${text ? `; did you mean "${text}"?` : ""}`,
      fixes,
      stops: ["link"],
    };
  };
  for (const { name, nameAt } of document.mentions("named")) {
    if (isUnknown(name) && !grammar.imports.resolved.has(name.toLowerCase())) {
      yield finding(name, document.source.span(nameAt, nameAt + name.length), true);
    }
  }
  for (const { words, span } of ruleNameDirectives(document)) {
    for (const word of words.filter(isUnknown)) {
      yield finding(word, span);
    }
  }
  const namesInDirectives = new Set(
    directiveWords(document, "example").concat(
      directiveWords(document, "examples"),
      directiveWords(document, "counterexample"),
    ),
  );
  const examplesFromSettings = declaredExamples(document, settings).filter(
    ({ name }) => name && !namesInDirectives.has(name),
  );
  for (const [name, [first]] of groupBy(examplesFromSettings, (example) => example.name)) {
    if (!isUnknown(name)) continue;
    const unknown = finding(name, document.source.span(first.block.at));
    yield { ...unknown, message: `in the "examples" setting, ${unknown.message}` };
  }
  // Report only if all start rules are unknown, because some may be meant for other checked files.
  if (grammar.rules.length > 0 && start.length > 0 && start.every(isUnknown)) {
    const unknown = finding(start[0]!, document.file.span(0));
    yield { ...unknown, message: `the start rule ${unknown.message}` };
  }
};
