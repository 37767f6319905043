import { isCode, type Token } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import { type Citation, citationsIn, isOfNotation } from "../readers/citations.js";
import { type Document, onOneLine } from "../readers/document.js";
import { groupBy, lastAtOrBefore } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { paragraphBefore } from "./context.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";

/** A paragraph or a run of comments that cites a document. */
export interface Passage {
  readonly text: string;
  readonly citations: readonly Citation[];
  /** For a comment in a rule, the keys of the names on its line; for the last, of all in the rule. */
  readonly beside?: readonly string[];
  /** For the paragraph that leads into blocks, the keys of the names that they use. */
  readonly above?: readonly string[];
}

export function passagesOf(document: Document, fragments: readonly Fragment[]): Passage[] {
  return [...fragments.flatMap(commentPassagesOf), ...prosePassagesOf(document, fragments)].flatMap(
    (passage) => {
      const all = [...citationsIn(passage.text, document), ...unlabelled(passage.text)];
      const citations = all.filter((one) => !isOfNotation(one));
      return citations.length > 0 ? { ...passage, citations } : [];
    },
  );
}

/** The most paragraphs, and the longest, that can be the items of a list. */
const ITEMS = { count: 30, length: 250 };

/** A paragraph on the grammar that ends in a colon is read again with each item of the list after it. */
function prosePassagesOf(document: Document, fragments: readonly Fragment[]) {
  const paragraphs = document.paragraphs();
  const led = groupBy(fragments, ({ block }) =>
    lastAtOrBefore(paragraphs, block.at - 1, ({ at }) => at),
  );
  let list = { lead: "", left: 0 };
  return paragraphs.map((paragraph, index) => {
    const lead = list.left-- > 0 && paragraph.text.length <= ITEMS.length ? list.lead : "";
    const below = led.get(index) ?? [];
    if (!lead || below.length > 0) list.left = 0;
    const text = onOneLine(paragraph.text);
    if (
      !lead &&
      below.length === 0 &&
      text.endsWith(":") &&
      phrases.aboutGrammar.pattern.test(text)
    ) {
      list = { lead: `${text.slice(-300)} `, left: ITEMS.count };
    }
    const leads = below[0] !== undefined && paragraphBefore(below[0]) !== "";
    const above = leads ? below.flatMap(({ definitions }) => definitions).flatMap(namesIn) : [];
    return { text: lead + text, above };
  });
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

function runsOfComments(tokens: readonly Token[], all: readonly string[]) {
  const runs: { text: string; beside: readonly string[] }[] = [];
  const last = tokens.findLastIndex(isCode);
  let onLine: string[] = [];
  tokens.forEach((token, index) => {
    if (token.indent >= 0 && isCode(token)) onLine = [];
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

const NAMED_WORK =
  /\b(?:defined in|(?:imported|taken|borrowed)(?: \w+){0,3} from) (?:the )?(?!RFC|Sec|Appendix|Annex|Chapter|Figure|Table|A?BNF|Augmented)([A-Z]\w+(?: [A-Z]\w+)*)/g;

/** "defined in the SDP specification" cites a document, though by no label. */
function unlabelled(text: string): Citation[] {
  return [...text.matchAll(NAMED_WORK)]
    .filter(({ 0: words, index }) => !/^\W{0,3}(\[|RFC)/.test(text.slice(index + words.length)))
    .map(([, label]) => ({ label: label!, document: undefined }));
}
