// Assigns the HTML ids of rules, sections, blocks and anchors. For example, the rule `uri` gets
// "abnf-uri", and an anchor with that same name then gets "abnf-uri--2".

import type { Rule } from "../grammar/rule.js";
import type { Block, Section } from "../readers/document.js";
import { sectionNumbers } from "../readers/sections.js";
import { anchorOf } from "../writers/anchors.js";
import { type Content, contentText } from "./content/content.js";

export type Heading = Extract<Content, { kind: "heading" }>;

/** The ids of the page's own parts. */
const RESERVED_IDS = ["specification", "abnf", "attachments", "filter", "filter-count", "contents"];

/** Gives each link target a unique id, even if the document's anchors clash, so no link breaks. */
export class PageIds {
  readonly headings: Heading[] = [];
  private readonly taken = new Set(RESERVED_IDS);
  private readonly ids = new Map<object, string>();
  private readonly anchors = new Map<string, { id: string; label: string | undefined }>();
  private readonly numbers: ReadonlyMap<Section | undefined, string>;

  constructor(rules: readonly Rule[], sections: readonly Section[], content: readonly Content[]) {
    for (const rule of rules) this.assignId(rule, anchorOf(rule.name));
    this.numbers = sectionNumbers(sections);
    for (const part of content) this.visit(part);
  }

  /** The id of a rule, a section, a block, or a part of the content that has an anchor. */
  idOf(place: Rule | Section | Block | Exclude<Content, string> | undefined): string | undefined {
    return place && this.ids.get(place);
  }

  /** The id that was assigned to an anchor of the document, and the text for links to it. */
  find(anchor: string): { id: string; label: string | undefined } | undefined {
    return (
      this.anchors.get(anchor) ??
      (anchor.startsWith("abnf-") && this.taken.has(anchor)
        ? { id: anchor, label: undefined }
        : undefined)
    );
  }

  numberOf(section: Section | undefined): string | undefined {
    return this.numbers.get(section);
  }

  private assignId(place: object, wanted: string): string {
    const base = wanted.replace(/[^\p{L}\p{N}_.:-]+/gu, "-") || "part";
    let id = base;
    for (let count = 2; this.taken.has(id); count++) {
      id = `${base}--${count > 9 ? this.taken.size + count : count}`;
    }
    this.taken.add(id);
    this.ids.set(place, id);
    return id;
  }

  private visit(part: Content): void {
    if (typeof part === "string" || part.kind === "drawing") return;
    if (part.kind === "block") {
      this.assignId(part.block, `block-${this.ids.size}`);
      return;
    }
    if (part.kind === "heading") {
      const number = this.numberOf(part.section);
      const id = this.assignId(part, part.anchor ?? `section-${number ?? this.headings.length}`);
      if (part.section) this.ids.set(part.section, id);
      this.headings.push(part);
      this.recordAnchor(
        part.anchor,
        id,
        number
          ? `${part.section!.appendix ? "Appendix" : "Section"} ${number}`
          : `"${contentText(part.children).trim()}"`,
      );
    } else if (part.kind === "element" && part.anchor) {
      this.recordAnchor(part.anchor, this.assignId(part, part.anchor), part.label);
    }
    for (const child of part.children) this.visit(child);
  }

  private recordAnchor(anchor: string | undefined, id: string, label: string | undefined): void {
    if (anchor && !this.anchors.has(anchor)) this.anchors.set(anchor, { id, label });
  }
}
