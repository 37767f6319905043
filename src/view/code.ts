import type { Highlight } from "../grammar/highlight.js";
import { markup, type Part } from "./html.js";
import type { PageIds } from "./places.js";

/** ABNF from `start` to `end`, with each name as a link to its rule and `indent` columns taken off its lines. */
export function highlighted(
  text: string,
  highlights: readonly Highlight[],
  places: PageIds,
  { start, end, indent }: { start: number; end: number; indent: number },
): Part {
  const margin = new RegExp(`\\n {0,${indent}}`, "g");
  const plain = (from: number, to: number) => text.slice(from, to).replace(margin, "\n");
  let done = start;
  const parts = highlights.map(({ token, kind, rule }) => {
    const before = plain(done, token.start);
    const id = places.idOf(rule);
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
