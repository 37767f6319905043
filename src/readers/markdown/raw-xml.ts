// Finds the XML elements in kramdown-rfc whose content is not read as Markdown. For example, a
// Markdown link inside `<table>...</table>` would be published with its brackets.

import type { Mention } from "../document.js";
import type { Node } from "./nodes.js";

export function markRawMentions(
  mentions: readonly Mention[],
  text: string,
  nodes: readonly Node[],
): Mention[] {
  const ranges = mentions.length > 0 ? rawElementsIn(text, nodes) : [];
  return mentions.map((mention) => ({
    ...mention,
    isInRawXml: ranges.some(({ at, end }) => at <= mention.at && mention.at < end),
  }));
}

/** An opening tag without a `markdown` attribute, such as `<table>`. */
const RAW_START_TAG = /^\s*<(?<name>[a-z]\w*)(?:\s(?![^<>]*markdown=)[^<>]*)?(?<!\/)>/;

/** The ranges of the elements that start a paragraph and are closed later. */
function rawElementsIn(text: string, nodes: readonly Node[]): { at: number; end: number }[] {
  return nodes.flatMap((node) => {
    const name = node.kind !== "code" && RAW_START_TAG.exec(node.text)?.groups?.name;
    if (!name) return [];
    const tags = new RegExp(`<(/?)${name}(?:\\s[^<>]*)?(?<!/)>`, "g");
    tags.lastIndex = node.at;
    for (let depth = 0, tag; (tag = tags.exec(text));) {
      depth += tag[1] ? -1 : 1;
      if (depth === 0) return { at: node.at, end: tag.index };
    }
    return [];
  });
}
