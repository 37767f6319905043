// A format-independent model of a document's text, which the page is rendered from. For example,
// both `*word*` in Markdown and `<em>word</em>` in XML become `element("em", ["word"])`.

import { ancestry, type Block, type Section } from "../../readers/document.js";

/** The only HTML elements that a document's text can produce. A document cannot add others. */
export type HtmlTag =
  | "p"
  | "div"
  | "ul"
  | "ol"
  | "li"
  | "dl"
  | "dt"
  | "dd"
  | "blockquote"
  | "aside"
  | "figure"
  | "figcaption"
  | "table"
  | "caption"
  | "thead"
  | "tbody"
  | "tr"
  | "th"
  | "td"
  | "pre"
  | "hr"
  | "br"
  | "span"
  | "small"
  | "em"
  | "strong"
  | "code"
  | "sub"
  | "sup"
  | "del";

/** A document's text for reading, in one form for all formats. */
export type Content =
  | string
  | {
      readonly kind: "element";
      readonly tag: HtmlTag;
      readonly children: readonly Content[];
      readonly anchor?: string | undefined;
      /** The text for a cross-reference to this element that has no text of its own. */
      readonly label?: string | undefined;
      readonly numbers?: {
        readonly colspan?: number;
        readonly rowspan?: number;
        readonly start?: number;
      };
    }
  | {
      readonly kind: "heading";
      readonly level: number;
      readonly children: readonly Content[];
      readonly anchor?: string | undefined;
      readonly section?: Section | undefined;
    }
  /** `target` is a URL, or "#" followed by an anchor. */
  | { readonly kind: "link"; readonly target: string; readonly children: readonly Content[] }
  | { readonly kind: "block"; readonly block: Block }
  | { readonly kind: "drawing"; readonly svg: string; readonly text: string };

export interface Article {
  readonly title: string | undefined;
  readonly content: readonly Content[];
}

export function element(
  tag: HtmlTag,
  children: readonly Content[],
  anchor?: string,
  label?: string,
): Content {
  return { kind: "element", tag, children, anchor, label };
}

export function linkTo(target: string, ...children: Content[]): Content {
  return { kind: "link", target, children };
}

export function contentText(content: readonly Content[]): string {
  return content
    .map((part) =>
      typeof part === "string" ? part : "children" in part ? contentText(part.children) : "",
    )
    .join("");
}

/**
 * Splits text at the matches of a global pattern, and replaces each with the result of `replace`.
 */
export function interleave(
  text: string,
  pattern: RegExp,
  replace: (match: RegExpExecArray) => readonly Content[],
): Content[] {
  const parts: Content[] = [];
  let done = 0;
  for (const match of text.matchAll(pattern)) {
    parts.push(text.slice(done, match.index), ...replace(match));
    done = match.index + match[0].length;
  }
  return [...parts, text.slice(done)];
}

/** The heading for a section whose title is plain text. */
export function plainHeading(section: Section): Content {
  const { title, anchor } = section;
  return { kind: "heading", level: ancestry(section).length, children: [title], anchor, section };
}
