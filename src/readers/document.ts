import type { Edit } from "../source/edit.js";
import { phrases } from "../source/english.js";
import type { SourceFile, Span } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { MappedText } from "../source/mapped.js";
import type { Format } from "./format.js";

/** The columns that xml2rfc leaves for source code. */
export const RFC_WIDTH = 69;

/** xml2rfc indents source code by three, and by three more in each list or quotation. It shifts artwork left to fit. */
export function widthFor(element: string, depth: number): number {
  return element === "sourcecode" ? Math.max(RFC_WIDTH - 3 * depth, 30) : RFC_WIDTH + 3;
}

export interface Document extends DocumentParts {
  readonly format: Format;
}

/** What every reader gives. Each `at` and `end` is an offset into `source`. */
export interface DocumentParts {
  readonly file: SourceFile;
  readonly spelling?: Spelling;
  /** The file with its includes in place. */
  readonly source: MappedText;
  readonly sections: readonly Section[];
  readonly blocks: readonly Block[];
  readonly directives: readonly Directive[];
  /** It is the output of xml2rfc: HTML, or XML that is prepped for publication. */
  readonly madeByXml2rfc?: boolean;
  /** Where a new appendix belongs, and whether the back matter has begun by then. */
  readonly appendixPlace?: { readonly at: number; readonly end: number; readonly inBack: boolean };
  /** Each citation label, with what `workNamedIn` makes of its entry. */
  references(): ReadonlyMap<string, string | undefined>;
  paragraphs(): readonly Paragraph[];
  mentions(kind: Mention["kind"]): readonly Mention[];
}

/** A document, with what went wrong in reading it and the other files that it asked for. */
export interface ReadResult {
  readonly document: Document;
  readonly findings: readonly Finding[];
  /** Real paths. */
  readonly included: readonly string[];
  /** Real paths of the folders in which a new file could change the result. */
  readonly searched: readonly string[];
  /** The includes that failed in the blocks of another language whose content has been asked for. */
  readonly unread: (type: string) => readonly Finding[];
}

export interface Section {
  readonly title: string;
  readonly anchor?: string | undefined;
  readonly parent: Section | undefined;
  readonly appendix: boolean;
  readonly unnumbered: boolean;
  /** Where the document spells its number out. */
  readonly number?: string | undefined;
  readonly at: number;
  /** The end of its heading. */
  readonly bodyAt: number;
  /** The end of its own content, before any subsection. */
  readonly end: number;
}

export interface Block {
  /** The language, as the author spelt it. Empty for an untagged block. */
  readonly type: string;
  readonly name?: string | undefined;
  /** An anchor on the block or its figure that reaches the published document. */
  readonly anchor?: string | undefined;
  /** The caption. */
  readonly title?: string | undefined;
  readonly section: Section | undefined;
  readonly at: number;
  readonly end: number;
  /** Where anchors go that stand before the block, one for each rule. */
  readonly anchorAt: number;
  /** The edit that puts an anchor on the block itself. Absent if the markup has no place for one. */
  readonly addAnchor?: ((anchor: string) => Edit) | undefined;
  /** The columns that the text form of an RFC has for it. */
  readonly width: number;
  /** Its fence is never closed, so it takes in whatever is written after it. */
  readonly unclosed?: boolean;
  /** What the format's own converter would make of it, if that is not a block. */
  readonly fault?: Finding | undefined;
  /** It is published only under some condition, which is not evaluated. */
  readonly conditional?: boolean;
  /** Only a drawing of it is published. */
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

/** Prose without markup, in which a citation reads `[LABEL]`. It may keep its line breaks. */
export interface Paragraph {
  readonly at: number;
  readonly text: string;
}

/**
 * What may name a rule in prose: `<named>`, a code span, a link that `link` wrote, any word, or a
 * word in angle brackets, which in Markdown looks like a tag.
 */
export interface Mention {
  readonly kind: "named" | "code" | "link" | "word" | "bracketed";
  readonly name: string;
  readonly nameAt: number;
  /** The range to replace in order to link it, or to unlink it. */
  readonly at: number;
  readonly end: number;
  readonly target?: string;
  /** It is not set as code. */
  readonly plain?: boolean;
}

/** How to write into a document. A reader that gives none makes its format read-only. */
export interface Spelling {
  /** `name` is empty for none. */
  block(name: string, text: string): string;
  appendix(appendix: NewAppendix): string;
  /** What opens and closes the back matter. */
  readonly back: readonly [string, string];
  /** What stands between two blocks: a line end, or an empty line. */
  readonly gap: "\n" | "\n\n";
  /** A mention as a link or, with no target, as the plain name. */
  mention(mention: Mention, target: string | undefined): string;
  /** Any link would change the published text, so mentions stay unlinked. */
  readonly cannotLink?: boolean;
  /** Anchors that stand before a block, one for each rule. RFC XML has no such markup. */
  anchors?(targets: readonly string[]): string;
  /** Whether anchors need an empty line above them. */
  readonly anchorsStandApart?: boolean;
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

/** A section and those that hold it, innermost first. */
export function ancestry(section: Section | undefined): Section[] {
  const sections = [];
  for (let at = section; at; at = at.parent) sections.push(at);
  return sections;
}

/** The directive that a comment holds, if any. `at` and `end` take in the whole comment. */
export function directiveIn(source: MappedText, at: number, end: number): Directive[] {
  const text = /^\s*(?:<!--|;+|\{::comment\}|\.\.|\/\/)\s*rfc-abnf:([^]*)/.exec(
    source.text.slice(at, end),
  )?.[1];
  if (text === undefined) return [];
  const parts = text.replace(/(-->|\{:\/\w*\})\s*$/, "").matchAll(/"([^"]*)"|[^\s,]+/g);
  const [name = "", ...words] = Array.from(parts, (match) => match[1] ?? match[0]);
  return [{ name, words, at, span: source.span(at, end) }];
}

/** "rfc9110" for "RFC 9110", "RFC9110" or an address that ends so. */
export function rfcNameIn(text: string): string | undefined {
  const number = /(?<![a-z])rfc[ .-]?0*(\d{1,5})(?!\d)/i.exec(text)?.[1];
  return number && `rfc${number}`;
}

export const DRAFT = "draft";

/** An RFC's name, `DRAFT` for any Internet-Draft, and undefined for other works. */
export function workNamedIn(text: string): string | undefined {
  return /\bI-D\.|\bdraft-[a-z\d]+-/i.test(text) ? DRAFT : rfcNameIn(text);
}

/** A paragraph's text on one line. A name that was broken at its hyphen is made whole. */
export function onOneLine(text: string): string {
  return text
    .replace(/-\n */g, "-")
    .replace(/\s\s+|\n/g, " ")
    .trim();
}

/** Whether the value of a section's `numbered` attribute turns its number off. v2 says "no". */
export function isUnnumbered(numbered: string | undefined): boolean {
  return numbered === "false" || numbered === "no";
}

/** Whether a title is that of a change log, which the RFC Editor will remove. */
export function isChangeLog(title: string): boolean {
  return phrases.changeLogTitle.pattern.test(title);
}

/** Whether the text of its blocks can be changed. Markup needs a spelling for that. */
export function isEditable({ format, spelling }: Document): boolean {
  return format.layout !== "marked" || spelling !== undefined;
}
