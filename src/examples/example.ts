// Splits a display into separate examples. For example, the two lines "C: HELO a" and "S: 250 OK"
// become the examples "HELO a" and "250 OK", with the speakers "C:" and "S:".

import type { Display, DisplayLine } from "./displays.js";

/** One message, field or value in a display, without a speaker prefix such as "C:". */
export interface Example {
  readonly display: Display;
  /** Its first line and its continuation lines. */
  readonly lines: readonly DisplayLine[];
  /** The following lines, which may or may not be part of it. */
  readonly sequel: readonly DisplayLine[];
  /** The first line of the next example in the display, or "". */
  readonly reply: string;
  /** The prefix that shows who sends it, such as "C:", or "". */
  readonly speaker: string;
}

const SPEAKER = /^(?:[CS]\d?(?:->[CS])?:|>>>?|<<<?) +/;
/** A line that underlines parts of the line above it, such as `\___/ \__/`. */
const DRAWING = /^[\\/_|^~ -]{4,}$/;
/** A line that starts a new example: a field ("Retry: 5") or a line of SDP ("a=sendonly"). */
const STARTS_NEW_EXAMPLE = /^(?:[A-Za-z][\w-]*:(?!\S*[>;])|[a-z]=|[A-Z-]+[;:])/;
/** The limit on the length of a sequel. A group is a line with its continuation lines. */
const MAX_SEQUEL_GROUPS = 6;

/**
 * Splits a display into examples. A line continues the current example if it is indented further,
 * or if the previous line ends in a backslash.
 */
export function examplesIn(display: Display): Example[] {
  const groups: { lines: DisplayLine[]; indent: number; speaker: string }[] = [];
  for (const line of display.lines) {
    const group = groups.at(-1);
    const prefix = SPEAKER.exec(line.text)?.[0] ?? "";
    const last = group?.lines.at(-1);
    const isAdjacent = last && !/\n\s*\n/.test(display.text.text.slice(last.at, line.at));
    if (
      group &&
      isAdjacent &&
      !prefix &&
      !DRAWING.test(line.text) &&
      (line.indent > group.indent || last.text.endsWith("\\"))
    ) {
      group.lines.push(line);
    } else {
      groups.push({
        lines: [sliceLine(line, prefix.length)],
        indent: line.indent,
        speaker: prefix.trim(),
      });
    }
  }
  return groups.map(({ lines, speaker }, index) => {
    const sequel: DisplayLine[] = [];
    for (const next of groups.slice(index + 1, index + 1 + MAX_SEQUEL_GROUPS)) {
      if (STARTS_NEW_EXAMPLE.test(next.lines[0]!.text)) break;
      for (const line of next.lines) sequel.push(line);
    }
    return { display, lines, sequel, reply: groups[index + 1]?.lines[0]!.text ?? "", speaker };
  });
}

function sliceLine({ text, at, indent }: DisplayLine, length: number): DisplayLine {
  return { text: text.slice(length), at: at + length, indent };
}

/** The example without the first characters of its first line. */
export function withoutPrefix(example: Example, length: number): Example {
  const [first, ...others] = example.lines;
  const rest = sliceLine(first!, length);
  return { ...example, lines: rest.text || others.length === 0 ? [rest, ...others] : others };
}

export function exampleText({ lines }: Example): string {
  return lines.length === 1 ? lines[0]!.text : lines.map(({ text }) => text).join("\n");
}

/**
 * Whether the text is only plain words, a number or a symbol. Such text can match a small rule by
 * chance, so it is never treated as an example.
 */
export function isTrivialText(example: Example): boolean {
  return /^(?:["']?[\w+-]*(?:[ .][\w-]+)*["']?|.{1,2})$/.test(exampleText(example));
}
