// Adds new ABNF blocks to a document, in the markup of its format. For example, an RFC XML document
// with no appendix gets a "Collected ABNF" `<section>` with a `<sourcecode>` in its `<back>`.

import {
  type Block,
  type Document,
  isEditable,
  type Section,
  type MarkupWriter,
} from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { lineStart, type Span } from "../source/file.js";
import { ANCHOR, INTRODUCTION, TITLE } from "./generated.js";

export interface NewBlock {
  /** Empty for none. */
  readonly name: string;
  readonly text: string;
}

/** Returns how to write markup in this document. Throws if nothing can safely be added to it. */
export function requireMarkupWriter({
  format,
  markupWriter,
  file,
  blocks,
  source,
}: Document): MarkupWriter {
  const open = blocks.find(({ unclosed }) => unclosed);
  if (open) {
    throw new InputError("this fence is never closed; close it first", source.span(open.at));
  }
  if (markupWriter) return markupWriter;
  throw new InputError(
    `${file.path} is ${format.title}, which this command cannot edit; it edits RFC XML and Markdown`,
  );
}

/**
 * Throws if the document's blocks cannot be edited, with the error that `requireMarkupWriter`
 * gives.
 */
export function requireEditable(document: Document): void {
  if (!isEditable(document)) requireMarkupWriter(document);
}

/** Adds blocks at the end of `section`, or else in a new appendix. */
export function addBlocks(
  document: Document,
  blocks: readonly NewBlock[],
  section: Section | undefined,
): Edit {
  const markupWriter = requireMarkupWriter(document);
  if (document.madeByXml2rfc) {
    throw new InputError(
      `${document.file.path} is prepped XML (it has "prepTime"), and xml2rfc cannot number what is added to that; edit the source, or run "xml2rfc --unprep" first`,
    );
  }
  const markup = blocks.map(({ name, text }) => markupWriter.block(name, text));
  const joinedMarkup = markup.join(markupWriter.gap);
  if (
    section &&
    /^<section\b[^<>]*\/>$/.test(document.source.text.slice(section.at, section.end))
  ) {
    return {
      ...document.source.span(section.end - 2, section.end),
      text: `>\n${joinedMarkup}\n</section>`,
    };
  }
  if (section) return insertLines(document, section.end, section.end, joinedMarkup);
  const place = document.appendixPlace?.();
  if (!place) {
    throw new InputError(`${document.file.path} has no <rfc> element to hold an appendix`);
  }
  const anchor = new RegExp(`["'#]${ANCHOR}["'}\\s]`).test(document.source.text)
    ? undefined
    : ANCHOR;
  const { indent, step } = indentationOf(document);
  const appendix = markupWriter.appendix({
    title: TITLE,
    anchor,
    introduction: INTRODUCTION,
    blocks: markup,
    indent,
    step,
  });
  if (place.inBack) return insertLines(document, place.at, place.end, appendix);
  const [open, close] = markupWriter.back;
  const outer = indent.slice(step.length);
  return insertLines(
    document,
    place.at,
    place.end,
    outer + open + appendix + close.replace("\n", `\n${outer}`),
  );
}

/**
 * Removes a block, and a plain `<figure>` around it. Returns undefined if the block is in any other
 * figure, which would be invalid without it.
 */
export function removeBlock({ source }: Document, { at, end }: Block): Edit | undefined {
  const { file, ...range } = source.span(at, end);
  let before = file.text.slice(0, range.start).trimEnd();
  let after = file.text.slice(file.text.slice(0, range.end).trimEnd().length);
  if (before.lastIndexOf("<figure") > before.lastIndexOf("</figure")) {
    if (!before.endsWith("<figure>") || !/^\s*<\/figure>/.test(after)) return undefined;
    before = before.slice(0, -"<figure>".length).trimEnd();
    after = after.replace(/^\s*<\/figure>/, "");
  }
  // In Markdown, the text that follows must still have an empty line above it.
  const needsEmptyLine = file.text.startsWith("\n\n", before.length) && /^\n[ \t]*\S/.test(after);
  const span = file.span(before.length, file.text.length - after.length);
  return { ...span, text: needsEmptyLine ? "\n" : "" };
}

/**
 * The indentation of the last top-level section in RFC XML, and the extra indentation (`step`) of
 * its content.
 */
function indentationOf(document: Document): { indent: string; step: string } {
  const { format, source } = document;
  const model =
    format.name === "xml" ? document.sections().findLast(({ parent }) => !parent) : undefined;
  if (!model) return { indent: "", step: "" };
  const lines = source.text.slice(lineStart(source.text, model.at), model.end + 1);
  const [, indent = "", step = ""] =
    /^([ \t]*)<[^]*?\n\1([ \t]*)</.exec(lines) ?? /^([ \t]*)</.exec(lines) ?? [];
  return { indent, step };
}

/** Inserts text on lines of its own. In Markdown it also gets an empty line on each side. */
function insertLines(document: Document, at: number, end: number, text: string): Edit {
  const span = insertionSpan(document, at, end);
  const { file } = span;
  if (requireMarkupWriter(document).gap === "\n") {
    const start = lineStart(file.text, span.start);
    const alone = !/\S/.test(file.text.slice(start, span.start));
    if (alone && at === end) return { ...file.span(start), text: `${text}\n` };
    return {
      ...span,
      text: `${alone ? text.trimStart() : `\n${text}`}${file.text[span.end] === "\n" ? "" : "\n"}`,
    };
  }
  const before = /\n{0,2}$/.exec(file.text.slice(Math.max(span.start - 2, 0), span.start))![0];
  const rest = file.text.slice(span.end);
  const wanted = /\S/.test(rest) ? "\n\n" : "\n";
  return {
    ...span,
    text: "\n\n".slice(before.length) + text + wanted.slice(/^\n*/.exec(rest)![0].length),
  };
}

/**
 * Maps a position in the document to a file. Text that belongs just before an include, or at the
 * very end, goes into the main file and not into the included one, which may be generated.
 */
function insertionSpan({ source, file: main }: Document, at: number, end: number): Span {
  if (at === source.text.length) return main.span(main.text.length);
  const span = source.span(at, end);
  if (span.file === main || at < end) return span;
  const lastOwn = source.segments.findLast((one) => one.file === main && one.at < at);
  const startsInclude = lastOwn && !source.text.slice(lastOwn.at + lastOwn.length, at).trim();
  return startsInclude ? main.span(lastOwn.end) : span;
}
