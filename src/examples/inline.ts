import type { CodeSpan } from "../readers/code-spans.js";
import type { Document } from "../readers/document.js";
import { sectionAround } from "../readers/sections.js";
import type { MappedText } from "../source/mapped.js";
import type { Example } from "./example.js";

export interface InlineExample extends Example {
  /** A key that is shared by all strings in one table column or list. */
  readonly group: string | undefined;
}

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/**
 * A zero-width space or a word joiner. Editors add these to control where a long example breaks.
 */
const LINE_BREAK_HINT = /[\u200b\u2060]|&(?:zwsp|wj|#8203|#8288|#x200b|#x2060);/gi;

/** Turns code spans and table cells into possible examples. */
export function inlineExamplesIn(document: Document, spans: readonly CodeSpan[]): InlineExample[] {
  const { source, format } = document;
  const hasEntities = format.name === "xml" || format.name === "html";
  const escape = hasEntities ? /&(\w+);/g : /\\(\|)/g;
  const unescape = (text: MappedText) =>
    text
      .replace(LINE_BREAK_HINT, () => "")
      .replace(escape, ([, name = ""]) => (hasEntities ? ENTITIES.get(name) : name));
  return spans.map(({ at, end, context, group }) => {
    const raw = source.text.slice(at, end);
    const unescaped = /[&\\\u200b\u2060]/.test(raw) ? unescape(source.slice(at, end)) : undefined;
    const lines = [{ text: unescaped?.text ?? raw, at: unescaped ? 0 : at, indent: 0 }];
    const section = sectionAround(document.sections(), at);
    const display = { text: unescaped ?? source, lines, section, about: context };
    return { display, lines, sequel: [], reply: "", speaker: "", group };
  });
}
