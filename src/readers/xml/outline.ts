// The first pass over an XML document: checks that it is well-formed, and collects its directives
// and the tags from which `tree.ts` builds the element tree.

import { LimitError } from "../../source/error.js";
import type { Finding } from "../../source/finding.js";
import { limits } from "../../source/limits.js";
import type { MappedText } from "../../source/mapped.js";
import { type Directive, directiveIn } from "../document.js";
import type { Entities } from "./entities.js";
import { isBlockElement, MARKUP, REFERENCE } from "./markup.js";
import { PLAIN_ELEMENT_DEPTH, plainElementsPattern } from "./plain-elements.js";

export interface XmlTag {
  /** The tag without its attributes, because parsing those would take most of the parser's time. */
  readonly bare: string;
  readonly at: number;
  readonly end: number;
  /** For the start tag of a block: how many list items and quotations are around it. */
  readonly depth: number;
}

export interface Outline {
  /** The start and end tags of the wanted elements. */
  readonly tags: readonly XmlTag[];
  readonly directives: readonly Directive[];
}

/** The names of the elements whose tags are collected. */
export type WantedElements = ReadonlySet<string> | "all";

export class MalformedXmlError extends Error {
  constructor(readonly finding: Finding) {
    super(finding.message);
  }
}

/**
 * Checks that the XML is well-formed, and collects the tags of the wanted elements. The validator
 * of fast-xml-parser is not used: it rejects entity names with a hyphen, which real drafts have,
 * and cannot report where an unclosed element began.
 */
export function outline(source: MappedText, entities: Entities, wanted: WantedElements): Outline {
  const { text } = source;
  const isWanted = (name: string) => wanted === "all" || wanted.has(name);
  const tags: XmlTag[] = [];
  const directives: Directive[] = [];
  const open: { name: string; at: number }[] = [];
  const malformed = (
    at: number,
    length: number,
    message: string,
    opener = undefined as (typeof open)[number] | undefined,
  ) => {
    const related = opener
      ? [
          {
            message: `<${opener.name}> starts here`,
            at: source.span(opener.at, opener.at + opener.name.length + 1),
          },
        ]
      : [];
    return new MalformedXmlError({
      code: "malformed-document",
      message,
      at: source.span(at, at + length),
      related,
    });
  };
  const checkReference = (at: number, name: string | undefined) => {
    if (name === undefined) {
      throw malformed(at, 1, 'a bare "&" is not allowed in XML; write "&amp;"');
    }
    if (entities.isDeclared(name)) return;
    throw malformed(
      at,
      name.length + 2,
      `"&${name};" is not declared; write the character itself, or declare it in the DOCTYPE`,
    );
  };

  const markup = new RegExp(MARKUP);
  const plainElements = wanted === "all" ? undefined : plainElementsPattern(wanted);
  const nextMarkup = (from: number) => {
    markup.lastIndex = from;
    if (plainElements && open.length > 0 && open.length + PLAIN_ELEMENT_DEPTH <= limits.xmlDepth) {
      plainElements.lastIndex = from;
      if (plainElements.test(text)) markup.lastIndex = plainElements.lastIndex;
    }
    return markup.exec(text);
  };

  let roots = 0;
  let done = 0;
  for (let match; (match = nextMarkup(done));) {
    const { 0: whole, 1: closed, 2: opened, 4: empty = "", 5: entity, index: at } = match;
    const end = at + whole.length;
    if (open.length === 0) {
      const stray = text.slice(done, at).search(/\S/);
      if (stray >= 0) throw malformed(done + stray, 1, "there is text outside the root element");
      if (opened && roots++ > 0) {
        throw malformed(at, whole.length, `<${opened}> is outside the root element`);
      }
    }
    done = end;
    if (closed) {
      const opener = open.pop();
      if (!opener) throw malformed(at, whole.length, `</${closed}> closes nothing`);
      if (opener.name !== closed) {
        throw malformed(at, whole.length, `expected </${opener.name}> before </${closed}>`, opener);
      }
      if (isWanted(closed)) tags.push({ bare: `</${closed}>`, at, end, depth: 0 });
    } else if (opened) {
      for (let amp = whole.indexOf("&"); amp >= 0; amp = whole.indexOf("&", amp + 1)) {
        checkReference(at + amp, referenceAt(whole, amp));
      }
      if (!empty && open.push({ name: opened, at }) > limits.xmlDepth) {
        throw new LimitError("elements nest deeper than the limit of 1,000", source.span(at));
      }
      const depth = isBlockElement(opened)
        ? open.filter(({ name }) => /^(li|dd|blockquote|aside)$/.test(name)).length
        : 0;
      if (isWanted(opened)) tags.push({ bare: `<${opened}${empty}>`, at, end, depth });
    } else if (whole.startsWith("&")) {
      checkReference(at, entity);
    } else if (whole === "<") {
      throw malformed(
        at,
        1,
        'this "<" does not start a well-formed tag; fix the tag, or write "&lt;"',
      );
    } else if (
      !/^(<!--[^]*-->|<!\[[^]*\]\]>|<\?[^]*\?>)$/.test(whole.slice(0, 4) + whole.slice(4).slice(-3))
    ) {
      throw malformed(
        at,
        2,
        "this comment, CDATA section or processing instruction is never closed",
      );
    } else if (whole.startsWith("<!--")) {
      directives.push(...directiveIn(source, at, end));
    }
  }
  const last = open.at(-1);
  if (last) throw malformed(last.at, last.name.length + 1, `<${last.name}> is never closed`);
  const stray = text.slice(done).search(/\S/);
  if (roots === 0) throw malformed(0, 0, "there is no root element");
  if (stray >= 0) throw malformed(done + stray, 1, "there is text outside the root element");
  return { tags, directives };
}

const STICKY_REFERENCE = new RegExp(REFERENCE.source, "y");

function referenceAt(text: string, at: number): string | undefined {
  STICKY_REFERENCE.lastIndex = at;
  return STICKY_REFERENCE.exec(text)?.[1];
}
