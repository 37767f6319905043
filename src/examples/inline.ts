import { codeSpansOf } from "../readers/code-spans.js";
import type { Document } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import type { Example } from "./example.js";

export interface InlineExample extends Example {
  /** A key that is shared by all strings in one table column or list. */
  readonly group: string | undefined;
}

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/** A zero-width space or a word joiner. Editors add these to control where a long example breaks. */
const LINE_BREAK_HINT = /[\u200b\u2060]|&(?:zwsp|wj|#8203|#8288|#x200b|#x2060);/gi;

/** Each code span and table cell, as a possible example. */
export function inlineExamplesIn(document: Document): InlineExample[] {
  const { source, sections, format } = document;
  const hasEntities = format.name === "xml" || format.name === "html";
  return codeSpansOf(document).map(({ at, end, context, group }) => {
    const text = source
      .slice(at, end)
      .replace(LINE_BREAK_HINT, () => "")
      .replace(hasEntities ? /&(\w+);/g : /\\(\|)/g, ([, name = ""]) =>
        hasEntities ? ENTITIES.get(name) : name,
      );
    const lines = [{ text: text.text, at: 0, indent: 0 }];
    const section = sections[lastAtOrBefore(sections, at, (one) => one.at)];
    const display = { text, lines, section, about: () => context };
    return { display, lines, sequel: [], reply: "", speaker: "", group };
  });
}
