import { isFunctionWord } from "../abnf/sentences.js";
import { sentenceBefore, sentencesOf } from "../judge/context.js";
import { type Block, type Document, onOneLine, type Section } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { lineEnd, widthOf } from "../source/file.js";
import { MappedText } from "../source/mapped.js";

/** Text that is set apart from the prose and is not grammar: a block, or such lines on a printed page. */
export interface Display {
  readonly text: MappedText;
  readonly lines: readonly DisplayLine[];
  readonly section: Section | undefined;
  /** What is said of it: the sentence before it, and its caption. */
  readonly about: () => string;
}

/** A line that is not empty, without the space around it. */
export interface DisplayLine {
  readonly text: string;
  readonly at: number;
  readonly indent: number;
}

/** Blocks in these languages hold a protocol's text only as data, in their own quoting. */
const OTHER_LANGUAGE =
  /^(xml|html|json\w*|yaml|yang\w*|cddl|cbor\S*|asn\.?1|c|c\+\+|java\w*|js|python|go|rust|\w*sh|mib|xdr|rnc|pseudo\w*|\w*svg|\w*bnf\d*)$/i;

/** `taken` are the blocks that are grammar, or that a directive or a setting speaks for. */
export function displaysIn(document: Document, taken: ReadonlySet<Block>): Display[] {
  if (document.format.layout === "printed") {
    return printedDisplays(document, taken).filter(
      ({ section }) => !phrases.peopleTitle.pattern.test(section?.title ?? ""),
    );
  }
  return document.blocks
    .filter((block) => !taken.has(block) && !OTHER_LANGUAGE.test(block.type))
    .map((block) => ({
      text: block.content(),
      lines: linesIn(block.content().text, 0),
      section: block.section,
      about: () => `${sentenceBefore({ document, block })} ${block.title ?? ""}`,
    }));
}

function linesIn(text: string, offset: number): DisplayLine[] {
  const lines: DisplayLine[] = [];
  let at = offset;
  for (const whole of text.split("\n")) {
    const margin = whole.search(/\S/);
    if (margin >= 0) {
      lines.push({ text: whole.trim(), at: at + margin, indent: widthOf(whole.slice(0, margin)) });
    }
    at += whole.length + 1;
  }
  return lines;
}

/** A line that may start a bound example: a field, an assignment, or what a client or a server says. */
const BINDABLE = /[:;=](?<=^ +\w[\w>-]*.)|[<>]{2}(?<=^ +..)/m;

/** A paragraph that is not prose, or the lines of one that follow a colon and are indented further. */
function printedDisplays({ source, sections }: Document, taken: ReadonlySet<Block>): Display[] {
  const grammar = [...taken].sort((a, b) => a.at - b.at);
  const displays: Display[] = [];
  let [lead, announces] = ["", false];
  const follow = (text: string) => {
    lead = text;
    announces = text.trimEnd().endsWith(":") && /example|valid|legal/i.test(text.slice(-300));
  };
  for (const { 0: paragraph, index } of source.text.matchAll(
    /(?:^[^\S\n\r\u2028\u2029]*\S.*\n?)+/gm,
  )) {
    const block = grammar[lastAtOrBefore(grammar, index + paragraph.length - 1, ({ at }) => at)];
    if (block && block.end > index) continue;
    // Most paragraphs are prose, and are needed only if an example follows.
    if (!announces && !BINDABLE.test(paragraph)) {
      if (/[.:]\s*$/.test(paragraph.slice(-20))) follow(paragraph);
      continue;
    }
    const first = linesIn(paragraph.slice(0, lineEnd(paragraph, 0)), index)[0]!;
    const isLead =
      first.indent === 0 || isProse(first.text) || /^(Example\S*|\w+ [^:]*):$/i.test(first.text);
    const all = isLead && !/:\s*\n./.test(paragraph) ? [] : linesIn(paragraph, index);
    const start = isLead
      ? all.findIndex((line, at) => line.indent > first.indent && all[at - 1]!.text.endsWith(":"))
      : 0;
    if (isLead) follow(paragraph.slice(0, start < 0 ? undefined : all[start]!.at - index));
    if (start < 0) continue;
    const before = lead;
    displays.push({
      text: source,
      lines: all.slice(start),
      section: sections[lastAtOrBefore(sections, index, ({ at }) => at)],
      about: () => sentencesOf(onOneLine(before)).slice(-2).join(" "),
    });
  }
  return displays;
}

/** Whether a line reads as a sentence, apart from what it quotes or has in brackets. */
export function isProse(line: string): boolean {
  const words = line.replace(/"[^"]*"?|\([^)]*\)?/g, "").match(/(?<!\S)[A-Za-z]+(?=[.,:]?( |$))/g);
  return (
    words !== null &&
    words.length >= 4 &&
    words.some((word) => word !== "a" && isFunctionWord(word))
  );
}
