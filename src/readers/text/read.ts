import { lastAtOrBefore, lazy } from "../../source/collections.js";
import { type SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Block, type Paragraph, type Parts, rfcNameIn, type Section } from "../document.js";
import { unfold } from "../unwrap.js";
import { joinPages } from "./pages.js";
import { runsOf } from "./runs.js";
import { sectionsOf } from "./sections.js";
import { uncover } from "./uncover.js";

export function readText(file: SourceFile): Parts {
  return new PrintedText(file);
}

/** Most RFCs have no grammar, so each part is worked out only when it is asked for. */
class PrintedText implements Parts {
  readonly source: MappedText;
  readonly blocks: readonly Block[];
  readonly directives = [];
  readonly references = lazy(() => referencesOf(this.source.text, this.sections));
  readonly paragraphs = lazy(() => paragraphsOf(this.source.text, this.blocks));
  readonly notices = lazy(() => noticesIn(this.source.text));
  private readonly outline: () => readonly Section[];

  constructor(readonly file: SourceFile) {
    const { source, breaks } = joinPages(uncover(MappedText.of(file)));
    this.source = source;
    this.outline = lazy(() => sectionsOf(source.text, breaks));
    this.blocks = runsOf(source.text, breaks).map(({ at, end }) => new PrintedBlock(this, at, end));
  }

  get sections(): readonly Section[] {
    return this.outline();
  }

  mentions(): [] {
    return [];
  }
}

class PrintedBlock implements Block {
  readonly type = "";
  readonly width = 72;
  readonly anchorAt: number;
  private unfolded: MappedText | undefined;

  constructor(
    private readonly document: PrintedText,
    readonly at: number,
    readonly end: number,
  ) {
    this.anchorAt = at;
  }

  get title(): string | undefined {
    CAPTION_BELOW.lastIndex = this.end;
    return CAPTION_BELOW.exec(this.document.source.text)?.[1];
  }

  get section(): Section | undefined {
    const { sections } = this.document;
    return sections[lastAtOrBefore(sections, this.at, ({ at }) => at)];
  }

  content(): MappedText {
    if (this.unfolded) return this.unfolded;
    const notices = this.document.notices();
    const notice = notices[lastAtOrBefore(notices, this.at, ({ index }) => index)]?.[1];
    const lines = this.document.source.slice(this.at, this.end);
    return (this.unfolded = notice ? unfold(lines, notice) : lines);
  }
}

function noticesIn(text: string): RegExpExecArray[] {
  return text.includes("8792")
    ? [...text.matchAll(/NOTE: '(\\\\?)' line wrapping per RFC 8792/g)]
    : [];
}

const CAPTION_BELOW = /\s*Figure [\dA-Z][.\d]*: +(.*(?:\n +\S.*)?)/y;

function paragraphsOf(text: string, blocks: readonly Block[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  const gap = /\n[ \t]*\n\s*/g;
  let at = 0;
  for (const block of [...blocks, { at: text.length, end: 0 }]) {
    while (at < block.at) {
      gap.lastIndex = at;
      const end = Math.min(gap.exec(text)?.index ?? Infinity, block.at);
      if (end > at) paragraphs.push({ at, text: text.slice(at, end) });
      at = end < block.at ? gap.lastIndex : end;
    }
    at = block.end;
  }
  return paragraphs;
}

/** An entry is a label that starts a paragraph. Its own number is the last outside its title. */
function referencesOf(text: string, sections: readonly Section[]): Map<string, string | undefined> {
  const references = new Map<string, string | undefined>();
  const start =
    sections.find(({ title }) => /references|bibliography/i.test(title))?.at ??
    text.search(/\n(References|REFERENCES) *\n/);
  if (start < 0) return references;
  for (const [, label, entry] of text
    .slice(start)
    .matchAll(/^ {0,5}\[([^\]\s]+(?: \w+)?)\](\s(?:.|\n(?! {0,5}\[|\s*\n))*)/gm)) {
    const name =
      rfcNameIn(label!) ?? rfcNameIn(entry!.replace(/"[^"]*"/g, "").replace(/\s+/g, " "));
    if (!references.has(label!)) references.set(label!, name);
  }
  return references;
}
