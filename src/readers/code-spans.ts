// Finds the literal strings in a document's prose: code spans such as `a=1`, and table cells that
// contain a single value.

import type { Document } from "./document.js";

export interface CodeSpan {
  /** Its range in the document's source. In XML and HTML the text may have entities. */
  readonly at: number;
  readonly end: number;
  /** The text around it, with the column headings if it is in a table. */
  readonly context: string;
  /** A key shared by all spans in the same list, or in table columns with the same heading. */
  readonly group: string | undefined;
}

export function codeSpansOf({ format, source, blocks }: Document): CodeSpan[] {
  if (format.layout !== "marked") return [];
  const spansIn = format.name === "xml" || format.name === "html" ? markupSpans : markdownSpans;
  const spans: CodeSpan[] = [];
  let from = 0;
  for (const block of [...blocks, { at: source.text.length, end: 0 }]) {
    for (const span of spansIn(source.text.slice(from, block.at), from)) spans.push(span);
    from = block.end;
  }
  return spans;
}

/** A code span such as `a` or `` a`b ``, a pipe between cells, or an escaped character. */
const MARKDOWN_TOKEN = /\\.|(?<ticks>`+) ?(?<code>.+?) ?\k<ticks>(?!`)|\|/dg;
const LIST_MARKER = /^\s*(?:[*+-]|\d+\.) +/;

function* markdownSpans(text: string, offset: number): Generator<CodeSpan> {
  let headings: string[] | undefined;
  let list: string | undefined;
  for (const { 0: line, index } of text.matchAll(/^.*/gm)) {
    const isRow = line.trimStart().startsWith("|");
    const marker = LIST_MARKER.exec(line)?.[0];
    const isHeadingRow = isRow && !headings;
    headings = isRow ? (headings ?? line.split("|").map((cell) => cell.trim())) : undefined;
    if (marker) list ??= `list ${offset + index}`;
    else if (/^\S/.test(line)) list = undefined;
    if (isHeadingRow || !(isRow || line.includes("`"))) continue;

    const spanAt = (start: number, end: number, group: string | undefined) => ({
      at: offset + index + start,
      end: offset + index + end,
      context: `${headings?.join(" ") ?? ""} ${line}`,
      group,
    });
    let [column, cellStart] = [0, 0];
    for (const token of line.matchAll(MARKDOWN_TOKEN)) {
      const columnGroup = headings && `column ${headings[column] ?? ""}`;
      const code = token.indices?.groups?.code;
      if (code) yield spanAt(...code, token.index === marker?.length ? list : columnGroup);
      if (token[0] !== "|" || !isRow) continue;
      const cell = line.slice(cellStart, token.index);
      const start = cellStart + cell.search(/\S/);
      if (isValueCell(cell.trim())) yield spanAt(start, start + cell.trim().length, columnGroup);
      [column, cellStart] = [column + 1, token.index + 1];
    }
  }
}

/** A cell with no white space and no markup, such as `a=1;b=2`. */
function isValueCell(cell: string): boolean {
  return /\w/.test(cell) && !/[\s`\\<]|^[*_{[]/.test(cell);
}

/** A table, list or code tag, with the text up to the next tag. Matches `<tt>a=1` or `</td>`. */
const MARKUP_TAG =
  /<(?<closing>\/?)(?<name>tt|code|table|texttable|tr|t[dh]|ttcol|c|[uod]l|li|dt)(?:\s[^<>]*)?>(?<content>[^<]*)/g;

function* markupSpans(text: string, offset: number): Generator<CodeSpan> {
  let headings: string[] = [];
  let cells = 0;
  let list: string | undefined;
  let group: string | undefined;
  for (const { 0: whole, groups, index } of text.matchAll(MARKUP_TAG)) {
    const { closing, name = "", content = "" } = groups ?? {};
    if (closing) {
      if (name !== "tt" && name !== "code") group = undefined;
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
    const isLiteral = name === "tt" || name === "code" || (isCell && isValueCell(content.trim()));
    if (!isLiteral || !content.trim() || !text.startsWith(`</${name}>`, end)) continue;
    const at = offset + end - content.trimStart().length;
    const context = `${headings.join(" ")} ${text.slice(Math.max(0, index - 100), end + 200)}`;
    yield { at, end: at + content.trim().length, context, group };
    if (group === list) group = undefined;
  }
}
