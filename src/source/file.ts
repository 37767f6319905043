import { lastAtOrBefore, lazy } from "./collections.js";
import { type Encoding, utf8 } from "./encoding.js";

/** Lines and columns start at 1. Columns count UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Offsets into `file.text`, end exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export class SourceFile {
  /** The content with every line end as "\n". Lines and columns are those of `stored`. */
  readonly text: string;
  private readonly lineStarts = lazy(() => {
    const starts = [0];
    const lineEnds = /\n/g;
    while (lineEnds.test(this.text)) starts.push(lineEnds.lastIndex);
    return starts;
  });

  constructor(
    readonly path: string,
    /** The content with its own line ends, without a byte-order mark. */
    readonly stored: string,
    readonly encoding: Encoding = utf8,
  ) {
    this.text = stored.includes("\r") ? stored.replace(/\r\n?/g, "\n") : stored;
  }

  /** Converts each "\n" in `text` to the kind of line end that comes first in this file. */
  withOwnLineEnds(text: string): string {
    return text.replaceAll("\n", /\r\n?|\n/.exec(this.stored)?.[0] ?? "\n");
  }

  span(start: number, end = start): Span {
    return { file: this, start, end };
  }

  position(offset: number): Position {
    const starts = this.lineStarts();
    const index = lastAtOrBefore(starts, offset, (start) => start);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  }

  offset({ line, column }: Position): number {
    const start = this.lineStarts()[line - 1];
    if (start === undefined) return this.text.length;
    return Math.min(start + column - 1, lineEnd(this.text, start));
  }

  /** Formats an offset as `path:line:column`. */
  describe(offset: number): string {
    const { line, column } = this.position(offset);
    return `${this.path}:${line}:${column}`;
  }
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** The column at which `text` ends if it starts at `from`. Tab stops are 8 columns apart. */
export function widthOf(text: string, from = 0): number {
  if (!text.includes("\t")) return from + text.length;
  let width = from;
  for (const character of text) width += character === "\t" ? 8 - (width % 8) : 1;
  return width;
}

export function indentOf(line: string): number {
  const length = line.search(/[^ ]|$/);
  return line[length] === "\t" ? widthOf(/^[ \t]*/.exec(line)![0]) : length;
}

/** The number of leading spaces and tabs to remove in order to unindent a line by `columns`. */
export function indentLength(line: string, columns: number): number {
  let length = 0;
  for (let width = 0; width < columns; length++) {
    if (line[length] === " ") width++;
    else if (line[length] === "\t") width += 8 - (width % 8);
    else break;
  }
  return length;
}

/** The start of the first line that is not blank. */
export function contentStart(text: string): number {
  return text.lastIndexOf("\n", text.search(/\S/)) + 1;
}
