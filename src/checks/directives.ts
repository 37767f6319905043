// Reports a directive that has a typo or a missing argument, or that has no block to apply to. It
// would otherwise be ignored silently.
//
//     ; rfc-abnf: extrenal shelf

import { asCandidates, didYouMean } from "../grammar/suggest.js";
import { blockAfter, sectionAt } from "../readers/directives.js";
import {
  blockDirectives,
  type Directive,
  type Document,
  documentDirectives,
} from "../readers/document.js";
import { codes, isDiagnosticCode } from "../source/codes.js";
import type { Check } from "./check.js";

export const directives: Check = function* ({ grammar: { document } }) {
  for (const directive of document.directives) {
    const message = directiveProblemOf(directive, document);
    if (message) yield { code: "unknown-directive", at: directive.span, message };
  }
};

function directiveProblemOf(directive: Directive, document: Document): string | undefined {
  const { name, words } = directive;
  const suggest = (word: string, known: readonly string[]) => didYouMean(word, asCandidates(known));
  const takesCodes = name === "disable" || name === "allow";
  const all = [...blockDirectives, ...documentDirectives];
  if (!all.includes(name)) return `"${name}" is not a directive${suggest(name, all)}`;
  if (name === "examples" && words.length < 2) {
    return '"examples" needs the type of the blocks and a rule name after it';
  }
  const needsNoArgument = name === "ignore" || name === "collected";
  if (!needsNoArgument && words.length === 0) {
    return `"${name}" needs ${name === "import" ? "a file" : takesCodes ? "a code" : "a rule name"} after it`;
  }
  if (
    blockDirectives.includes(name) &&
    !blockAfter(document, directive) &&
    !(name === "allow" && directive.span.file.text[directive.span.start] === ";") &&
    !(name === "collected" && sectionAt(document, directive))
  ) {
    return `"${name}" is for the next block, and there is none`;
  }
  const code = takesCodes ? words.find((word) => !isDiagnosticCode(word)) : undefined;
  if (code) return `"${code}" is not a diagnostic code${suggest(code, Object.keys(codes))}`;
  const option = name.includes("example")
    ? words.slice(name === "examples" ? 2 : 1).find((word) => word !== "lines" && word !== "bytes")
    : undefined;
  return option && `"${option}" is not an option of "${name}"; it has "lines" and "bytes"`;
}
