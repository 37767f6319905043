// Converts a plain-text document to `Content`. Citations such as "[RFC5234]", references such as
// "Section 2.1" and URLs become links.

import { type Document } from "../../readers/document.js";
import {
  type Article,
  type Content,
  element,
  interleave,
  linkTo,
  plainHeading,
} from "./content.js";

/** A citation, such as "[RFC5234]". */
const CITATION_IN_TEXT = /\[(?<label>[^\]\s]+)\]/;
/** A section of this document, such as "Section 2.1", but not "Section 2 of [RFC5234]". */
const SECTION_IN_TEXT =
  /\b(?<kind>Section|Appendix)\s+(?<number>[A-Z\d]+(?:\.\d+)*)\b(?![\s,]+of\s+(?:\[|RFC))/;
/** A URL such as "https://example.com/a", without the punctuation that may follow it. */
const URL_IN_TEXT = /https?:\/\/[^\s<>"]*[^\s<>".,)]/;
const LINKABLE_TEXT = new RegExp(
  `${CITATION_IN_TEXT.source}|${SECTION_IN_TEXT.source}|${URL_IN_TEXT.source}`,
  "g",
);

/** Keeps the layout, because nothing else distinguishes a table or a drawing from a paragraph. */
export function textArticle(document: Document): Article {
  const { source, blocks } = document;
  const { text } = source;
  const labels = document.references();
  const marks: { at: number; end: number; part: Content }[] = [
    ...document.sections().map((section) => ({
      at: section.at,
      end: section.bodyAt,
      part: plainHeading(section),
    })),
    ...blocks.map((block) => ({
      at: block.at,
      end: block.end,
      part: { kind: "block" as const, block },
    })),
  ].sort((a, b) => a.at - b.at);

  const linked = (passage: string) =>
    interleave(passage, LINKABLE_TEXT, (match) => {
      const { 0: whole, groups: { label, kind, number } = {}, index } = match;
      if (kind) {
        // In "[RFC5234], Section 2", the section belongs to another document.
        return /(\]|RFC ?\d+),?\s*$/.test(passage.slice(Math.max(index - 30, 0), index))
          ? [whole]
          : [linkTo(`#${kind.toLowerCase()}-${number}`, whole)];
      }
      if (!label) return [linkTo(whole, whole)];
      if (!labels.has(label)) return [whole];
      // A label that starts an entry in the references section is the target of the links.
      const isEntry =
        /(^|\n\n) {0,5}$/.test(passage.slice(Math.max(index - 8, 0), index)) &&
        /^(\s{2,}|\s[A-Z][\w-]+,)/.test(
          passage.slice(index + whole.length, index + whole.length + 30),
        );
      return [isEntry ? element("span", [whole], `ref-${label}`) : linkTo(`#ref-${label}`, whole)];
    });

  const content: Content[] = [];
  let done = 0;
  for (const { at, end, part } of [...marks, { at: text.length, end: text.length, part: "" }]) {
    const passage = text
      .slice(done, Math.max(at, done))
      .replace(/^\s*\n/, "")
      .trimEnd();
    if (passage) content.push(element("pre", linked(passage)));
    content.push(part);
    done = Math.max(end, done);
  }
  return { title: titleOf(text), content };
}

/** The title is the first paragraph after the header, if that paragraph is indented. */
function titleOf(text: string): string | undefined {
  const [, second] = text
    .slice(0, 4000)
    .trim()
    .split(/\n\s*\n/);
  return second && /^ {2}/.test(second) && second.length < 300
    ? second.replace(/\s+/g, " ").trim()
    : undefined;
}
