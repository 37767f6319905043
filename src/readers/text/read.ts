import { lastAtOrBefore, lazy } from "../../source/collections.js";
import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import {
  type Block,
  onOneLine,
  type Paragraph,
  type DocumentParts,
  RFC_WIDTH,
  type Section,
  citedDocumentIn,
} from "../document.js";
import { sectionAround } from "../sections.js";
import { unfold } from "../unwrap.js";
import { joinPages } from "./pages.js";
import { ruleRunsOf } from "./runs.js";
import { sectionsOf } from "./sections.js";
import { blankLinePrefixes } from "./line-prefixes.js";

export function readText(file: SourceFile): DocumentParts {
  const { source, pageBreaks } = joinPages(blankLinePrefixes(MappedText.of(file)));
  return readPlainText(file, source, pageBreaks, []);
}

/**
 * `marked` lists the blocks already identified by markup. Other blocks are found by their layout.
 */
export function readPlainText(
  file: SourceFile,
  source: MappedText,
  pageBreaks: ReturnType<typeof joinPages>["pageBreaks"],
  marked: readonly Pick<Block, "type" | "at" | "end" | "content">[],
): DocumentParts {
  const { text } = source;
  const unmarked = ruleRunsOf(text, pageBreaks).filter(
    (run) => !marked.some(({ at, end }) => at < run.end && run.at < end),
  );
  const runs = [...unmarked, ...marked].sort((a, b) => a.at - b.at);
  // Most plain text has no grammar, and then nothing asks for its sections.
  const sections = lazy(() => sectionsOf(text, pageBreaks));
  const notices = lazy(() => [...text.matchAll(PRINTED_FOLDING_NOTICE)]);
  const contentOf = (at: number, end: number) => {
    const content = source.slice(at, end);
    if (!content.text.includes("\\\n")) return content;
    const backslashes = notices()[lastAtOrBefore(notices(), at, ({ index }) => index)]?.[1];
    return backslashes ? unfold(content, backslashes) : content;
  };
  const blocks = runs.map((run): Block => {
    const { at, end } = run;
    CAPTION_BELOW.lastIndex = end;
    return {
      type: "type" in run ? run.type : "",
      title: CAPTION_BELOW.exec(text)?.[1],
      get section() {
        return sectionAround(sections(), at);
      },
      at,
      end,
      anchorAt: at,
      width: RFC_WIDTH + 3,
      content: "content" in run ? run.content : lazy(() => contentOf(at, end)),
    };
  });
  return {
    file,
    source,
    sections,
    blocks,
    directives: [],
    references: lazy(() => bibliographyOf(text, sections())),
    paragraphs: lazy(() => textParagraphsOf(text, blocks)),
    mentions: () => [],
  };
}

/** The notice above lines that are folded as in RFC 8792. Captures its one or two backslashes. */
const PRINTED_FOLDING_NOTICE = /NOTE: '(\\\\?)' line wrapping per RFC 8792/g;

/** Matches "Figure 1: Collected ABNF". Captures the title, which may have a second line. */
const CAPTION_BELOW = /\s*Figure [\dA-Z][.\d]*: +(.*(?:\n +\S.*)?)/y;

function textParagraphsOf(text: string, blocks: readonly Block[]): Paragraph[] {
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

/** Matches `[HTTP] Fielding, R., ...` up to an empty line or the next label. */
const BIBLIOGRAPHY_ENTRY =
  /^ {0,5}\[(?<label>[^\]\s]+(?: \w+)?)\](?<entry>\s(?:.|\n(?! {0,5}\[|\s*\n))*)/gm;

/**
 * Maps each label in the references section to the work that it cites. The work is taken from the
 * label if possible, and otherwise from the entry without its quoted title, which may name other
 * RFCs.
 */
function bibliographyOf(
  text: string,
  sections: readonly Section[],
): Map<string, string | undefined> {
  const references = new Map<string, string | undefined>();
  const start =
    sections.find(({ title }) => /references|bibliography/i.test(title))?.at ??
    text.search(/\n(References|REFERENCES) *\n/);
  if (start < 0) return references;
  for (const { groups } of text.slice(start).matchAll(BIBLIOGRAPHY_ENTRY)) {
    const { label = "", entry = "" } = groups ?? {};
    const name =
      citedDocumentIn(label) ?? citedDocumentIn(onOneLine(entry.replace(/"[^"]*"/g, "")));
    if (!references.has(label)) references.set(label, name);
  }
  return references;
}
