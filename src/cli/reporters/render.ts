// Formats a finding for the terminal: a line like "draft.md:3:5: error: message [code]", then the
// source line with "^" marks under the problem.

import { lineEnd, lineStart, type Span } from "../../source/file.js";
import { messageOf, type RatedFinding } from "../../source/finding.js";
import {
  withoutControlCharacters,
  oneLine,
  printMessage,
  wantsColour,
  write,
} from "../terminal.js";

const colours = { error: "1;31", warning: "1;33", note: "1;36", place: "1", faint: "2" };

/** The maximum number of characters that are shown from a source line. */
const MAX_EXCERPT_WIDTH = 140;

function paint(colour: boolean, style: keyof typeof colours, text: string): string {
  return colour ? `\x1b[${colours[style]}m${text}\x1b[0m` : text;
}

export function renderFinding(finding: RatedFinding, colour: boolean): string {
  const { at, severity, code, related = [], detail, remedy } = finding;
  const message = messageOf(finding);
  const place = (span: Span) => oneLine(span.file.describe(span.start));
  return [
    `${paint(colour, "place", `${place(at)}:`)} ${paint(colour, severity, `${severity}:`)} ${oneLine(message)} ${paint(colour, "faint", `[${code}]`)}`,
    ...excerpt(at, (marks) => paint(colour, severity, marks)),
    ...related.map((other) => `  ${place(other.at)}: ${oneLine(other.message)}`),
    ...[detail, remedy].flatMap((line) => (line ? `  ${oneLine(line)}` : [])),
    "",
  ].join("\n");
}

/** The source line where a span starts, and a second line that underlines the span. */
export function excerpt(
  { file, start, end }: Span,
  style = (marks: string) => marks,
  firstLine = 1,
): string[] {
  const [first, last] = [lineStart(file.text, start), lineEnd(file.text, start)];
  const from = start - first > MAX_EXCERPT_WIDTH * 0.7 ? start - MAX_EXCERPT_WIDTH * 0.4 : first;
  const to = Math.min(last, from + MAX_EXCERPT_WIDTH);
  const shown = (a: number, b: number) => withoutControlCharacters(file.text.slice(a, b));
  const before = (from > first ? "..." : "") + shown(from, start);
  const number = String(file.position(start).line + firstLine - 1);
  const marks = "^".repeat(Math.max([...shown(start, Math.min(end, to))].length, 1));
  return [
    `  ${number} | ${before}${shown(start, to)}${to < last ? "..." : ""}`.trimEnd(),
    `  ${" ".repeat(number.length)} | ${before.replace(/[^\t]/gu, " ")}${style(marks)}`,
  ];
}

/** Prints the findings that stop a command. Returns whether there were any. */
export function showObstacles(findings: readonly RatedFinding[]): boolean {
  for (const finding of findings) write("stderr", renderFinding(finding, wantsColour("stderr")));
  return findings.length > 0;
}

/**
 * Prints the obstacles and says that nothing was written. Returns whether there were any.
 * `alternative` is appended to the advice, for example ", or use --force".
 */
export function isRefused(findings: readonly RatedFinding[], alternative = ""): boolean {
  if (!showObstacles(findings)) return false;
  const hasNoErrors = findings.every(({ severity }) => severity !== "error");
  const advice = hasNoErrors
    ? 'fix these warnings first, or use the directive "rfc-abnf: ignore"'
    : "fix these errors first";
  printMessage(`nothing was written: ${advice}${alternative}`);
  return true;
}
