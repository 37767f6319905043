import { type Document } from "../../readers/document.js";
import {
  type Article,
  type Content,
  element,
  interleave,
  linkTo,
  plainHeading,
} from "./content.js";

/** Plain text keeps its own layout, since only that tells a table or a drawing from a paragraph. */
export function textArticle(document: Document): Article {
  const { source, sections, blocks } = document;
  const { text } = source;
  const labels = document.references();
  const marks: { at: number; end: number; part: Content }[] = [
    ...sections.map((section) => ({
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
    interleave(
      passage,
      /\[([^\]\s]+)\]|\b(Section|Appendix)\s+([A-Z\d]+(?:\.\d+)*)\b(?![\s,]+of\s+(?:\[|RFC))|https?:\/\/[^\s<>"]*[^\s<>".,)]/g,
      (match) => {
        const { 0: whole, 1: label, 2: kind, 3: number, index } = match;
        if (kind) {
          return /(\]|RFC ?\d+),?\s*$/.test(passage.slice(Math.max(index - 30, 0), index))
            ? [whole]
            : [linkTo(`#${kind.toLowerCase()}-${number}`, whole)];
        }
        if (!label) return [linkTo(whole, whole)];
        if (!labels.has(label)) return [whole];
        const isEntry =
          /(^|\n\n) {0,5}$/.test(passage.slice(Math.max(index - 8, 0), index)) &&
          /^(\s{2,}|\s[A-Z][\w-]+,)/.test(
            passage.slice(index + whole.length, index + whole.length + 30),
          );
        return [
          isEntry ? element("span", [whole], `ref-${label}`) : linkTo(`#ref-${label}`, whole),
        ];
      },
    );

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

/** The title is the first paragraph after the header, set in from the margin. */
function titleOf(text: string): string | undefined {
  const [, second] = text
    .slice(0, 4000)
    .trim()
    .split(/\n\s*\n/);
  return second && /^ {2}/.test(second) && second.length < 300
    ? second.replace(/\s+/g, " ").trim()
    : undefined;
}
