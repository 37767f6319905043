// In plain text, a rule may follow a label, a bullet or the bar of a quotation on the same line:
//
//     Syntax: crate = 1*DIGIT
//
// Such prefixes are replaced with spaces, so that the rule is found and keeps its column.

import { lineEnd, lineStart } from "../../source/file.js";
import type { MappedText } from "../../source/mapped.js";
import { withoutMarkers } from "../unwrap.js";

/** A field label such as "Syntax:", or a bullet, when a rule follows it on the same line. */
const RULE_PREFIXES = [
  /(?:Syntax|ABNF|Grammar|Format)(?<=\n +\w+)\b[^:\n]{0,20}:(?= +[A-Za-z][\w-]* +=)/g,
  / [o*] {2}(?<=\n +. {2})(?=[A-Za-z][\w-]* +=)/g,
];

/**
 * A quotation as xml2rfc prints it: lines that start with " |". Lines with a second bar are not
 * matched, because they belong to a table.
 */
const PRINTED_QUOTATION = / \|(?<=\n +\|)(?: {2}[^|\n]*)?\n(?: +\|(?: {2}[^|\n]*)?\n)*/g;

/** Removes code markers, and replaces the prefixes of rules with spaces. */
export function blankLinePrefixes(whole: MappedText): MappedText {
  const blank = ([mark]: RegExpExecArray) => " ".repeat(mark.length);
  const unmarked = withoutMarkers(whole);
  if (!hasPrefixedRule(unmarked.text)) return unmarked;
  const text = RULE_PREFIXES.reduce((current, label) => current.replace(label, blank), unmarked);
  return text.replace(PRINTED_QUOTATION, ({ 0: lines, index }) =>
    /\| +[A-Za-z][\w-]* +=/.test(lines)
      ? text.slice(index, index + lines.length).replace(/\|/g, blank)
      : undefined,
  );
}

/** Matches an indented line that starts with "|  crate =", "o  crate =" or "Syntax: crate =". */
const PREFIXED_RULE =
  / +(?:\|(?![^\n]*\|) +|[o*] {2}|(?:Syntax|ABNF|Grammar|Format)\b[^:\n]{0,20}: +)[A-Za-z][\w-]* +=/y;

/** Tests only the lines with "=", which is several times faster than searching for the prefixes. */
function hasPrefixedRule(text: string): boolean {
  for (let at = text.indexOf("="); at >= 0; at = text.indexOf("=", lineEnd(text, at))) {
    if (text[at - 1] !== " ") continue;
    PREFIXED_RULE.lastIndex = lineStart(text, at);
    if (PREFIXED_RULE.test(text)) return true;
  }
  return false;
}
