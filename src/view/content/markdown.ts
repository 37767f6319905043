// Converts Markdown to `Content` with remark. The blocks and sections that the reader has already
// found are replaced with placeholders first: the first block becomes `<!--Xblock 0-->`, where X is
// `PLACEHOLDER_MARK`. They are put back when remark's tree is converted.

import type { Nodes, Root } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { ancestry, type Document, type Section } from "../../readers/document.js";
import { checkNesting } from "../../readers/markdown/commonmark.js";
import { Entities } from "../../readers/xml/entities.js";
import { applyChanges } from "../../source/edit.js";
import {
  type Article,
  type Content,
  element,
  interleave,
  linkTo,
  type HtmlTag,
  contentText,
} from "./content.js";
import { type Flavour, frontMatterOf } from "./dialects.js";

/**
 * A private-use character that marks the placeholder of a block or a section. If the document
 * itself contains this character, it is replaced with U+FFFD first.
 */
const PLACEHOLDER_MARK = "\uf8ff";

export function markdownArticle(document: Document, flavour: Flavour): Article {
  const { source, blocks } = document;
  const sections = document.sections();
  const { toCommonmark } = flavour;
  checkNesting(source);
  const front = frontMatterOf(document, flavour);
  const changes = [
    { start: 0, end: front.length, text: "" },
    ...blocks.map(({ at, end }, index) => ({
      start: at,
      end,
      text: `<!--${PLACEHOLDER_MARK}block ${index}-->`,
    })),
    ...sections.map((section, index) => ({
      start: section.at,
      end: section.bodyAt,
      text: `# ${PLACEHOLDER_MARK}${index} ${toCommonmark ? section.title : headingOf(document, section)}`,
    })),
  ];
  const marked = applyChanges(
    source.text.replaceAll(PLACEHOLDER_MARK, "\ufffd"),
    changes.filter(({ start }, index) => index === 0 || start >= front.length),
  );
  const root = unified()
    .use(remarkParse)
    .use(remarkGfm)
    .parse(toCommonmark?.(marked, document) ?? marked);
  const content = new MarkdownConverter(document, root).convert(root);
  return {
    title: front.title ?? (toCommonmark ? undefined : sections[0]?.title),
    content: [...content, ...front.content],
  };
}

/**
 * The source text of a heading. In GitHub Markdown, it may contain anchors and links that are
 * missing from `Section.title`.
 */
function headingOf({ source }: Document, { at, bodyAt }: Section): string {
  return source.text
    .slice(at, bodyAt)
    .replace(/^#+|\n[\s>]*[=-]+\s*$/g, "")
    .replaceAll("\n", " ");
}

const tagsOfMarkdownNodes: Partial<Record<Nodes["type"], HtmlTag>> = {
  paragraph: "p",
  blockquote: "blockquote",

  emphasis: "em",
  strong: "strong",
  delete: "del",
  break: "br",
  thematicBreak: "hr",
  tableRow: "tr",
  tableCell: "td",
  footnoteDefinition: "aside",
};

const KNOWN_HTML_TAGS = [
  "a|b|i|u|br|em|tt|strong|code|kbd|span|sub|sup|small|img",
  "p|hr|div|center|h[1-6]|pre|details|summary|blockquote|aside|figure|section",
  "ul|ol|li|dl|dt|dd|table|thead|tbody|tr|th|td",
].join("|");
const KNOWN_RFC_XML_TAGS = "t|name|bcp14|named|spanx|contact|xref|eref|vspace";

/**
 * The names of the tags that are dropped, such as "span" and "bcp14". Anything else in angle
 * brackets, such as `<host>`, is shown as text.
 */
const KNOWN_TAG = new RegExp(`^(?:${KNOWN_HTML_TAGS}|${KNOWN_RFC_XML_TAGS})$`, "i");

/** A comment, closed or not, or a start or end tag: `<!-- note -->`, `<a id="x">` or `</a>`. */
const HTML_COMMENT_OR_TAG = /<!--(?<comment>[^]*?)(?:-->|$)|<\/?(?<name>[a-z][\w:]*)\b[^<>]*>/gi;

class MarkdownConverter {
  private readonly entities = new Entities(true);
  private readonly definitions = new Map<string, string>();

  constructor(
    private readonly document: Document,
    root: Root,
  ) {
    for (const node of root.children) {
      if (node.type === "definition") this.definitions.set(node.identifier, node.url);
    }
  }

  convert(node: Nodes): Content[] {
    const inside = () =>
      "children" in node ? node.children.flatMap((child) => this.convert(child)) : [];
    switch (node.type) {
      case "text":
        return [node.value];
      case "inlineCode":
        return [element("code", [node.value])];
      case "code":
        return [element("pre", [node.value])];
      case "html":
        return this.html(node.value).map((part) =>
          typeof part === "string" ? this.entities.decode(part, this.document.file.span(0)) : part,
        );
      case "listItem":
        return [
          element("li", [
            typeof node.checked === "boolean" ? (node.checked ? "\u2611 " : "\u2610 ") : "",
            ...inside(),
          ]),
        ];
      case "heading":
        return [this.heading(node.depth, inside())];
      case "list":
        return [
          {
            kind: "element",
            tag: node.ordered ? "ol" : "ul",
            children: inside(),
            numbers: { start: node.start ?? NaN },
          },
        ];
      case "table": {
        const [head, ...rows] = inside();
        return [element("table", [element("thead", [head!]), element("tbody", rows)])];
      }
      case "link":
        return [linkTo(node.url, ...inside())];
      case "linkReference":
        return [linkTo(this.definitions.get(node.identifier) ?? "", ...inside())];
      case "image":
        return [linkTo(node.url, `[image: ${node.alt || node.url}]`)];
      case "imageReference":
        return [`[image: ${node.alt ?? ""}]`];
      case "footnoteReference":
        return [element("sup", [linkTo(`#note-${node.identifier}`, node.identifier)])];
      default: {
        const tag = tagsOfMarkdownNodes[node.type];
        return tag
          ? [
              element(
                tag,
                inside(),
                node.type === "footnoteDefinition" ? `note-${node.identifier}` : undefined,
              ),
            ]
          : inside();
      }
    }
  }

  private heading(depth: number, children: Content[]): Content {
    const [first, ...rest] = children;
    const mark =
      typeof first === "string" ? new RegExp(`^${PLACEHOLDER_MARK}(\\d+) ?`).exec(first) : null;
    const section = mark ? this.document.sections()[Number(mark[1])] : undefined;
    if (!mark || !section) {
      return {
        kind: "heading",
        level: depth,
        children,
        anchor: contentText(children).toLowerCase().replace(/\W+/g, "-"),
      };
    }
    return {
      kind: "heading",
      level: ancestry(section).length,
      children: [mark.input.slice(mark[0].length), ...rest],
      anchor: section.anchor,
      section,
    };
  }

  /** Raw HTML is never copied to the page. Only its text, line breaks and anchors are kept. */
  private html(markup: string): Content[] {
    return interleave(
      markup,
      HTML_COMMENT_OR_TAG,
      ({ 0: whole, groups: { comment, name } = {} }) => {
        const block = comment?.startsWith(`${PLACEHOLDER_MARK}block `)
          ? this.document.blocks[Number(comment.slice(`${PLACEHOLDER_MARK}block `.length))]
          : undefined;
        if (block) {
          const caption = block.title ? [element("figcaption", [block.title])] : [];
          return [
            element(
              "figure",
              [{ kind: "block", block }, ...caption],
              block.anchor,
              block.title ? `"${block.title}"` : block.name,
            ),
          ];
        }
        if (!name) return [];
        if (!KNOWN_TAG.test(name)) return [whole];
        const value = (keys: string) => new RegExp(`\\s(?:${keys})=["']([^"']*)`).exec(whole)?.[1];
        const [anchor, target] = [value("id|name|anchor"), value("target")];
        const breaks = /^<(br|vspace|\/(p|t|li|dd|tr|div|h\d))\b/i.test(whole);
        return [
          ...(anchor ? [element("span", [], anchor)] : []),
          ...(name === "xref" && target && whole.endsWith("/>") ? [linkTo(`#${target}`)] : []),
          breaks
            ? element("br", [])
            : (value("alt|fullname") ?? (/^<\/t[dh]/.test(whole) ? " " : "")),
        ];
      },
    );
  }
}
