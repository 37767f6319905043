// The marks by which a later run recognises an appendix that this tool wrote.

import type { Collection } from "../grammar/grammar.js";
import { onOneLine } from "../readers/document.js";

export const TITLE = "Collected ABNF";
export const ANCHOR = "collected-abnf";
export const INTRODUCTION = "This section repeats the ABNF rules from the rest of this document.";

/** Whether the appendix is meant to be an exact copy, with all the comments of the body. */
export function isExactCopy({ fragments: [first] }: Collection): boolean {
  const { block, document } = first!;
  const lead = document.source.text.slice(block.section?.bodyAt ?? block.at, block.at);
  return onOneLine(lead).includes(INTRODUCTION);
}

/**
 * Whether this tool wrote the appendix. An appendix from version 1.0 has only the anchor as a mark,
 * and does not have the comments above the rules, so it is not an exact copy.
 */
export function isGenerated(collection: Collection): boolean {
  const { block, document } = collection.fragments[0]!;
  const { at = 0, bodyAt = 0, anchor } = block.section ?? {};
  const hasAnchor = anchor === ANCHOR && document.source.text.slice(at, bodyAt).includes(ANCHOR);
  return hasAnchor || isExactCopy(collection);
}
