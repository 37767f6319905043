import { lineEnd, lineStart } from "../../source/file.js";
import type { MappedText } from "../../source/mapped.js";
import { withoutMarkers } from "../unwrap.js";

/** The label of a template's field, or a bullet, where a rule follows it on the same line. */
const LABELS = [
  /(?:Syntax|ABNF|Grammar|Format)(?<=\n +\w+)\b[^:\n]{0,20}:(?= +[A-Za-z][\w-]* +=)/g,
  / [o*] {2}(?<=\n +. {2})(?=[A-Za-z][\w-]* +=)/g,
];

/** The text form of a quotation. A table has more than one bar on a line. */
const QUOTATION = / \|(?<=\n +\|)(?: {2}[^|\n]*)?\n(?: +\|(?: {2}[^|\n]*)?\n)*/g;

/** Blanks out what can stand before a rule on its line. */
export function blankLinePrefixes(whole: MappedText): MappedText {
  const blank = ([mark]: RegExpExecArray) => " ".repeat(mark.length);
  const unmarked = withoutMarkers(whole);
  if (!hasCoveredRule(unmarked.text)) return unmarked;
  const text = LABELS.reduce((current, label) => current.replace(label, blank), unmarked);
  return text.replace(QUOTATION, ({ 0: lines, index }) =>
    /\| +[A-Za-z][\w-]* +=/.test(lines)
      ? text.slice(index, index + lines.length).replace(/\|/g, blank)
      : undefined,
  );
}

const COVERED_RULE =
  / +(?:\|(?![^\n]*\|) +|[o*] {2}|(?:Syntax|ABNF|Grammar|Format)\b[^:\n]{0,20}: +)[A-Za-z][\w-]* +=/y;

/** Going from one "=" to the next is several times as quick as a search for what may stand before it. */
function hasCoveredRule(text: string): boolean {
  for (let at = text.indexOf("="); at >= 0; at = text.indexOf("=", lineEnd(text, at))) {
    if (text[at - 1] !== " ") continue;
    COVERED_RULE.lastIndex = lineStart(text, at);
    if (COVERED_RULE.test(text)) return true;
  }
  return false;
}
