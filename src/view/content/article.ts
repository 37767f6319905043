import type { Document } from "../../readers/document.js";
import type { Host } from "../../source/host.js";
import { type Article, type Content, element, plainHeading } from "./content.js";
import { flavours } from "./dialects.js";
import { markdownArticle } from "./markdown.js";
import { textArticle } from "./text.js";
import { xmlArticle } from "./xml.js";

/** Reads the full text of a document. Only `view` needs it, so it is not part of `Document`. */
export function articleOf(document: Document, host: Host): Article {
  switch (document.format.name) {
    case "xml":
      return xmlArticle(document, host);
    case "commonmark":
    case "kramdown":
    case "mmark":
      return markdownArticle(document, flavours[document.format.name]);
    case "html":
    case "rst":
      return outlineArticle(document);
    case "text":
    case "asciidoc":
      return textArticle(document);
    case "unread":
    case "abnf":
      return {
        title: undefined,
        content: document.blocks.map((block) => ({ kind: "block", block })),
      };
  }
}

/** The headings, paragraphs and blocks, without their inline markup. */
function outlineArticle(document: Document): Article {
  const { blocks } = document;
  const parts: { at: number; part: Content }[] = [
    ...document.sections().map((section) => ({ at: section.at, part: plainHeading(section) })),
    ...document.paragraphs().map(({ at, text }) => ({ at, part: element("p", [text]) })),
    ...blocks.map((block) => ({ at: block.at, part: { kind: "block" as const, block } })),
  ];
  return { title: undefined, content: parts.sort((a, b) => a.at - b.at).map(({ part }) => part) };
}
