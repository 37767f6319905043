// Renders ABNF as highlighted HTML. In `a = b`, the name `b` becomes a link to the rule `b`.

import type { Highlight } from "../grammar/highlight.js";
import { markup, type Part } from "./html.js";
import type { PageIds } from "./places.js";

/**
 * Renders the text from `start` to `end`. Each name links to its rule, and up to `indent` spaces
 * are removed from the start of each line after the first.
 */
export function highlightedAbnf(
  text: string,
  highlights: readonly Highlight[],
  pageIds: PageIds,
  { start, end, indent }: { start: number; end: number; indent: number },
): Part {
  const margin = new RegExp(`\\n {0,${indent}}`, "g");
  const plain = (from: number, to: number) => text.slice(from, to).replace(margin, "\n");
  let done = start;
  const parts = highlights.map(({ token, kind, rule }) => {
    const before = plain(done, token.start);
    const id = pageIds.idOf(rule);
    done = token.end;
    if (kind === "operator") return [before, token.text];
    return [
      before,
      id
        ? markup`<a class="${kind}" href="#${id}">${token.text}</a>`
        : markup`<span class="${kind}">${token.text}</span>`,
    ];
  });
  return [parts, plain(done, end)];
}
