// Renders the "Specification" tab of the page: the table of contents and the document's text. Rule
// names in ABNF blocks and in inline code, such as `<tt>uri</tt>`, link to their rules.

import type { Grammar } from "../grammar/grammar.js";
import { highlightsOf } from "../grammar/highlight.js";
import type { Fragment } from "../readers/fragment.js";
import type { Block } from "../readers/document.js";
import { extractOf } from "../writers/extract.js";
import { highlightedAbnf } from "./code.js";
import { type Content, contentText } from "./content/content.js";
import { dataUrl, Html, markup, type Part } from "./html.js";
import type { Heading, PageIds } from "./places.js";

export function specification(
  grammar: Grammar,
  content: readonly Content[],
  pageIds: PageIds,
): Html {
  const entries = pageIds.headings
    .filter(({ level }) => level <= 3)
    .map(
      (heading) =>
        markup`<li class="level-${heading.level}"><a href="#${pageIds.idOf(heading)}">${sectionNumberLabel(heading, pageIds)}${contentText(heading.children)}</a></li>`,
    );
  const contents =
    entries.length > 0 &&
    markup`<nav class="side" aria-label="Contents"><details id="contents" open><summary>Contents</summary><ul>${entries}</ul></details></nav>`;
  return markup`${contents}<article class="${grammar.document.format.name}">${new Renderer(grammar, pageIds).renderAll(content)}</article>`;
}

function sectionNumberLabel({ section }: Heading, pageIds: PageIds): Part {
  const number = pageIds.numberOf(section);
  return number && markup`<span class="label">${number}.</span> `;
}

class Renderer {
  private readonly fragments = new Map<Block, Fragment>();
  private inLink = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly pageIds: PageIds,
  ) {
    for (const fragment of grammar.fragments) {
      for (const block of [fragment.block, ...fragment.continuations]) {
        this.fragments.set(block, fragment);
      }
    }
  }

  renderAll(content: readonly Content[]): Part {
    return content.map((part) => this.renderPart(part));
  }

  private renderPart(part: Content): Part {
    if (typeof part === "string") return part;
    const id = this.pageIds.idOf(part.kind === "block" ? part.block : part);
    const attribute = id && markup` id="${id}"`;
    switch (part.kind) {
      case "block":
        return markup`<pre class="${this.fragments.has(part.block) ? "abnf" : "code"}"${attribute}>${this.block(part.block)}</pre>`;
      case "drawing":
        // As an image, SVG can neither run a script nor request anything.
        return markup`<img alt="${part.text}" src="${dataUrl("image/svg+xml", part.svg)}">`;
      case "link":
        return this.link(part.target, part.children);
      case "heading": {
        const level = Math.min(part.level + 1, 6);
        return markup`<h${level}${attribute}>${sectionNumberLabel(part, this.pageIds)}${this.renderAll(part.children)}<a class="self" href="#${id}" aria-label="Link to this section"></a></h${level}>`;
      }
      case "element": {
        const { tag, children, numbers = {} } = part;
        if (tag === "br" || tag === "hr") return markup`<${tag}${attribute}>`;
        if (tag === "figcaption" && !contentText(children)) return "";
        const counts = Object.entries(numbers).map(
          ([name, value]) => Number.isInteger(value) && markup` ${name}="${value}"`,
        );
        const rendered = markup`<${tag}${attribute}${counts}>${tag === "code" ? this.inlineCode(children) : this.renderAll(children)}</${tag}>`;
        return tag === "table" ? markup`<div class="scroll">${rendered}</div>` : rendered;
      }
    }
  }

  private inlineCode(children: readonly Content[]): Part {
    const name = contentText(children).trim();
    const plain = children.every((child) => typeof child === "string");
    const id = plain && !this.inLink && this.pageIds.idOf(this.grammar.scope.lookup(name));
    return id ? markup`<a href="#${id}">${this.renderAll(children)}</a>` : this.renderAll(children);
  }

  /**
   * A link to a missing anchor, or with a scheme other than http, https or mailto, is rendered as
   * plain text.
   */
  private link(target: string, children: readonly Content[]): Part {
    const place = target.startsWith("#") ? this.pageIds.find(target.slice(1)) : undefined;
    const href = place ? `#${place.id}` : /^(https?:\/\/|mailto:)/i.test(target) && target;
    const nested = this.inLink;
    this.inLink ||= href !== false;
    const text =
      children.length > 0
        ? this.renderAll(children)
        : (place?.label ?? `[${target.replace(/^#/, "")}]`);
    this.inLink = nested;
    return href && !nested
      ? markup`<a href="${href}"${!place && new Html(' rel="noreferrer"')}>${text}</a>`
      : text;
  }

  private block(block: Block): Part {
    const fragment = this.fragments.get(block);
    if (!fragment) return extractOf(block).text.trimEnd();
    const { text } = fragment.text;
    const content = block.content();
    // A fragment may span several blocks, so this block's part is found by its position in the
    // file.
    const offsetOf = (at: number) => {
      const { file, start } = content.span(at);
      return fragment.continuations.length === 0
        ? at
        : (fragment.text.offsetOf(file.path, start) ?? 0);
    };
    const first = offsetOf(Math.max(content.text.search(/\S/), 0));
    const start = text.lastIndexOf("\n", first) + 1;
    const end = offsetOf(content.text.trimEnd().length - 1) + 1;
    const highlights = highlightsOf(this.grammar, fragment).filter(
      ({ token }) => start <= token.start && token.start < end,
    );
    return highlightedAbnf(text, highlights, this.pageIds, { start, end, indent: 0 });
  }
}
