// Finds the displays of a document: the places that may contain examples, such as an `<artwork>`
// with a protocol exchange, or the indented lines after "For example:" on a printed page.

import { isFunctionWord } from "../abnf/sentences.js";
import { sentenceBefore, sentencesOf } from "../judge/context.js";
import { type Block, type Document, onOneLine, type Section } from "../readers/document.js";
import { sectionAround } from "../readers/sections.js";
import { lastAtOrBefore } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { lineEnd, widthOf } from "../source/file.js";
import { MappedText } from "../source/mapped.js";

/**
 * Text that is separate from the prose and is not grammar: a block, or similar lines on a printed
 * page.
 */
export interface Display {
  readonly text: MappedText;
  readonly lines: readonly DisplayLine[];
  readonly section: Section | undefined;
  /** The text that describes it: the sentence before it, and its caption. */
  readonly about: () => string;
}

/** A non-empty line, without leading and trailing whitespace. */
export interface DisplayLine {
  readonly text: string;
  readonly at: number;
  readonly indent: number;
}

/**
 * Block types that are not searched for examples, such as "json". They contain protocol text only
 * as data, with their own quoting and escapes.
 */
const OTHER_LANGUAGE = new RegExp(
  `^(${[
    /xml|html|json\w*|yaml|yang\w*|cddl|cbor\S*|asn\.?1/.source,
    /c|c\+\+|java\w*|js|python|go|rust|\w*sh/.source,
    /mib|xdr|rnc|pseudo\w*|\w*svg|\w*bnf\d*/.source,
  ].join("|")})$`,
  "i",
);

/** `blocksToSkip` are grammar, and blocks that a directive or a setting applies to. */
export function displaysIn(document: Document, blocksToSkip: ReadonlySet<Block>): Display[] {
  if (document.format.layout === "printed") {
    return printedDisplays(document, blocksToSkip).filter(
      ({ section }) => !phrases.peopleTitle.pattern.test(section?.title ?? ""),
    );
  }
  return document.blocks
    .filter((block) => !blocksToSkip.has(block) && !OTHER_LANGUAGE.test(block.type))
    .map((block) => displayOfBlock(document, block));
}

/** The blocks of JSON and YAML. `displaysIn` leaves them out, but their strings may be examples. */
export function dataDisplaysIn(document: Document, blocksToSkip: ReadonlySet<Block>): Display[] {
  return document.blocks
    .filter((block) => !blocksToSkip.has(block) && /^(json\w*|yaml)$/i.test(block.type))
    .map((block) => displayOfBlock(document, block));
}

function displayOfBlock(document: Document, block: Block): Display {
  return {
    text: block.content(),
    lines: linesIn(block.content().text, 0),
    section: block.section,
    about: () => `${sentenceBefore({ document, block })} ${block.title ?? ""}`,
  };
}

function linesIn(text: string, offset: number): DisplayLine[] {
  const lines: DisplayLine[] = [];
  let at = offset;
  for (const line of text.split("\n")) {
    const margin = line.search(/\S/);
    if (margin >= 0) {
      lines.push({ text: line.trim(), at: at + margin, indent: widthOf(line.slice(0, margin)) });
    }
    at += line.length + 1;
  }
  return lines;
}

/**
 * A line that may start an example whose rule can be guessed: an indented field ("Retry: 5"),
 * assignment ("a=1"), or client or server message ("C: HELO", ">> HELO").
 */
const POSSIBLE_EXAMPLE_LINE = /[:;=](?<=^ +\w[\w>-]*.)|[<>]{2}(?<=^ +..)/m;

/** A run of non-empty lines. */
const PRINTED_PARAGRAPH = /(?:^[^\S\n\r\u2028\u2029]*\S.*\n?)+/gm;

/**
 * On a printed page, a display is a paragraph that is not prose, or the lines of a prose paragraph
 * that follow a colon and are indented further.
 */
function printedDisplays(document: Document, blocksToSkip: ReadonlySet<Block>): Display[] {
  const { source } = document;
  const grammar = [...blocksToSkip].sort((a, b) => a.at - b.at);
  const displays: Display[] = [];
  let [introduction, announcesExample] = ["", false];
  const setIntroduction = (text: string) => {
    introduction = text;
    announcesExample =
      text.trimEnd().endsWith(":") && phrases.announcesExamples.pattern.test(text.slice(-300));
  };
  for (const { 0: paragraph, index } of source.text.matchAll(PRINTED_PARAGRAPH)) {
    const block = grammar[lastAtOrBefore(grammar, index + paragraph.length - 1, ({ at }) => at)];
    if (block && block.end > index) continue;
    // Most paragraphs are prose, and are needed only if an example follows.
    if (!announcesExample && !POSSIBLE_EXAMPLE_LINE.test(paragraph)) {
      if (/[.:]\s*$/.test(paragraph.slice(-20))) setIntroduction(paragraph);
      continue;
    }
    const first = linesIn(paragraph.slice(0, lineEnd(paragraph, 0)), index)[0]!;
    const isIntroduction =
      first.indent === 0 ||
      isProse(first.text) ||
      phrases.introductoryLine.pattern.test(first.text);
    const all = isIntroduction && !/:\s*\n./.test(paragraph) ? [] : linesIn(paragraph, index);
    const start = isIntroduction
      ? all.findIndex((line, at) => line.indent > first.indent && all[at - 1]!.text.endsWith(":"))
      : 0;
    if (isIntroduction) {
      setIntroduction(paragraph.slice(0, start < 0 ? undefined : all[start]!.at - index));
    }
    if (start < 0) continue;
    const before = introduction;
    const section = sectionAround(document.sections(), index);
    displays.push({
      text: source,
      // After a page break, the next heading may follow with no empty line.
      lines: all.slice(start).filter(({ at }) => at < (section?.end ?? Infinity)),
      section,
      about: () => sentencesOf(onOneLine(before)).slice(-2).join(" "),
    });
  }
  return displays;
}

/** Whether a line looks like a sentence, ignoring text in quotes and parentheses. */
export function isProse(line: string): boolean {
  const words = line.replace(/"[^"]*"?|\([^)]*\)?/g, "").match(/(?<!\S)[A-Za-z]+(?=[.,:]?( |$))/g);
  return (
    words !== null &&
    words.length >= 4 &&
    words.some((word) => word !== "a" && isFunctionWord(word))
  );
}
