import { isCode, type Token } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import { type Citation, citationsIn, isOfNotation } from "../readers/citations.js";
import { type Document, flowed } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import type { Fragment } from "./fragment.js";

/** A paragraph or a run of comments that cites a document. */
export interface Passage {
  readonly text: string;
  readonly citations: readonly Citation[];
  /** For a comment in a rule, the keys of the names on the line that it follows. */
  readonly beside?: readonly string[];
  /** For the paragraph before a block, the keys of the names that the block uses. */
  readonly above?: readonly string[] | undefined;
}

export const ABOUT_GRAMMAR =
  /\b(ABNF|BNF|rules?|productions?|non-?terminals?|terminals?|terms?|tokens?|grammar|syntax|elements?|symbols?)\b/i;

/** `matters` spares the work on text that could not be of use. */
export function passagesOf(
  document: Document,
  fragments: readonly Fragment[],
  matters: (text: string) => boolean,
): Passage[] {
  const cite = (text: string) => citationsIn(text, document).filter((one) => !isOfNotation(one));
  const comments = fragments
    .flatMap(commentsOf)
    .map(({ text, beside }) => ({ text, beside, citations: [...cite(text), ...unlabelled(text)] }));
  const paragraphs = paragraphsOf(document, fragments, matters).map(({ text, above }) => ({
    text,
    above,
    citations: cite(text),
  }));
  return [...comments, ...paragraphs].filter(({ citations }) => citations.length > 0);
}

/** The most paragraphs, and the longest, that can be the items of a list. */
const ITEMS = { count: 30, length: 250 };

/** A paragraph on the grammar that ends in a colon is read again with each item of the list after it. */
function paragraphsOf(
  document: Document,
  fragments: readonly Fragment[],
  matters: (text: string) => boolean,
) {
  const paragraphs = document.paragraphs();
  const leading = new Map(
    fragments.map((fragment) => [
      lastAtOrBefore(paragraphs, fragment.block.at - 1, ({ at }) => at),
      fragment,
    ]),
  );
  let list = { lead: "", left: 0 };
  const found: Pick<Passage, "text" | "above">[] = [];
  paragraphs.forEach((paragraph, index) => {
    const lead = list.left-- > 0 && paragraph.text.length <= ITEMS.length ? list.lead : "";
    const below = leading.get(index);
    if (!lead || below) list.left = 0;
    if (!lead && !(mayCite(paragraph.text) && matters(paragraph.text))) return;
    const text = flowed(paragraph.text);
    if (!lead && !below && text.endsWith(":") && ABOUT_GRAMMAR.test(text)) {
      list = { lead: `${text.slice(-300)} `, left: ITEMS.count };
    }
    const above = below?.definitions.flatMap(({ expression }) =>
      referencesOf(expression).map(({ key }) => key),
    );
    found.push({ text: lead + text, above });
  });
  return found;
}

function mayCite(text: string): boolean {
  return text.includes("[") || text.includes("RFC");
}

function commentsOf({ definitions, comments }: Fragment): { text: string; beside: string[] }[] {
  return [comments, ...definitions.map(({ tokens }) => tokens)].flatMap(runsOfComments);
}

function runsOfComments(tokens: readonly Token[]): { text: string; beside: string[] }[] {
  const runs: { text: string; beside: string[] }[] = [];
  let beside: string[] = [];
  tokens.forEach((token, index) => {
    if (isCode(token)) {
      if (token.indent >= 0) beside = [];
      if (token.kind === "name") beside.push(token.text.toLowerCase());
      return;
    }
    const before = tokens[index - 1];
    if (!before || isCode(before) || token.afterEmptyLine) runs.push({ text: "", beside });
    runs.at(-1)!.text += ` ${token.text.replace(/^;+/, "").trim()}`;
  });
  return runs;
}

/** "defined in the SDP specification" cites a document, though by no label. */
function unlabelled(comment: string): Citation[] {
  const name =
    /\b(?:defined in|imported from) (?:the )?(?!RFC|Section|Appendix|Figure)([A-Z]\w+)/.exec(
      comment,
    )?.[1];
  return name ? [{ label: name, document: undefined }] : [];
}
