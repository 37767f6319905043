// The Document model that the readers of all formats produce, and small functions that work on it.

import type { Edit } from "../source/edit.js";
import { phrases } from "../source/english.js";
import type { SourceFile, Span } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { MappedText } from "../source/mapped.js";
import type { Format } from "./format.js";

/** The number of columns that xml2rfc allows for source code. */
export const RFC_WIDTH = 69;

/**
 * The number of columns available to a block inside `depth` lists or quotations. xml2rfc indents
 * source code by three columns, and by three more at each level. It shifts artwork left to make it
 * fit, so artwork can use the whole line.
 */
export function widthFor(element: string, depth: number): number {
  return element === "sourcecode" ? Math.max(RFC_WIDTH - 3 * depth, 30) : RFC_WIDTH + 3;
}

export interface Document extends DocumentParts {
  readonly format: Format;
}

/** What every reader returns. Each `at` and `end` is an offset into `source`. */
export interface DocumentParts {
  readonly file: SourceFile;
  readonly markupWriter?: MarkupWriter;
  /** The text of the file, with its includes expanded. */
  readonly source: MappedText;
  readonly blocks: readonly Block[];
  readonly directives: readonly Directive[];
  /** Whether it is the output of xml2rfc: HTML, or XML that was prepared for publication. */
  readonly madeByXml2rfc?: boolean;
  sections(): readonly Section[];
  appendixPlace?(): AppendixPlace | undefined;
  /** Maps each citation label to the result of `citedDocumentIn` for its bibliography entry. */
  references(): ReadonlyMap<string, string | undefined>;
  paragraphs(): readonly Paragraph[];
  mentions(kind: Mention["kind"]): readonly Mention[];
}

/** Where a new appendix belongs, and whether the back matter has begun by then. */
export interface AppendixPlace {
  readonly at: number;
  readonly end: number;
  readonly inBack: boolean;
}

/** A document, with the problems found while reading it and the other files that it includes. */
export interface ReadResult {
  readonly document: Document;
  readonly findings: readonly Finding[];
  /** Real paths of the files that the reader asked for, including those it could not read. */
  readonly included: readonly string[];
  /** Real paths of the folders in which a new file could change the result. */
  readonly searched: readonly string[];
  /**
   * The failed includes in blocks of the given non-ABNF type. Such blocks are read lazily, so call
   * their `content()` first.
   */
  readonly unread: (type: string) => readonly Finding[];
}

export interface Section {
  readonly title: string;
  readonly anchor?: string | undefined;
  readonly parent: Section | undefined;
  readonly appendix: boolean;
  readonly unnumbered: boolean;
  /** The section number, if it is written in the document. */
  readonly number?: string | undefined;
  readonly at: number;
  /** The end of its heading. */
  readonly bodyAt: number;
  /** The end of its own content, before any subsection. */
  readonly end: number;
}

export interface Block {
  /** The language, as the author wrote it. Empty for an untagged block. */
  readonly type: string;
  readonly name?: string | undefined;
  /** The anchor of the block or its figure, if it is kept in the published document. */
  readonly anchor?: string | undefined;
  /** The caption. */
  readonly title?: string | undefined;
  readonly section: Section | undefined;
  readonly at: number;
  readonly end: number;
  /**
   * Where to insert anchors for individual rules, before the block. In RFC XML, which has no such
   * anchors, it is the offset after the name in the start tag of the figure or block.
   */
  readonly anchorAt: number;
  /**
   * Returns the edit that adds an anchor to the block itself. Absent if the markup cannot have one.
   */
  readonly addAnchor?: ((anchor: string) => Edit) | undefined;
  /** The number of columns available to the block in the text form of an RFC. */
  readonly width: number;
  /** Its fence is never closed, so any text added after it would become part of the block. */
  readonly unclosed?: boolean;
  /** Set if the format's own converter would not read this as a block. The finding says why. */
  readonly fault?: Finding | undefined;
  /** It is published only under some condition, which is not evaluated. */
  readonly conditional?: boolean;
  /** It is published as a railroad diagram, not as text. */
  readonly isDiagram?: boolean | undefined;
  content(): MappedText;
}

export const blockDirectives = ["ignore", "allow", "collected", "example", "counterexample"];
export const documentDirectives = ["import", "external", "start", "examples", "disable"];

export interface Directive {
  readonly name: string;
  readonly words: readonly string[];
  readonly at: number;
  readonly span: Span;
}

/** Prose without markup, with each citation written as `[LABEL]`. It may contain line breaks. */
export interface Paragraph {
  readonly at: number;
  readonly text: string;
}

/**
 * A possible rule name in prose. The kinds are: a `<named>` element, a code span, a link written by
 * the `link` command, any word, and a word in angle brackets (which in Markdown looks like a tag).
 */
export interface Mention {
  readonly kind: "named" | "code" | "link" | "word" | "bracketed";
  readonly name: string;
  readonly nameAt: number;
  /** The range to replace in order to link it, or to unlink it. */
  readonly at: number;
  readonly end: number;
  readonly target?: string;
  /** It is not formatted as code. */
  readonly isPlainText?: boolean;
  /** It is in a Markdown document, but inside an XML element whose content is not Markdown. */
  readonly isInRawXml?: boolean;
}

/** How to write markup in a document's format. A marked-up format without one is read-only. */
export interface MarkupWriter {
  /** The markup of an ABNF block. `name` is empty if the block has no name. */
  block(name: string, text: string): string;
  appendix(appendix: NewAppendix): string;
  /** The markup that opens and closes the back matter. */
  readonly back: readonly [string, string];
  /** The separator between two blocks: a line break or an empty line. */
  readonly gap: "\n" | "\n\n";
  /** Writes a mention as a link or, if there is no target, as the unlinked name. */
  mention(mention: Mention, target: string | undefined): string;
  /** Any link would change the published text, so mentions stay unlinked. */
  readonly cannotLink?: boolean;
  /** Writes the anchors that go before a block, one for each rule. RFC XML has no such markup. */
  anchors?(targets: readonly string[]): string;
  /** Whether anchors need an empty line above them. */
  readonly anchorsNeedEmptyLine?: boolean;
  /** A line below a block that links to the rules which it uses. */
  uses?(links: readonly string[]): string;
}

export interface NewAppendix {
  readonly title: string;
  readonly anchor: string | undefined;
  readonly introduction: string;
  /** The markup of each block. */
  readonly blocks: readonly string[];
  /** The white space before the section's tag, and what each level of nesting adds to it. */
  readonly indent: string;
  readonly step: string;
}

export function isAbnfType(type: string): boolean {
  return /^abnf\d*$/i.test(type);
}

/** A section and the sections that contain it, innermost first. */
export function ancestry(section: Section | undefined): Section[] {
  const sections = [];
  for (let current = section; current; current = current.parent) sections.push(current);
  return sections;
}

/** A directive in any format's comment syntax. Matches "; rfc-abnf: ignore". */
const DIRECTIVE_COMMENT = /^\s*(?:<!--|;+|\{::comment\}|\.\.|\/\/)\s*rfc-abnf:(?<body>[^]*)/;

/** The directive in a comment, as a list of zero or one. `at` and `end` span the whole comment. */
export function directiveIn(source: MappedText, at: number, end: number): Directive[] {
  const text = DIRECTIVE_COMMENT.exec(source.text.slice(at, end))?.groups?.body;
  if (text === undefined) return [];
  const parts = text.replace(/(-->|\{:\/\w*\})\s*$/, "").matchAll(/"([^"]*)"|[^\s,]+/g);
  const [name = "", ...words] = Array.from(parts, (match) => match[1] ?? match[0]);
  return [{ name, words, at, span: source.span(at, end) }];
}

/** Returns "rfc9110" for text that contains "RFC 9110" or "RFC9110", such as a URL. */
export function rfcNameIn(text: string): string | undefined {
  const number = /(?<![a-z])rfc[ .-]?0*(\d{1,5})(?!\d)/i.exec(text)?.[1];
  return number && `rfc${number}`;
}

export const DRAFT = "draft";

/** An RFC's name, `DRAFT` for any Internet-Draft, and undefined for other works. */
export function citedDocumentIn(text: string): string | undefined {
  return /\bI-D\.|\bdraft-[a-z\d]+-/i.test(text) ? DRAFT : rfcNameIn(text);
}

/**
 * Joins the lines of a paragraph. A name that was wrapped at a hyphen is joined without a space.
 */
export function onOneLine(text: string): string {
  return text
    .replace(/-\n */g, "-")
    .replace(/\s\s+|\n/g, " ")
    .trim();
}

/** Whether a section's `numbered` attribute turns numbering off. RFC XML v2 uses "no" for this. */
export function isUnnumbered(numbered: string | undefined): boolean {
  return numbered === "false" || numbered === "no";
}

/** Whether a title is that of a change log, which the RFC Editor will remove. */
export function isChangeLog(title: string): boolean {
  return phrases.changeLogTitle.pattern.test(title);
}

/**
 * Whether the text of the document's blocks can be edited. Marked-up formats need a `MarkupWriter`.
 */
export function isEditable({ format, markupWriter }: Document): boolean {
  return format.layout !== "marked" || markupWriter !== undefined;
}
