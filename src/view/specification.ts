import type { Grammar } from "../grammar/grammar.js";
import { highlightsOf } from "../grammar/highlight.js";
import type { Fragment } from "../readers/fragment.js";
import type { Block } from "../readers/document.js";
import { extractOf } from "../writers/extract.js";
import { highlighted } from "./code.js";
import { type Content, contentText } from "./content/content.js";
import { dataUrl, Html, markup, type Part } from "./html.js";
import type { Heading, PageIds } from "./places.js";

export function specification(
  grammar: Grammar,
  content: readonly Content[],
  places: PageIds,
): Html {
  const entries = places.headings
    .filter(({ level }) => level <= 3)
    .map(
      (heading) =>
        markup`<li class="level-${heading.level}"><a href="#${places.idOf(heading)}">${numbered(heading, places)}${contentText(heading.children)}</a></li>`,
    );
  const contents =
    entries.length > 0 &&
    markup`<nav class="side" aria-label="Contents"><details id="contents" open><summary>Contents</summary><ul>${entries}</ul></details></nav>`;
  return markup`${contents}<article class="${grammar.document.format.name}">${new Renderer(grammar, places).all(content)}</article>`;
}

function numbered({ section }: Heading, places: PageIds): Part {
  const number = places.numberOf(section);
  return number && markup`<span class="label">${number}.</span> `;
}

class Renderer {
  private readonly fragments = new Map<Block, Fragment>();
  private inLink = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly places: PageIds,
  ) {
    for (const fragment of grammar.fragments) {
      for (const block of [fragment.block, ...fragment.continuations]) {
        this.fragments.set(block, fragment);
      }
    }
  }

  all(content: readonly Content[]): Part {
    return content.map((part) => this.one(part));
  }

  private one(part: Content): Part {
    if (typeof part === "string") return part;
    const id = this.places.idOf(part.kind === "block" ? part.block : part);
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
        return markup`<h${level}${attribute}>${numbered(part, this.places)}${this.all(part.children)}<a class="self" href="#${id}" aria-label="Link to this section"></a></h${level}>`;
      }
      case "element": {
        const { tag, children, numbers = {} } = part;
        if (tag === "br" || tag === "hr") return markup`<${tag}${attribute}>`;
        if (tag === "figcaption" && !contentText(children)) return "";
        const counts = Object.entries(numbers).map(
          ([name, value]) => Number.isInteger(value) && markup` ${name}="${value}"`,
        );
        const rendered = markup`<${tag}${attribute}${counts}>${tag === "code" ? this.mention(children) : this.all(children)}</${tag}>`;
        return tag === "table" ? markup`<div class="scroll">${rendered}</div>` : rendered;
      }
    }
  }

  private mention(children: readonly Content[]): Part {
    const name = contentText(children).trim();
    const plain = children.every((child) => typeof child === "string");
    const id = plain && !this.inLink && this.places.idOf(this.grammar.scope.lookup(name));
    return id ? markup`<a href="#${id}">${this.all(children)}</a>` : this.all(children);
  }

  /** A link that leads nowhere, or to anything but the web or mail, is left as its text. */
  private link(target: string, children: readonly Content[]): Part {
    const place = target.startsWith("#") ? this.places.find(target.slice(1)) : undefined;
    const href = place ? `#${place.id}` : /^(https?:\/\/|mailto:)/i.test(target) && target;
    const nested = this.inLink;
    this.inLink ||= href !== false;
    const text =
      children.length > 0 ? this.all(children) : (place?.label ?? `[${target.replace(/^#/, "")}]`);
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
    // A fragment may be several blocks, so this block's part of it is found by its place.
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
    return highlighted(text, highlights, this.places, { start, end, indent: 0 });
  }
}
