import { declaredExamples } from "../examples/declared.js";
import type { Rule } from "../grammar/rule.js";
import { match, type MatchResult, textBefore } from "../language/match.js";
import { showExpected } from "../language/wording.js";
import { dedent } from "../readers/unwrap.js";
import { contentStart } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { MappedText } from "../source/mapped.js";
import type { Check } from "./check.js";

/** An example must match its rule, and a counterexample must not. */
export const exampleMismatch: Check = function* ({ grammar: { document, scope }, settings }) {
  for (const { block, name, options, shouldMatch } of declaredExamples(document, settings)) {
    const rule = scope.lookup(name);
    if (!rule) continue;
    for (const example of textsToMatch(dedent(block.content()), options.includes("lines"))) {
      const finding = judge(rule, example, shouldMatch, options.includes("bytes"));
      if (finding) yield finding;
    }
  }
};

/** Empty lines around an example are layout. */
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

function judge(
  rule: Rule,
  example: MappedText,
  shouldMatch: boolean,
  bytes: boolean,
): Finding | undefined {
  const { text } = example;
  const { result, offset } = bestReading(rule, text, bytes);
  const about = {
    code: "example-mismatch",
    rule: rule.name,
    at: example.span(0, text.length),
  } as const;
  if (result.matched === null) {
    return {
      ...about,
      code: "unresolved-import",
      message: `this example could not be checked, since "${result.dependsOn![0]}" is unresolved`,
    };
  }
  if (result.matched === shouldMatch) return undefined;
  if (result.matched) return { ...about, message: `this counterexample matches "${rule.name}"` };
  const at = offset < text.length ? example.span(offset, offset + 1) : example.after(offset);
  return {
    ...about,
    at,
    message: `this example does not match "${rule.name}": ${showExpected(result, text.slice(offset))}`,
  };
}

/** A document cannot show which line ends an example has, or whether it ends in one or two. */
function bestReading(
  rule: Rule,
  text: string,
  bytes: boolean,
): { result: MatchResult; offset: number } {
  let best: { result: MatchResult; offset: number } | undefined;
  for (const [lineEnd, ending] of [
    ["\n", 0],
    ["\r\n", 0],
    ["\r\n", 1],
    ["\n", 1],
    ["\r\n", 2],
  ] as const) {
    const reading = text.replaceAll("\n", lineEnd) + lineEnd.repeat(ending);
    const result = match(rule, reading, { bytes });
    if (result.matched) return { result, offset: 0 };
    const read = textBefore(reading, result, bytes);
    const offset =
      result.matched === null
        ? Infinity
        : Math.min(read.replace(/\r(?=\n|$)/g, "").length, text.length);
    if (!best || offset > best.offset) best = { result, offset };
  }
  return best!;
}
