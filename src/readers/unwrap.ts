// Removes what a document adds around code: the <CODE BEGINS> and <CODE ENDS> markers, common
// indentation, and the line folding of RFC 8792 (a long line split with a trailing backslash).

import { indentLength, indentOf } from "../source/file.js";
import type { MappedText } from "../source/mapped.js";

/** Matches "== NOTE: '\' line wrapping per RFC 8792 ==" and the empty line after it. */
const FOLDING_NOTICE =
  /^\s*?^([ \t]*).*NOTE: '(?<backslashes>\\\\?)' line wrapping per RFC 8792.*\n[ \t]*\n/m;
const CODE_MARKER = /<CODE BEGINS>(?:\s*file\s*"([^"\n]*)")?|<CODE ENDS>/g;

/** A block's text without code markers, and with RFC 8792's folding undone. */
export function unwrap(content: MappedText): MappedText {
  const unmarked = withoutMarkers(content);
  if (!unmarked.text.includes("RFC 8792")) return unmarked;
  const notice = FOLDING_NOTICE.exec(unmarked.text.slice(0, 1000));
  if (notice?.index !== 0) return unmarked;
  const { backslashes = "" } = notice.groups ?? {};
  return unfold(unmarked.slice(notice[0].length), backslashes);
}

export function withoutMarkers(content: MappedText): MappedText {
  return content.text.includes("<CODE ") ? content.replace(CODE_MARKER, () => "") : content;
}

/** Joins folded lines, as specified in RFC 8792, Sections 7.2.2 and 8.2.2. */
export function unfold(content: MappedText, backslashes: string): MappedText {
  return content.replace(backslashes.length === 1 ? /\\\n[ \t]*/g : /\\\n[ \t]*\\/g, () => "");
}

/** Removes the indentation that all lines share. */
export function dedent(text: MappedText): MappedText {
  const indents = text.text
    .split("\n")
    .filter((line) => line.trim())
    .map(indentOf);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return text.replace(/^[ \t]+/gm, ({ 0: space, index }) =>
    text.slice(index + indentLength(space, common), index + space.length),
  );
}
