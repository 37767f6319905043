import type { Document } from "../../readers/document.js";
import type { Host } from "../../source/host.js";
import type { Article } from "./content.js";
import { flavours } from "./dialects.js";
import { markdownArticle } from "./markdown.js";
import { textArticle } from "./text.js";
import { xmlArticle } from "./xml.js";

/** All of a document's text. Only `view` needs it, so it is no part of the Document. */
export function articleOf(document: Document, host: Host): Article {
  switch (document.format.name) {
    case "xml":
      return xmlArticle(document, host);
    case "commonmark":
    case "kramdown":
    case "mmark":
      return markdownArticle(document, flavours[document.format.name]);
    case "text":
      return textArticle(document);
    case "abnf":
      return {
        title: undefined,
        content: document.blocks.map((block) => ({ kind: "block", block })),
      };
  }
}
