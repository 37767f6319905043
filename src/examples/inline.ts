import { codeSpansOf } from "../readers/code-spans.js";
import type { Document } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import type { Example } from "./example.js";

export interface InlineExample extends Example {
  /** A key that is shared by all strings in one table column or list. */
  readonly group: string | undefined;
}

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** Each code span and table cell, as a possible example. */
export function inlineExamplesIn(document: Document): InlineExample[] {
  const { source, sections, format } = document;
  const hasEntities = format.name === "xml" || format.name === "html";
  return codeSpansOf(document).map(({ at, end, context, group }) => {
    const text = source
      .slice(at, end)
      .replace(hasEntities ? /&(\w+);/g : /\\(\|)/g, ([, name = ""]) =>
        hasEntities ? ENTITIES[name] : name,
      );
    const lines = [{ text: text.text, at: 0, indent: 0 }];
    const section = sections[lastAtOrBefore(sections, at, (one) => one.at)];
    const display = { text, lines, section, about: () => context };
    return { display, lines, sequel: [], reply: "", speaker: "", group };
  });
}
