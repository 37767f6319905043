import { widthOf } from "../source/file.js";
import type { Check } from "./check.js";

/** xml2rfc wraps no line of a block. */
export const lineTooLong: Check = function* ({ grammar }) {
  for (const { block, text } of grammar.fragments) {
    if (block.width === Infinity) continue;
    for (const { 0: line, index } of text.text.matchAll(/^(?:.{70,}|.*\t.*)$/gm)) {
      const content = line.trimEnd();
      const width = widthOf(content);
      const at = text.span(
        index + Math.min(block.width, content.length - 1),
        index + content.length,
      );
      // A line that is folded in the file is short enough there.
      if (width <= block.width || /\\\n/.test(at.file.text.slice(text.span(index).start, at.end))) {
        continue;
      }
      yield {
        code: "line-too-long",
        at,
        message: `this line is ${width} columns wide, and the text form of an RFC has room for ${block.width}; break it`,
      };
    }
  }
};
