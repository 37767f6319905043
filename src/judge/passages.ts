// Collects the paragraphs and ABNF comments that cite another document, such as "; host is defined
// in [URI]". claims.ts searches them for the source of undefined names.

import { startsLine, isCode, type Token } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import {
  type Citation,
  citationsIn,
  citesAbnfOrKeywords,
  START_OF_CITATION,
} from "../readers/citations.js";
import { type Document, onOneLine } from "../readers/document.js";
import { groupBy, lastAtOrBefore } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { paragraphBefore } from "./context.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";

/** A paragraph or a run of comments that cites a document. */
export interface Passage {
  readonly text: string;
  readonly citations: readonly Citation[];
  /**
   * For a comment in a rule: the keys of the names on its line. For a comment at the end of a rule:
   * the keys of all the names in the rule.
   */
  readonly beside?: readonly string[];
  /** For a paragraph that introduces blocks: the keys of the names that those blocks use. */
  readonly above?: readonly string[];
}

/**
 * `isOnTopic` filters ordinary paragraphs. It is not applied to list items, or to paragraphs that
 * introduce a block.
 */
export function passagesOf(
  document: Document,
  fragments: readonly Fragment[],
  isOnTopic: (text: string) => boolean,
): Passage[] {
  return [
    ...fragments.flatMap(commentPassagesOf),
    ...fragments.flatMap(strayProseOf),
    ...prosePassagesOf(document, fragments, isOnTopic),
  ].flatMap((passage) => {
    const all = [...citationsIn(passage.text, document), ...unlabelledCitationsIn(passage.text)];
    const citations = all.filter((one) => !citesAbnfOrKeywords(one));
    return citations.length > 0 ? { ...passage, citations } : [];
  });
}

/** A quick test: all text with a citation, with or without a label, matches this. */
const POSSIBLE_CITATION = new RegExp(
  `${START_OF_CITATION.source}|${phrases.startOfNamedSource.pattern.source}`,
);

/** A list has at most `count` items, and each is a paragraph of at most `length` characters. */
const LIST_ITEM_LIMITS = { count: 30, length: 250 };

/**
 * One passage for each paragraph. If a paragraph about the grammar ends in a colon, it is also put
 * in front of each list item after it, so that the two are read as one sentence.
 */
function prosePassagesOf(
  document: Document,
  fragments: readonly Fragment[],
  isOnTopic: (text: string) => boolean,
) {
  const paragraphs = document.paragraphs();
  const fragmentsByParagraph = groupBy(fragments, ({ block }) =>
    lastAtOrBefore(paragraphs, block.at - 1, ({ at }) => at),
  );
  let list = { lead: "", itemsLeft: 0 };
  const passages: Omit<Passage, "citations">[] = [];
  paragraphs.forEach((paragraph, index) => {
    const lead =
      list.itemsLeft-- > 0 && paragraph.text.length <= LIST_ITEM_LIMITS.length ? list.lead : "";
    const below = fragmentsByParagraph.get(index) ?? [];
    if (!lead || below.length > 0) list.itemsLeft = 0;
    const isOrdinary = !lead && below.length === 0;
    const mayStartList = isOrdinary && paragraph.text.trimEnd().endsWith(":");
    if (!lead && !mayStartList && !POSSIBLE_CITATION.test(paragraph.text)) return;
    if (isOrdinary && !isOnTopic(paragraph.text)) return;
    const text = onOneLine(paragraph.text);
    if (mayStartList && phrases.aboutGrammar.pattern.test(text)) {
      list = { lead: `${text.slice(-300)} `, itemsLeft: LIST_ITEM_LIMITS.count };
    }
    const introducesBlocks = below[0] !== undefined && paragraphBefore(below[0]) !== "";
    const above = introducesBlocks
      ? below.flatMap(({ definitions }) => definitions).flatMap(namesIn)
      : [];
    passages.push({ text: lead + text, above });
  });
  return passages;
}

function namesIn({ key, incremental, expression }: LocatedDefinition): string[] {
  return [...(incremental ? [key] : []), ...referencesOf(expression).map((use) => use.key)];
}

function commentPassagesOf({ definitions, comments }: Fragment): Omit<Passage, "citations">[] {
  return [
    ...runsOfComments(comments, []),
    ...definitions.flatMap((definition) => runsOfComments(definition.tokens, namesIn(definition))),
  ];
}

/** Remarks that stand between rules, such as `<base64 as defined in [SDP]>`. */
function strayProseOf({ strays, text }: Fragment): Omit<Passage, "citations">[] {
  return strays
    .map(({ start, end }) => ({ text: onOneLine(text.text.slice(start, end)) }))
    .filter((stray) => stray.text.startsWith("<"));
}

function runsOfComments(tokens: readonly Token[], all: readonly string[]) {
  const runs: { text: string; beside: readonly string[] }[] = [];
  const last = tokens.findLastIndex(isCode);
  let onLine: string[] = [];
  tokens.forEach((token, index) => {
    if (startsLine(token) && isCode(token)) onLine = [];
    if (token.kind === "name") onLine.push(token.text.toLowerCase());
    if (isCode(token)) return;
    const before = tokens[index - 1];
    if (!before || isCode(before) || token.afterEmptyLine) {
      runs.push({ text: "", beside: index > last ? all : onLine });
    }
    runs.at(-1)!.text += ` ${token.text.replace(/^;+/, "").trim()}`;
  });
  return runs;
}

/** Finds citations that have no label, such as "defined in the SDP specification". */
function unlabelledCitationsIn(text: string): Citation[] {
  return [...text.matchAll(phrases.namedSource.pattern)]
    .filter(({ 0: words, index }) => !/^\W{0,3}(\[|RFC)/.test(text.slice(index + words.length)))
    .map(({ groups }) => ({ label: groups?.label ?? "", document: undefined }));
}
