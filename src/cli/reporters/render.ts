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

/** The most of a source line that is shown. */
const WINDOW = 140;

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

/** The line of a span, and a line that marks the span in it. */
export function excerpt(
  { file, start, end }: Span,
  style = (marks: string) => marks,
  firstLine = 1,
): string[] {
  const [first, last] = [lineStart(file.text, start), lineEnd(file.text, start)];
  const from = start - first > WINDOW * 0.7 ? start - WINDOW * 0.4 : first;
  const to = Math.min(last, from + WINDOW);
  const shown = (a: number, b: number) => withoutControlCharacters(file.text.slice(a, b));
  const before = (from > first ? "..." : "") + shown(from, start);
  const number = String(file.position(start).line + firstLine - 1);
  const marks = "^".repeat(Math.max([...shown(start, Math.min(end, to))].length, 1));
  return [
    `  ${number} | ${before}${shown(start, to)}${to < last ? "..." : ""}`.trimEnd(),
    `  ${" ".repeat(number.length)} | ${before.replace(/[^\t]/gu, " ")}${style(marks)}`,
  ];
}

/** Shows why a command will not go on. Gives whether there was any such finding. */
export function showObstacles(findings: readonly RatedFinding[]): boolean {
  for (const finding of findings) write("stderr", renderFinding(finding, wantsColour("stderr")));
  return findings.length > 0;
}

/** Shows the obstacles to writing, and says that they stopped it. `otherwise` is a way past them. */
export function isRefused(findings: readonly RatedFinding[], otherwise = ""): boolean {
  if (!showObstacles(findings)) return false;
  const doubtful = findings.every(({ severity }) => severity !== "error");
  const advice = doubtful
    ? 'settle these warnings first, if need be with the directive "rfc-abnf: ignore"'
    : "repair these errors first";
  printMessage(`nothing was written: ${advice}${otherwise}`);
  return true;
}
