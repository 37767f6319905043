// The lines and block-level nodes into which all Markdown dialects are parsed.

import type { MappedText } from "../../source/mapped.js";

/**
 * A line without the markers of enclosing lists and quotations. `at` is an offset in the source.
 */
export interface Line {
  readonly at: number;
  readonly text: string;
}

/**
 * A block-level part of a Markdown document. Nodes form a flat list in document order: lists and
 * quotations have no node, only their content has.
 */
export type Node = {
  readonly at: number;
  readonly end: number;
  /** The start of the outermost list or quotation around it, or `at` if there is none. */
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
  const lines: Line[] = [];
  let at = from;
  for (const line of text.slice(from).split("\n")) {
    lines.push({ at, text: line });
    at += line.length + 1;
  }
  return lines;
}

export function endOf(line: Line): number {
  return line.at + line.text.length;
}

export function skip(line: Line, length: number): Line {
  return { at: line.at + length, text: line.text.slice(length) };
}

/** The text of the lines, with their line breaks. Lines adjacent in the source share one slice. */
export function textSlicesOf(source: MappedText, lines: readonly Line[]): MappedText[] {
  const runs: { at: number; end: number }[] = [];
  for (const line of lines) {
    const end = Math.min(endOf(line) + 1, source.text.length);
    const last = runs.at(-1);
    if (last?.end === line.at) last.end = end;
    else runs.push({ at: line.at, end });
  }
  return runs.map(({ at, end }) => source.slice(at, end));
}
