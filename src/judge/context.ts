import { isOnlyComments } from "../abnf/tokens.js";
import { ancestry, type Block, onOneLine, type Section } from "../readers/document.js";
import { cached, lastAtOrBefore } from "../source/collections.js";
import { lineEnd, lineStart } from "../source/file.js";
import type { Fragment, ParsedBlock, LocatedDefinition } from "../readers/fragment.js";

/** Markup as running text, near enough for a search. A cross-reference becomes its label. */
export function withoutMarkup(text: string): string {
  return text
    .replace(/<(?:xref|relref)\s[^<>]*?target=["']([^"']+)[^<>]*>/g, "[$1]")
    .replace(/\{\{(?:[^{}]{0,80}? of )?[!?-]?([\w.-]+)\}\}/g, "[$1]")
    .replace(/<\/(t|p|li|dd|name|preamble|sourcecode|artwork|pre)>/g, "\n\n")
    .replace(/<\/?[a-z][\w:]*(\s[^<>]*)?\/?>|<!\[CDATA\[/g, (tag) =>
      /^<[\w-]+>$/.test(tag) && !/^<(t|p|tt|em|figure|preamble|code|bcp14|li|dd)>/.test(tag)
        ? tag
        : "",
    );
}

/** An empty line ends a sentence too. An initial, or "e.g.", does not. */
export function sentencesOf(text: string): string[] {
  return text.split(/\n\s*\n|(?<=[^.\s]{2}[.!?]|\s\d\.|\d\.\d\.)\s+(?=[A-Z])/);
}

const leads = new WeakMap<Block, string>();

/** The paragraph before a block, on one line. It is empty where another block stands just before. */
export function paragraphBefore({
  document,
  block,
}: Pick<ParsedBlock, "document" | "block">): string {
  return cached(leads, block, () => {
    const previous = document.blocks[lastAtOrBefore(document.blocks, block.at - 1, ({ at }) => at)];
    const from = Math.max(block.at - 900, block.section?.bodyAt ?? 0, previous?.end ?? 0);
    const before = withoutMarkup(
      document.source.text.slice(Math.min(from, block.at), block.at),
    ).trimEnd();
    return onOneLine(before.split(/\n[ \t>]*\n/).at(-1)!);
  });
}

/** The last sentence before a block. */
export function sentenceBefore(parsed: Pick<ParsedBlock, "document" | "block">): string {
  return sentencesOf(paragraphBefore(parsed)).at(-1)!.slice(-300);
}

/** The lines that touch a block on a printed page, or that are in it and are not rules. */
export function linesAround({ document, block, text, strays }: ParsedBlock): string[] {
  const inside = strays.map(({ start }) => text.text.slice(start, lineEnd(text.text, start)));
  if (document.format.layout !== "printed") return inside;
  const page = document.source.text;
  const before = block.at > 0 ? page.slice(lineStart(page, block.at - 1), block.at - 1) : "";
  return [before, ...inside, page.slice(block.end, lineEnd(page, block.end))];
}

/** On a printed page, a listing is cut into blocks wherever its margin changes. */
export function inOneListing(one: Fragment, other: Fragment): boolean {
  if (one === other) return true;
  if (one.document.format.layout !== "printed" || one.block.section !== other.block.section) {
    return false;
  }
  const paragraphs = one.document.paragraphs();
  const [from, to] = [
    Math.min(one.block.at, other.block.at),
    Math.max(one.block.at, other.block.at),
  ];
  const between = paragraphs.slice(
    lastAtOrBefore(paragraphs, from, ({ at }) => at) + 1,
    lastAtOrBefore(paragraphs, to, ({ at }) => at) + 1,
  );
  return between.every(({ text }) => isOnlyComments(text));
}

/** The outermost section around a definition. */
export function topSectionOf({ fragment }: LocatedDefinition): Section | undefined {
  return ancestry(fragment.block.section).at(-1);
}
