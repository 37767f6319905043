// Reads RFC XML, versions 2 and 3. The steps are: read the DOCTYPE, expand includes, check that the
// XML is well-formed, build a tree of the structural elements, and collect sections and blocks.

import { lazy } from "../../source/collections.js";
import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import {
  type AppendixPlace,
  type Block,
  DRAFT,
  isChangeLog,
  isUnnumbered,
  type DocumentParts,
  type Section,
  widthFor,
  citedDocumentIn,
} from "../document.js";
import type { Includer } from "../includes.js";
import { readDoctype } from "./doctype.js";
import type { Entities } from "./entities.js";
import { Expander, labelOfEntry } from "./expand.js";
import { isBlockElement } from "./markup.js";
import { MalformedXmlError, outline, type Outline, type WantedElements } from "./outline.js";
import { xmlMentionsOf, xmlParagraphsOf } from "./prose.js";
import { xmlMarkupWriter } from "./markup-writer.js";
import { blockContent, plainText } from "./text.js";
import { buildTree, childNamed, type Element } from "./tree.js";

/** The elements that `XmlStructure` needs. Only these are put in the tree. */
const STRUCTURAL_ELEMENTS = new Set(
  `rfc back section appendix figure sourcecode artwork
   reference referencegroup displayreference seriesInfo x:has`.split(/\s+/),
);

/**
 * White space, a comment, a processing instruction or an `<iref/>`. The lookahead with a
 * backreference prevents backtracking, in which one comment could extend to the end of the next and
 * matching would take exponential time.
 */
const FILLER_BEFORE_NAME =
  /(?:\s|(?=(?<skipped><!--[^]*?-->|<\?[^]*?\?>))\k<skipped>|<iref\b[^<>]*\/>)/;

/**
 * Matches `<name>Syntax</name>` at the start of an element's content. The schema puts `<name>`
 * first, so it is read from there and need not be in the tree.
 */
const NAME_ELEMENT = new RegExp(
  String.raw`${FILLER_BEFORE_NAME.source}{0,500}<name(?:\s[^<>]*)?(?<!\/)>(?<title>[^]*?)<\/name\s*>`,
  "y",
);

export function readXml(
  file: SourceFile,
  includer: Includer,
  wanted: WantedElements = STRUCTURAL_ELEMENTS,
): DocumentParts {
  const { body, entities } = readDoctype(MappedText.of(file), includer);
  const expander = new Expander(entities, includer);
  const source = expander.expand(body);
  let found: Outline = { tags: [], directives: [] };
  try {
    found = outline(source, entities, wanted);
  } catch (error) {
    if (!(error instanceof MalformedXmlError)) throw error;
    includer.findings.push(error.finding);
  }
  const roots = buildTree(source, found.tags, entities);
  const rfc = roots.find(({ name }) => name === "rfc");
  const structure = new XmlStructure(source, entities, includer, isVersion3(rfc, source.text));
  for (const root of roots) structure.visit(root, { appendix: false });
  for (const name of expander.citedNames) {
    structure.references.set(labelOfEntry(name) ?? name, citedDocumentIn(name));
  }

  const { sections, blocks, references, version3 } = structure;
  return {
    file,
    markupWriter: xmlMarkupWriter(file, version3),
    source,
    sections: () => sections,
    blocks,
    directives: found.directives,
    madeByXml2rfc: rfc?.attributes.prepTime !== undefined,
    appendixPlace: () => appendixPlaceOf(rfc, sections),
    references: () => references,
    paragraphs: lazy(() => xmlParagraphsOf(source, blocks, entities)),
    mentions: (kind) => (rfc || blocks.length > 0 ? xmlMentionsOf(source, kind) : []),
  };
}

export function isVersion3(rfc: Element | undefined, text: string): boolean {
  return rfc?.attributes.version === "3" || /<(sourcecode|name)[\s>]/.test(text);
}

/**
 * Where a new appendix goes: before a change log or an unnumbered section, such as the
 * acknowledgements, the index or the addresses.
 */
function appendixPlaceOf(
  rfc: Element | undefined,
  sections: readonly Section[],
): AppendixPlace | undefined {
  const back = childNamed(rfc, "back");
  if (!back) {
    return rfc && rfc.contentAt < rfc.end
      ? { at: rfc.contentEnd, end: rfc.contentEnd, inBack: false }
      : undefined;
  }
  if (back.contentAt === back.end) return { at: back.at, end: back.end, inBack: false };
  const titles = new Map(sections.map(({ at, title }) => [at, title]));
  const first = back.children.find(
    ({ name, attributes, at }) =>
      name === "section" &&
      (isUnnumbered(attributes.numbered) ||
        attributes.removeInRFC === "true" ||
        isChangeLog(titles.get(at) ?? "")),
  );
  const at = first?.at ?? back.contentEnd;
  return { at, end: at, inBack: true };
}

interface XmlContext {
  readonly appendix: boolean;
  readonly section?: Section;
  readonly figure?: Element;
  /** Set inside a bibliography entry, to the name of its document. */
  readonly cited?: { readonly name: string | undefined };
}

class XmlStructure {
  readonly sections: Section[] = [];
  readonly blocks: Block[] = [];
  readonly references = new Map<string, string | undefined>();
  private readonly aliases: Element[] = [];

  constructor(
    private readonly source: MappedText,
    private readonly entities: Entities,
    private readonly includer: Includer,
    readonly version3: boolean,
  ) {}

  visit(element: Element, outer: XmlContext): void {
    if (isBlockElement(element.name)) return this.addBlock(element, outer);
    const context = this.enter(element, outer);
    for (const child of element.children) this.visit(child, context);
    if (element.name !== "rfc") return;
    for (const { target = "", to } of this.aliases.map(({ attributes }) => attributes)) {
      if (to) this.references.set(to, this.references.get(target) ?? citedDocumentIn(target));
    }
  }

  private enter(element: Element, context: XmlContext): XmlContext {
    const { anchor } = element.attributes;
    switch (element.name) {
      case "back":
        return { ...context, appendix: true };
      case "figure":
        return { ...context, figure: element };
      case "section":
      case "appendix":
        return { ...context, section: this.addSection(element, context) };
      case "displayreference":
        this.aliases.push(element);
        return context;
      case "reference":
      case "referencegroup":
      case "x:has": {
        const name =
          workOf(element) ?? (element.name === "x:has" ? context.cited?.name : undefined);
        if (anchor) this.references.set(anchor, name);
        return { ...context, cited: { name } };
      }
      default:
        return context;
    }
  }

  private headingOf({ attributes, contentAt, contentEnd }: Element): {
    title: string | undefined;
    end: number;
  } {
    NAME_ELEMENT.lastIndex = contentAt;
    const markup =
      contentAt < contentEnd ? NAME_ELEMENT.exec(this.source.text)?.groups?.title : undefined;
    if (markup === undefined) return { title: attributes.title, end: contentAt };
    return {
      end: NAME_ELEMENT.lastIndex,
      title: plainText(markup, this.entities, this.source.span(contentAt)),
    };
  }

  private addSection(element: Element, { section: parent, appendix }: XmlContext): Section {
    const { title = "", end: bodyAt } = this.headingOf(element);
    const section = {
      title,
      anchor: element.attributes.anchor,
      parent,
      appendix,
      unnumbered: isUnnumbered(element.attributes.numbered),
      at: element.at,
      bodyAt,
      end: childNamed(element, "section")?.at ?? element.contentEnd,
    };
    this.sections.push(section);
    return section;
  }

  private addBlock(element: Element, { section, figure }: XmlContext): void {
    const { source } = this;
    const { attributes, at, end } = element;
    const holder = figure ?? element;
    const title = figure && this.headingOf(figure).title;
    const isFigureKept = figure && (title || !isDroppedIfUntitled(figure, source.text));
    const inner = () => source.slice(element.contentAt, element.contentEnd);
    this.blocks.push({
      type: attributes.type?.trim() ?? "",
      name: attributes.name || undefined,
      anchor: attributes.anchor ?? (isFigureKept ? figure.attributes.anchor : undefined),
      title,
      section,
      at,
      end,
      anchorAt: holder.at + holder.name.length + 1,
      addAnchor: (anchor) => ({
        ...source.after(at + element.name.length + 1),
        text: ` anchor="${anchor}"`,
      }),
      width: widthFor(element.name, element.depth),
      content: lazy(() =>
        blockContent(
          inner(),
          attributes,
          source.span(at, element.contentAt),
          this.entities,
          this.includer,
        ),
      ),
    });
  }
}

/** Whether xml2rfc replaces the figure by its content if it has no title, losing its anchor. */
function isDroppedIfUntitled({ attributes, at, end }: Element, text: string): boolean {
  return (
    attributes["suppress-title"] === "true" && !/<(pre|post)amble[\s>]/.test(text.slice(at, end))
  );
}

/**
 * The work that a bibliography entry cites, or the first work of a group. An RFC is preferred to a
 * draft, because the entry of an RFC may also name the draft that it came from.
 */
function workOf(element: Element): string | undefined {
  const { name, value = "", anchor = "", target = "" } = element.attributes;
  if (element.name === "seriesInfo") return citedDocumentIn(name === "RFC" ? `RFC${value}` : value);
  const own = element.name.startsWith("reference") ? [anchor, target].map(citedDocumentIn) : [];
  const works = [...element.children.map(workOf), ...own].filter(Boolean);
  return works.find((work) => work !== DRAFT) ?? works[0];
}
