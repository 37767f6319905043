// Finds the literal strings in a document's prose: code spans such as `a=1`, and table cells that
// contain a single value.

import type { Document } from "./document.js";

export interface CodeSpan {
  /** Its range in the document's source. In XML and HTML the text may have entities. */
  readonly at: number;
  readonly end: number;
  /** The text around it, with the column headings if it is in a table. */
  readonly context: () => string;
  /** A key shared by all spans in the same list, or in table columns with the same heading. */
  readonly group: string | undefined;
}

/** With "grouped", only the spans in table columns and those that start a list item are wanted. */
type Wanted = "all" | "grouped";

export function codeSpansOf({ format, source, blocks }: Document, wanted: Wanted): CodeSpan[] {
  if (format.layout !== "marked") return [];
  const spansIn = format.name === "xml" || format.name === "html" ? markupSpans : markdownSpans;
  const spans: CodeSpan[] = [];
  let from = 0;
  for (const block of [...blocks, { at: source.text.length, end: 0 }]) {
    for (const span of spansIn(source.text.slice(from, block.at), from, wanted)) {
      if (wanted === "all" || span.group) spans.push(span);
    }
    from = block.end;
  }
  return spans;
}

/** The Markdown lines that matter: table rows, list items and, for "all", any with a backtick. */
const LINES_WITH_SPANS = {
  grouped: /^[^\S\n]*(?:\||(?:[*+-]|\d+\.) ).*/gm,
  all: /^(?:[^\S\n]*(?:\||(?:[*+-]|\d+\.) )|.*`).*/gm,
};
const LIST_MARKER = /^\s*(?:[*+-]|\d+\.) +/;

function markdownSpans(text: string, offset: number, wanted: Wanted): CodeSpan[] {
  const spans: CodeSpan[] = [];
  let headings: string[] | undefined;
  let list: string | undefined;
  let previousEnd = 0;
  for (const { 0: line, index } of text.matchAll(LINES_WITH_SPANS[wanted])) {
    const skipped = text.slice(previousEnd, index);
    previousEnd = index + line.length;
    const marker = LIST_MARKER.exec(line)?.[0];
    const isRow = line.trimStart().startsWith("|");
    // A table ends at any other line, and a list at any other line that is not indented.
    if (!isRow || skipped.length > 1) headings = undefined;
    if (list && /^\S/m.test(marker ? skipped : skipped + line)) list = undefined;
    if (marker) list ??= `list ${offset + index}`;

    const at = offset + index;
    const itemStartsWithCode = marker !== undefined && line.startsWith("`", marker.length);
    if (isRow && !headings) headings = line.split("|").map((cell) => cell.trim());
    else if (isRow || wanted === "all" || itemStartsWithCode) {
      const itemAt = marker?.length;
      for (const span of spansOnLine({ line, at, headings, list, itemAt })) spans.push(span);
    }
  }
  return spans;
}

interface MarkdownLine {
  readonly line: string;
  readonly at: number;
  /** The headings of its table, if it is a row. */
  readonly headings: readonly string[] | undefined;
  readonly list: string | undefined;
  /** If it starts a list item: the column at which the text of the item starts. */
  readonly itemAt: number | undefined;
}

/**
 * A code span such as `a` or `` a`b ``, a pipe between cells, or an escaped character. For a code
 * span, it captures the backticks, any space after them, and the code.
 */
const MARKDOWN_TOKEN = /\\.|(`+)( ?)(.+?) ?\1(?!`)|\|/g;

function spansOnLine({ line, at, headings, list, itemAt }: MarkdownLine): CodeSpan[] {
  const spans: CodeSpan[] = [];
  const context = () => `${headings?.join(" ") ?? ""} ${line}`;
  const add = (start: number, { length }: string, group: string | undefined) =>
    spans.push({ at: at + start, end: at + start + length, context, group });
  let column = 0;
  let cellStart = 0;
  const columnGroup = () => headings && `column ${headings[column] ?? ""}`;
  for (let token; (token = MARKDOWN_TOKEN.exec(line));) {
    const { 0: whole, 1: ticks = "", 2: space = "", 3: code, index } = token;
    if (code) {
      add(index + ticks.length + space.length, code, index === itemAt ? list : columnGroup());
    } else if (headings && whole === "|") {
      const cell = line.slice(cellStart, index).trim();
      if (isValueCell(cell)) add(line.indexOf(cell, cellStart), cell, columnGroup());
      column++;
      cellStart = index + 1;
    }
  }
  return spans;
}

/** A cell with no white space and no markup, such as `a=1;b=2`. */
function isValueCell(cell: string): boolean {
  return /\w/.test(cell) && !/[\s`\\<]|^[*_{[]/.test(cell);
}

/** A table, list or code tag, with the text up to the next tag. Matches `<tt>a=1` or `</td>`. */
const MARKUP_TAG =
  /<(?<closing>\/?)(?<name>tt|code|spanx|table|texttable|tr|t[dh]|ttcol|c|[uod]l|li|dt)(?:\s[^<>]*)?>(?<content>[^<]*)/g;

/** `<spanx>` is from RFC XML v2. It is code if it has `style="verb"`. */
function isCodeElement(name: string): boolean {
  return name === "tt" || name === "code" || name === "spanx";
}

/** The end tag of an element that may hold a literal string. */
const END_OF_LITERAL = /<\/(?:tt|code|spanx|td|c)>/;

function markupSpans(text: string, offset: number): CodeSpan[] {
  if (!END_OF_LITERAL.test(text)) return [];
  const spans: CodeSpan[] = [];
  let headings: string[] = [];
  let cells = 0;
  let list: string | undefined;
  let group: string | undefined;
  for (const { 0: whole, groups, index } of text.matchAll(MARKUP_TAG)) {
    const { closing, name = "", content = "" } = groups ?? {};
    if (closing) {
      if (!isCodeElement(name)) group = undefined;
      continue;
    }
    const isCell = name === "td" || name === "c";
    if (name.endsWith("table")) [headings, cells] = [[], 0];
    else if (name === "tr") cells = 0;
    else if (name === "th" || name === "ttcol") headings.push(content.trim());
    else if (/^[uod]l$/.test(name)) list = `list ${offset + index}`;
    else if (name === "li" || name === "dt") group = content.trim() ? undefined : list;
    else if (isCell) group = `column ${headings[cells++ % headings.length] ?? cells}`;

    const end = index + whole.length;
    const isLiteral = isCell
      ? isValueCell(content.trim())
      : isCodeElement(name) && (name !== "spanx" || /style=["']verb/.test(whole));
    if (!isLiteral || !content.trim() || !text.startsWith(`</${name}>`, end)) continue;
    const at = offset + end - content.trimStart().length;
    const columns = headings.join(" ");
    const context = () => `${columns} ${text.slice(Math.max(0, index - 100), end + 200)}`;
    spans.push({ at, end: at + content.trim().length, context, group });
    if (group === list) group = undefined;
  }
  return spans;
}
