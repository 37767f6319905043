import { lastAtOrBefore, lazy } from "../../source/collections.js";
import { lineEnd, lineStart, type SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Block, type Paragraph, type Parts, rfcNameIn, type Section } from "../document.js";
import { unfold, withoutMarkers } from "../unwrap.js";
import { joinPages } from "./pages.js";
import { runsOf } from "./runs.js";
import { sectionsOf } from "./sections.js";

export function readText(file: SourceFile): Parts {
  const pages = joinPages(uncover(MappedText.of(file)));
  const { source, breaks } = pages;
  const { text } = source;
  const sections = lazy(() => sectionsOf(text, breaks));
  const notices = text.includes("per RFC 8792")
    ? [...text.matchAll(/NOTE: '(\\\\?)' line wrapping per RFC 8792/g)]
    : [];
  const blocks = runsOf(text, breaks).map(({ at, end }): Block => {
    const notice = notices[lastAtOrBefore(notices, at, ({ index }) => index)]?.[1];
    const content = lazy(() =>
      notice ? unfold(source.slice(at, end), notice) : source.slice(at, end),
    );

    CAPTION_BELOW.lastIndex = end;
    const title = CAPTION_BELOW.exec(text)?.[1];
    return {
      type: "",
      title,
      at,
      end,
      anchorAt: at,
      width: 72,
      content,
      get section() {
        return sections()[lastAtOrBefore(sections(), at, (candidate) => candidate.at)];
      },
    };
  });
  return {
    file,

    source,
    // Most RFCs have no grammar, and are never asked for these.
    get sections() {
      return sections();
    },
    blocks,
    directives: [],
    references: lazy(() => referencesOf(text, sections())),
    paragraphs: lazy(() => paragraphsOf(text, blocks)),
    mentions: () => [],
  };
}

const CAPTION_BELOW = /\s*Figure [\dA-Z][.\d]*: +(.*(?:\n +\S.*)?)/y;

/** The label of a template's field, or a bullet, where a rule follows it on the same line. */
const LABELS = [
  /(?:Syntax|ABNF|Grammar|Format)(?<=\n +\w+)\b[^:\n]{0,20}:(?= +[A-Za-z][\w-]* +=)/g,
  / [o*] {2}(?<=\n +. {2})(?=[A-Za-z][\w-]* +=)/g,
];

/** The text form of a quotation. A table has more than one bar on a line. */
const QUOTATION = / \|(?<=\n +\|)(?: {2}[^|\n]*)?\n(?: +\|(?: {2}[^|\n]*)?\n)*/g;

/** Blanks out what can stand before a rule on its line. */
function uncover(whole: MappedText): MappedText {
  const blank = ([mark]: RegExpExecArray) => " ".repeat(mark.length);
  const unmarked = withoutMarkers(whole);
  if (!hasCoveredRule(unmarked.text)) return unmarked;
  const text = LABELS.reduce((current, label) => current.replace(label, blank), unmarked);
  return text.replace(QUOTATION, ({ 0: lines, index }) =>
    /\| +[A-Za-z][\w-]* +=/.test(lines)
      ? text.slice(index, index + lines.length).replace(/\|/g, blank)
      : undefined,
  );
}

/** Going from one "=" to the next is several times as quick as a search for what may stand before it. */
function hasCoveredRule(text: string): boolean {
  for (let at = text.indexOf("="); at >= 0; at = text.indexOf("=", lineEnd(text, at))) {
    const line = text[at - 1] === " " && text.slice(lineStart(text, at), at);
    if (line && /^ +(\||[o*] {2}|Syntax|ABNF|Grammar|Format)/.test(line)) return true;
  }
  return false;
}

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
