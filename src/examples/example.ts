import type { Display, DisplayLine } from "./displays.js";

/** One message, field or value in a display, without the marks before it. */
export interface Example {
  readonly display: Display;
  /** Its first line, and those that go on with it. */
  readonly lines: readonly DisplayLine[];
  /** The lines after those, which may go on with it too. */
  readonly sequel: readonly DisplayLine[];
  /** The lines that come next in the display. */
  readonly reply: string;
  /** A mark such as "C:" before it, or "". */
  readonly speaker: string;
}

const SPEAKER = /^(?:[CS]\d?(?:->[CS])?:|>>>?|<<<?) +/;
/** A line that points at the parts of the line above it, such as `\\___/ \\__/`. */
const DRAWING = /^[\\/_|^~ -]{4,}$/;
/** A field, or a line of SDP. */
const STARTS_ANEW = /^(?:[A-Za-z][\w-]*:(?!\S*[>;])|[a-z]=|[A-Z-]+[;:])/;

/** Cuts a display into examples. A line goes on with the one before it if it is indented further. */
export function examplesIn(display: Display): Example[] {
  const groups: { lines: DisplayLine[]; indent: number; speaker: string }[] = [];
  for (const line of display.lines) {
    const group = groups.at(-1);
    const mark = SPEAKER.exec(line.text)?.[0] ?? "";
    const last = group?.lines.at(-1);
    const touches = last && !/\n\s*\n/.test(display.text.text.slice(last.at, line.at));
    if (
      touches &&
      !mark &&
      !DRAWING.test(line.text) &&
      (line.indent > group!.indent || last.text.endsWith("\\"))
    ) {
      group!.lines.push(line);
    } else {
      groups.push({ lines: [cut(line, mark.length)], indent: line.indent, speaker: mark.trim() });
    }
  }
  return groups.map(({ lines, speaker }, index) => {
    const below = groups.slice(index + 1, index + 7);
    const anew = below.findIndex((next) => STARTS_ANEW.test(next.lines[0]!.text));
    const sequel = below.slice(0, anew < 0 ? undefined : anew).flatMap((next) => next.lines);
    return { display, lines, sequel, reply: groups[index + 1]?.lines[0]!.text ?? "", speaker };
  });
}

function cut({ text, at, indent }: DisplayLine, length: number): DisplayLine {
  return { text: text.slice(length), at: at + length, indent };
}

/** The example without the first characters of its first line. */
export function withoutPrefix(example: Example, length: number): Example {
  const [first, ...others] = example.lines;
  const rest = cut(first!, length);
  return { ...example, lines: rest.text || others.length === 0 ? [rest, ...others] : others };
}

export function exampleText({ lines }: Example): string {
  return lines.map(({ text }) => text).join("\n");
}

/** A word, a number or a sign can match a small rule by chance, so it is never taken for an example. */
export function isOrdinary(example: Example): boolean {
  return /^(?:["']?[\w+-]*(?:[ .][\w-]+)*["']?|.{1,2})$/.test(exampleText(example));
}
