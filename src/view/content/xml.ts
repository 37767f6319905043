// Converts RFC XML (versions 2 and 3) to `Content`. For example, `<t>` becomes a paragraph, and
// `<section>` becomes a heading followed by the section's text.

import type { Block, Document, Section } from "../../readers/document.js";
import { Includer } from "../../readers/includes.js";
import { readDoctype } from "../../readers/xml/doctype.js";
import type { Entities } from "../../readers/xml/entities.js";
import { labelOfEntry } from "../../readers/xml/expand.js";
import { isXInclude } from "../../readers/xml/markup.js";
import { outline } from "../../readers/xml/outline.js";
import { isVersion3 } from "../../readers/xml/read.js";
import { decodedText } from "../../readers/xml/text.js";
import { buildTree, childNamed, type Element } from "../../readers/xml/tree.js";
import type { Host } from "../../source/host.js";
import { MappedText } from "../../source/mapped.js";
import {
  type Article,
  type Content,
  element,
  linkTo,
  type HtmlTag,
  contentText,
} from "./content.js";
import { describeReference, inlineCitation, textFromAttributes } from "./xml-citations.js";

export function xmlArticle(document: Document, host: Host): Article {
  const { source, file } = document;
  const { entities } = readDoctype(MappedText.of(file), new Includer(host, file.path));
  const roots = buildTree(source, outline(source, entities, "all").tags, entities);
  const converter = new XmlConverter(document, entities, isVersion3(roots[0], source.text));
  const title = childNamed(childNamed(roots[0], "front"), "title");
  return {
    title: title && contentText(converter.inside(title, 0)).replace(/\s+/g, " ").trim(),
    content: roots.flatMap((root) => converter.convert(root, 0)),
  };
}

/**
 * The XML elements that map directly to an HTML tag. An element that is neither listed here nor
 * handled in `convert` is replaced by its contents.
 */
const tagsOfXmlElements = new Map<string, HtmlTag>([
  ...(
    [
      "ul",
      "ol",
      "li",
      "dl",
      "dt",
      "dd",
      "aside",
      "thead",
      "tbody",
      "tr",
      "th",
      "td",
      "br",
      "em",
      "strong",
      "sub",
      "sup",
    ] as const
  ).map((tag) => [tag, tag] as const),
  ...Object.entries({
    t: "p",
    preamble: "p",
    postamble: "p",
    tfoot: "tbody",
    tt: "code",
    named: "code",
    "x:ref": "code",
    bcp14: "strong",
    vspace: "br",
    cref: "em",
    "x:dfn": "em",
    "x:note": "aside",
    "x:blockquote": "blockquote",
  } as const),
]);

/** The elements that start a section, each with the title to use if it has none. */
const defaultSectionTitles: Record<string, string> = {
  section: "",
  appendix: "",
  note: "",
  abstract: "Abstract",
  references: "References",
};

class XmlConverter {
  private readonly blocks: ReadonlyMap<number, Block>;
  private readonly sections: ReadonlyMap<number, Section>;
  private readonly counts = { Figure: 0, Table: 0 };

  constructor(
    private readonly document: Document,
    private readonly entities: Entities,
    private readonly version3: boolean,
  ) {
    this.blocks = new Map(document.blocks.map((block) => [block.at, block]));
    this.sections = new Map(document.sections().map((section) => [section.at, section]));
  }

  /** Converts the text and the children of an element, except the children named in `skip`. */
  inside(parent: Element, level: number, ...skip: string[]): Content[] {
    const { source } = this.document;
    const text = (at: number, end: number) =>
      decodedText(source.text.slice(at, end), this.entities, source.span(at));
    let done = parent.contentAt;
    const parts = parent.children.flatMap((child) => {
      const before = text(done, child.at);
      done = child.end;
      return skip.includes(child.name) ? before : [before, ...this.convert(child, level)];
    });
    return [...parts, text(done, parent.contentEnd)];
  }

  convert(node: Element, level: number): Content[] {
    const { name, attributes } = node;
    const { anchor = attributes.pn } = attributes;
    const inside = (...skip: string[]) => this.inside(node, level, ...skip);
    const block = this.blocks.get(node.at);
    if (block) {
      return [element("div", [this.drawing(node) ?? { kind: "block", block }], anchor, block.name)];
    }
    if (Object.hasOwn(defaultSectionTitles, name)) return this.section(node, level + 1);
    switch (name) {
      case "toc":
        return [];
      case "front": {
        const parts = inside("title");
        const first = parts.findIndex(
          (part) => typeof part !== "string" && part.kind === "heading",
        );
        return [element("aside", parts.splice(0, first < 0 ? parts.length : first)), ...parts];
      }
      case "seriesInfo":
      case "date":
      case "author":
      case "contact":
        return [
          element(
            name === "contact" ? "span" : "div",
            [
              textFromAttributes(node),
              name === "contact"
                ? ""
                : element(
                    "small",
                    inside().flatMap((part) => [" ", part]),
                  ),
            ],
            anchor,
          ),
        ];
      case "area":
      case "workgroup":
      case "keyword":
        return [element("small", [...inside(), "; "])];
      case "reference":
      case "referencegroup":
        return [describeReference(node, (part) => this.inside(part, level))];
      case "xref":
      case "relref":
        return inlineCitation(node, inside(), this.document.references());
      case "eref":
        return [
          linkTo(
            attributes.target ?? "",
            ...(contentText(inside()).trim() ? inside() : [attributes.target ?? ""]),
          ),
        ];
      case "figure":
        return [
          this.captioned(
            node,
            "Figure",
            (caption) => ["figure", [...inside("name"), element("figcaption", caption)]],
            level,
          ),
        ];
      case "table":
        return [
          this.captioned(
            node,
            "Table",
            (caption) => ["table", [element("caption", caption), ...inside("name")]],
            level,
          ),
        ];
      case "texttable":
        return [
          ...inside("name", "ttcol", "c"),
          this.captioned(
            node,
            "Table",
            (caption) => ["table", [element("caption", caption), ...this.rows(node, level)]],
            level,
          ),
        ];
      case "blockquote": {
        const { quotedFrom, cite = "" } = attributes;
        return [
          element(
            "blockquote",
            [
              ...inside(),
              ...(quotedFrom ? [element("p", ["\u2014 ", linkTo(cite, quotedFrom)])] : []),
            ],
            anchor,
          ),
        ];
      }
      case "list":
        return [this.list(node, level)];
      case "spanx":
        return [
          element(
            attributes.style === "verb" ? "code" : attributes.style === "strong" ? "strong" : "em",
            inside(),
          ),
        ];
      default: {
        if (isXInclude(name)) return this.includedReference(attributes.href);
        // An RFC XML paragraph may contain a list or a figure, but an HTML `<p>` may not.
        const tag =
          name === "t" &&
          node.children.some((child) => /^(list|figure|texttable)$/.test(child.name))
            ? "div"
            : tagsOfXmlElements.get(name);
        const numbers = {
          colspan: Number(attributes.colspan),
          rowspan: Number(attributes.rowspan),
          start: Number(attributes.start),
        };
        return tag || anchor
          ? [{ kind: "element", tag: tag ?? "span", children: inside(), anchor, numbers }]
          : inside();
      }
    }
  }

  private titleOf(node: Element, level: number): Content[] {
    const name = childNamed(node, "name");
    return name ? this.inside(name, level) : node.attributes.title ? [node.attributes.title] : [];
  }

  private section(node: Element, level: number): Content[] {
    const title = this.titleOf(node, level);
    const { anchor, pn } = node.attributes;
    const children = title.length > 0 ? title : [defaultSectionTitles[node.name]!];
    const aliases = [anchor && pn, childNamed(node, "name")?.attributes.slugifiedName].flatMap(
      (alias) => (alias ? element("span", [], alias) : []),
    );
    return [
      ...aliases,
      {
        kind: "heading",
        level,
        children,
        anchor: anchor ?? pn,
        section: this.sections.get(node.at),
      },
      ...this.inside(node, level, "name"),
    ];
  }

  private captioned(
    node: Element,
    kind: "Figure" | "Table",
    build: (caption: Content[]) => [HtmlTag, Content[]],
    level: number,
  ): Content {
    const title = this.titleOf(node, level);
    const { anchor = node.attributes.pn } = node.attributes;
    const label = this.version3 || anchor ? `${kind} ${++this.counts[kind]}` : undefined;
    return element(
      ...build([label ?? "", label && title.length > 0 ? ": " : "", ...title]),
      anchor,
      label,
    );
  }

  private rows(table: Element, level: number): Content[] {
    const cells = (name: string, tag: HtmlTag) =>
      table.children
        .filter((child) => child.name === name)
        .map((cell) => element(tag, this.inside(cell, level)));
    const [heads, body] = [cells("ttcol", "th"), cells("c", "td")];
    const width = Math.max(heads.length, 1);
    const rows = Array.from({ length: Math.ceil(body.length / width) }, (_, row) =>
      element("tr", body.slice(row * width, (row + 1) * width)),
    );
    return [element("tr", heads), ...rows];
  }

  private list(list: Element, level: number): Content {
    const { style = "empty" } = list.attributes;
    const items = list.children.flatMap((item) => {
      const { hangText, anchor } = item.attributes;
      const body = this.inside(item, level);
      return style === "hanging" || style === "empty"
        ? [element("dt", [hangText ?? ""]), element("dd", body, anchor)]
        : element("li", body, anchor);
    });
    return element(
      style === "hanging" || style === "empty" ? "dl" : style === "symbols" ? "ul" : "ol",
      items,
    );
  }

  private drawing({ children }: Element): Content | undefined {
    const svg = children.find(({ name }) => name === "svg");
    if (!svg) return undefined;
    const markup = this.document.source.text.slice(svg.at, svg.end);
    const declared = svg.attributes.xmlns
      ? markup
      : markup.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
    return {
      kind: "drawing",
      svg: declared,
      text: contentText(this.inside(svg, 0).flatMap((part) => [part, " "]))
        .replace(/\s+/g, " ")
        .trim(),
    };
  }

  /** An entry that is included from a bibliography is not fetched, so only its label is shown. */
  private includedReference(href = ""): Content[] {
    const label = labelOfEntry(href);
    return label ? [element("p", [`[${label}]`], label, `[${label}]`)] : [];
  }
}
