import { shortest } from "./lengths.js";
import { mostReadable } from "./readable.js";
import { subtermsOf, type Term } from "./term.js";

/**
 * A shortest match of a term, which must be matchable. `valueOf` gives the placeholder value for an
 * unknown.
 */
export function shortestMatch<T>(root: Term, valueOf: (name: string) => T): (number | T)[] {
  const values: (number | T)[] = [];
  const pending = [root];
  for (let term; (term = pending.pop());) {
    if (shortest(term).length === 0) continue;
    if (term.kind === "set") values.push(mostReadable(term.intervals[0]!).value);
    else if (term.kind === "unknown") values.push(valueOf(term.name));
    else if (term.kind === "choice") pending.push(shortest(term).via!);
    else if (term.kind === "repeat") {
      for (let round = 0; round < term.min; round++) pending.push(term.item);
    } else for (const part of subtermsOf(term).toReversed()) pending.push(part);
  }
  return values;
}
