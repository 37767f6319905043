// Choosing among the lines of an included file.

import { MappedText } from "../source/mapped.js";
import { linesOf } from "./markdown/nodes.js";

/** Both ends are included, and count from 1. */
export function sliceLines(text: MappedText, first: number, last: number): MappedText {
  const lines = linesOf(text.text);
  const startOf = (line: number) => lines[Math.max(line, 1) - 1]?.at ?? text.text.length;
  return text.slice(startOf(first), Math.max(startOf(first), startOf(last + 1)));
}

/** A list such as "1,3-5,9-", as Sphinx and Bikeshed have it. `firstLine` is the number of the text's first. */
export function selectLines(text: MappedText, list: string, firstLine = 1): MappedText {
  const parts = list.split(",").map((range) => {
    const [from, to = from] = range.split("-").map((end) => parseInt(end) - firstLine + 1);
    return sliceLines(text, from || 1, Number.isNaN(to) ? Infinity : to!);
  });
  return MappedText.join(parts);
}

export function prefixLines(text: MappedText, prefix: string): MappedText {
  return text.replace(/^(?=[^])/gm, () => prefix);
}
