import type { MappedText } from "../../source/mapped.js";

/** A line, less the marks of the lists and quotations around it. Offsets are into the source. */
export interface Line {
  readonly at: number;
  readonly text: string;
}

/** The parts of a Markdown document that matter here, in order, whatever holds them. */
export type Node = {
  readonly at: number;
  readonly end: number;
  /** Where the outermost list or quotation around it starts; else `at`. */
  readonly outerAt: number;
  /** How many lists and quotations are around it. */
  readonly depth?: number;
} & (
  | { readonly kind: "heading"; readonly level: number; readonly text: string }
  /** `fault` says why the dialect's own converter would not see a block here. */
  | {
      readonly kind: "code";
      readonly info: string;
      readonly lines: readonly Line[];
      readonly fault?: string | undefined;
      readonly unclosed?: boolean;
    }
  | { readonly kind: "paragraph" | "html" | "attributes" | "comment"; readonly text: string }
);

export type CodeNode = Extract<Node, { kind: "code" }>;

export function linesOf(text: string, from = 0): Line[] {
  let at = from;
  return text
    .slice(from)
    .split("\n")
    .map((line) => {
      at += line.length + 1;
      return { at: at - line.length - 1, text: line };
    });
}

export function endOf(line: Line): number {
  return line.at + line.text.length;
}

export function skip(line: Line, length: number): Line {
  return { at: line.at + length, text: line.text.slice(length) };
}

/** The lines of a block, each with its line end; lines that touch are taken in one piece. */
export function runsOf(source: MappedText, lines: readonly Line[]): MappedText[] {
  const runs: { at: number; end: number }[] = [];
  for (const line of lines) {
    const end = Math.min(endOf(line) + 1, source.text.length);
    const last = runs.at(-1);
    if (last?.end === line.at) last.end = end;
    else runs.push({ at: line.at, end });
  }
  return runs.map(({ at, end }) => source.slice(at, end));
}
