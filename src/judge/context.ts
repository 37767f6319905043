// Reads the text around a block, such as the sentence "The syntax is:" just before it.

import { isOnlyComments } from "../abnf/tokens.js";
import { ancestry, type Block, onOneLine, type Section } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached, lastAtOrBefore } from "../source/collections.js";
import { lineEnd, lineStart } from "../source/file.js";
import type { Fragment, ParsedBlock, LocatedDefinition } from "../readers/fragment.js";

/** Matches `<xref target="URI"/>`. */
const XML_CROSS_REFERENCE = /<(?:xref|relref)\s[^<>]*?target=["'](?<label>[^"']+)[^<>]*>/g;

/** Matches `{{!URI}}` and `{{Section 3 of URI}}`. */
const KRAMDOWN_CROSS_REFERENCE = /\{\{(?:[^{}]{0,80}? of )?[!?-]?(?<label>[\w.-]+)\}\}/g;

/** An end tag that ends a paragraph, such as `</t>`. */
const PARAGRAPH_END_TAG = /<\/(t|p|li|dd|name|preamble|sourcecode|artwork|pre)>/g;

const TAG_OR_CDATA_START = /<\/?[a-z][\w:]*(\s[^<>]*)?\/?>|<!\[CDATA\[/g;

/** Start tags such as `<em>`. Any other word in angle brackets, such as `<host>`, may be a name. */
const COMMON_START_TAG = /^<(t|p|tt|em|figure|preamble|code|bcp14|li|dd)>/;

/**
 * An empty line, or the space in "sent. The" or "Section 2. The". The period of an initial ("J.
 * Smith") or of "e.g." does not end a sentence.
 */
const SENTENCE_BOUNDARY = /\n\s*\n|(?<=[^.\s]{2}[.!?]|\s\d\.|\d\.\d\.)\s+(?=[A-Z])/;

/**
 * Converts markup to plain text, accurately enough for searching. A cross-reference becomes its
 * label: `<xref target="URI"/>` becomes `[URI]`.
 */
export function withoutMarkup(text: string): string {
  return text
    .replace(XML_CROSS_REFERENCE, "[$<label>]")
    .replace(KRAMDOWN_CROSS_REFERENCE, "[$<label>]")
    .replace(PARAGRAPH_END_TAG, "\n\n")
    .replace(TAG_OR_CDATA_START, (tag) =>
      /^<[\w-]+>$/.test(tag) && !COMMON_START_TAG.test(tag) ? tag : "",
    );
}

/** Splits text into sentences, at sentence punctuation and at empty lines. */
export function sentencesOf(text: string): string[] {
  return text.split(SENTENCE_BOUNDARY);
}

const paragraphBeforeCache = new Cache<Block, string>();

/** The paragraph before a block, on one line. Empty if another block comes directly before. */
export function paragraphBefore({
  document,
  block,
}: Pick<ParsedBlock, "document" | "block">): string {
  return cached(paragraphBeforeCache, block, () => {
    const previous = document.blocks[lastAtOrBefore(document.blocks, block.at - 1, ({ at }) => at)];
    const from = Math.max(block.at - 900, block.section?.bodyAt ?? 0, previous?.end ?? 0);
    const before = withoutMarkup(
      document.source.text.slice(Math.min(from, block.at), block.at),
    ).trimEnd();
    return onOneLine(before.split(/\n[ \t>]*\n/).at(-1)!);
  });
}

/** The last sentence before a block. */
export function sentenceBefore(parsed: Pick<ParsedBlock, "document" | "block">): string {
  return sentencesOf(paragraphBefore(parsed)).at(-1)!.slice(-300);
}

/**
 * The lines of a block that are not rules. On a printed page, this also includes the line directly
 * above the block and the line directly below it.
 */
export function linesAround({ document, block, text, strays }: ParsedBlock): string[] {
  const inside = strays.map(({ start }) => text.text.slice(start, lineEnd(text.text, start)));
  if (document.format.layout !== "printed") return inside;
  const page = document.source.text;
  const before = block.at > 0 ? page.slice(lineStart(page, block.at - 1), block.at - 1) : "";
  return [before, ...inside, page.slice(block.end, lineEnd(page, block.end))];
}

/**
 * Whether two fragments belong to one listing. On a printed page, a listing is split into blocks
 * wherever its margin changes, so blocks with only comments between them count as one.
 */
export function inOneListing(one: Fragment, other: Fragment): boolean {
  if (one === other) return true;
  if (one.document.format.layout !== "printed" || one.block.section !== other.block.section) {
    return false;
  }
  const paragraphs = one.document.paragraphs();
  const [from, to] = [
    Math.min(one.block.at, other.block.at),
    Math.max(one.block.at, other.block.at),
  ];
  const between = paragraphs.slice(
    lastAtOrBefore(paragraphs, from, ({ at }) => at) + 1,
    lastAtOrBefore(paragraphs, to, ({ at }) => at) + 1,
  );
  return between.every(({ text }) => isOnlyComments(text));
}

/** The outermost section around a definition. */
export function topSectionOf({ fragment }: LocatedDefinition): Section | undefined {
  return ancestry(fragment.block.section).at(-1);
}
