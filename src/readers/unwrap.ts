import { indentLength, indentOf } from "../source/file.js";
import type { MappedText } from "../source/mapped.js";

const NOTICE = /^\s*?^([ \t]*).*NOTE: '(\\\\?)' line wrapping per RFC 8792.*\n[ \t]*\n/m;
const CODE_MARKER = /<CODE BEGINS>(?:\s*file\s*"([^"\n]*)")?|<CODE ENDS>/g;

/** A block's text without code markers, and with RFC 8792's folding undone. */
export function unwrap(content: MappedText): MappedText {
  const bare = withoutMarkers(content);
  if (!bare.text.includes("RFC 8792")) return bare;
  const notice = NOTICE.exec(bare.text.slice(0, 1000));
  return notice?.index === 0 ? unfold(bare.slice(notice[0].length), notice[2]!) : bare;
}

export function withoutMarkers(content: MappedText): MappedText {
  return content.text.includes("<CODE ") ? content.replace(CODE_MARKER, () => "") : content;
}

/** RFC 8792, Sections 7.2.2 and 8.2.2. */
export function unfold(content: MappedText, backslashes: string): MappedText {
  return content.replace(backslashes.length === 1 ? /\\\n[ \t]*/g : /\\\n[ \t]*\\/g, () => "");
}

/** Takes away the indentation that all lines share. */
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
