// Reports a line that is too wide for the text form of an RFC, because xml2rfc does not wrap the
// lines of a block. In source code, this line is over the limit of 69 columns:
//
//     size = "tiny" / "small" / "medium" / "large" / "larger" / "largest" / "vast"

import { type Span, widthOf } from "../source/file.js";
import { prefixAt } from "../source/rewrite.js";
import type { Check } from "./check.js";

export const lineTooLong: Check = function* ({ grammar }) {
  for (const { block, text } of grammar.fragments) {
    if (block.width === Infinity) continue;
    for (const { 0: line, index } of text.text.matchAll(
      new RegExp(`^(?:.{${block.width + 1},}|.*\\t.*)$`, "gm"),
    )) {
      const content = line.trimEnd();
      const width = Math.max(
        ...printedLines(text.span(index, index + content.length), content).map((part) =>
          widthOf(part),
        ),
      );
      if (width <= block.width) continue;
      yield {
        code: "line-too-long",
        at: text.span(index + Math.min(block.width, content.length - 1), index + content.length),
        message: `this line is ${width} columns wide, and the text form of an RFC has room for ${block.width}; break it`,
      };
    }
  }
};

/** A line that is folded with a backslash in the file is also printed as several lines. */
function printedLines(span: Span, content: string): string[] {
  const stored = span.file.text.slice(span.start, span.end);
  if (!stored.includes("\\\n")) return [content];
  const { length } = prefixAt(span);
  return stored
    .replace(/&\w+;/g, "&")
    .split("\n")
    .map((part, index) => part.slice(index > 0 ? length : 0));
}
