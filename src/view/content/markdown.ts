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

/** Stands for a block or a section while remark reads the rest. A document's own are taken out. */
const MARK = "\uf8ff";

export function markdownArticle(document: Document, flavour: Flavour): Article {
  const { source, blocks, sections } = document;
  const { toCommonmark } = flavour;
  checkNesting(source);
  const front = frontMatterOf(document, flavour);
  const changes = [
    { start: 0, end: front.length, text: "" },
    ...blocks.map(({ at, end }, index) => ({
      start: at,
      end,
      text: `<!--${MARK}block ${index}-->`,
    })),
    ...sections.map((section, index) => ({
      start: section.at,
      end: section.bodyAt,
      text: `# ${MARK}${index} ${toCommonmark ? section.title : headingOf(document, section)}`,
    })),
  ];
  const marked = applyChanges(
    source.text.replaceAll(MARK, "\ufffd"),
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

/** GitHub's headings may hold anchors and links that their plain titles have lost. */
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

/** The tags of HTML and RFC XML that are dropped. Anything else in angle brackets is shown as text. */
const KNOWN_TAG =
  /^(a|b|i|u|p|t|br|hr|em|tt|strong|code|kbd|span|div|sub|sup|small|center|ul|ol|li|dl|dt|dd|table|thead|tbody|tr|th|td|details|summary|blockquote|aside|figure|name|section|bcp14|named|spanx|contact|xref|eref|vspace|h[1-6]|img|pre)$/i;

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
    const mark = typeof first === "string" ? new RegExp(`^${MARK}(\\d+) ?`).exec(first) : null;
    const section = mark ? this.document.sections[Number(mark[1])] : undefined;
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

  /** Raw markup is never passed on: only its text, its line breaks and its anchors are. */
  private html(markup: string): Content[] {
    return interleave(
      markup,
      /<!--([^]*?)(?:-->|$)|<\/?([a-z][\w:]*)\b[^<>]*>/gi,
      ([whole, comment, name]) => {
        const block = comment?.startsWith(`${MARK}block `)
          ? this.document.blocks[Number(comment.slice(7))]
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
