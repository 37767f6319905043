// Selects or prefixes lines of an included file, for include options such as `:lines: 3-5`.

import { MappedText } from "../source/mapped.js";
import { linesOf } from "./markdown/nodes.js";

/** The lines from `first` to `last` inclusive, counted from 1. */
export function sliceLines(text: MappedText, first: number, last: number): MappedText {
  const lines = linesOf(text.text);
  const startOf = (line: number) => lines[Math.max(line, 1) - 1]?.at ?? text.text.length;
  return text.slice(startOf(first), Math.max(startOf(first), startOf(last + 1)));
}

/**
 * Selects lines by a list such as "1,3-5,9-", the syntax of Sphinx and Bikeshed. `firstLine` is the
 * number of the first line of `text`.
 */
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
