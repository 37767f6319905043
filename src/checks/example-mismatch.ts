// Checks the examples that a directive or a setting assigns to a rule. An example must match its
// rule, and a counterexample must not. inferred-examples.ts checks all other examples.
//
//     weight = "kg=" 1*DIGIT   ; the example "kg=1.5" is reported

import { declaredExamples } from "../examples/declared.js";
import type { Rule } from "../grammar/rule.js";
import { match, type MatchResult, textBeforeFailure } from "../language/match.js";
import { showExpected } from "../language/wording.js";
import { dedent } from "../readers/unwrap.js";
import { contentStart } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { MappedText } from "../source/mapped.js";
import type { Check } from "./check.js";

export const exampleMismatch: Check = function* ({ grammar: { document, scope }, settings }) {
  for (const { block, name, options, shouldMatch } of declaredExamples(document, settings)) {
    const rule = scope.lookup(name);
    if (!rule) continue;
    for (const example of textsToMatch(dedent(block.content()), options.includes("lines"))) {
      const finding = checkDeclaredExample(rule, example, shouldMatch, options.includes("bytes"));
      if (finding) yield finding;
    }
  }
};

/** Returns each line or the whole block, without the blank lines around the example. */
function textsToMatch(content: MappedText, eachLine: boolean): MappedText[] {
  const { text } = content;
  if (eachLine) {
    return Array.from(text.matchAll(/^.*\S.*$/gm), ({ 0: line, index }) =>
      content.slice(index, index + line.length),
    );
  }
  const start = contentStart(text);
  const end = text.indexOf("\n", text.trimEnd().length);
  return [content.slice(start, Math.max(end < 0 ? text.length : end, start))];
}

function checkDeclaredExample(
  rule: Rule,
  example: MappedText,
  shouldMatch: boolean,
  bytes: boolean,
): Finding | undefined {
  const { text } = example;
  const { result, offset } = matchWithAnyLineEnds(rule, text, bytes);
  const common = {
    code: "example-mismatch",
    rule: rule.name,
    at: example.span(0, text.length),
  } as const;
  if (result.matched === null) {
    return {
      ...common,
      code: "unresolved-import",
      message: `this example could not be checked, since "${result.dependsOn![0]}" is unresolved`,
    };
  }
  if (result.matched === shouldMatch) return undefined;
  if (result.matched) return { ...common, message: `this counterexample matches "${rule.name}"` };
  const at = offset < text.length ? example.span(offset, offset + 1) : example.after(offset);
  return {
    ...common,
    at,
    message: `this example does not match "${rule.name}": ${showExpected(result, text.slice(offset))}`,
  };
}

/**
 * A document does not show whether the lines of an example end in LF or CRLF, or how many line ends
 * follow the last line. So this tries the likely combinations, and returns the first that matches,
 * or else the one that gets furthest.
 */
function matchWithAnyLineEnds(
  rule: Rule,
  text: string,
  bytes: boolean,
): { result: MatchResult; offset: number } {
  let best: { result: MatchResult; offset: number } | undefined;
  for (const [lineEnd, trailingCount] of [
    ["\n", 0],
    ["\r\n", 0],
    ["\r\n", 1],
    ["\n", 1],
    ["\r\n", 2],
  ] as const) {
    const input = text.replaceAll("\n", lineEnd) + lineEnd.repeat(trailingCount);
    const result = match(rule, input, { bytes });
    if (result.matched) return { result, offset: 0 };
    const consumed = textBeforeFailure(input, result, bytes);
    const offset =
      result.matched === null
        ? Infinity
        : Math.min(consumed.replace(/\r(?=\n|$)/g, "").length, text.length);
    if (!best || offset > best.offset) best = { result, offset };
  }
  return best!;
}
