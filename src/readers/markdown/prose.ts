// Extracts from Markdown prose the plain text of paragraphs, and the mentions of rule names.

import type { MappedText } from "../../source/mapped.js";
import type { Mention, Paragraph } from "../document.js";
import type { Node } from "./nodes.js";

export function markdownParagraphsOf(nodes: readonly Node[]): Paragraph[] {
  return nodes.flatMap((node) => {
    if (node.kind !== "paragraph") return [];
    // Each row of a table is a statement of its own.
    const parts = /^\s*\|/.test(node.text) ? node.text.split(/\n(?=\s*\|)/) : [node.text];
    return parts.map((text) => ({ at: node.at, text: withoutInlineMarkup(text) }));
  });
}

/** Matches "{{!RFC9110}}" or "{{Section 5 of RFC9110}}". */
const KRAMDOWN_CITATION = /\{\{(?:[^{}]{0,80}? of )?[!?<-]*(?<label>[^\s{}@=]+)[^{}]{0,80}\}\}/g;

/** Matches "[@!RFC9110]" or "[@RFC9110, section 5]". */
const MMARK_CITATION = /\[@[!?-]?(?<label>[^\s\],;]+)[^\]]{0,80}\]/g;

/** Removes backticks and escapes, and rewrites the citations of each dialect as `[LABEL]`. */
function withoutInlineMarkup(markdown: string): string {
  return markdown
    .replace(/\s+/g, " ")
    .replace(KRAMDOWN_CITATION, "[$<label>]")
    .replace(MMARK_CITATION, "[$<label>]")
    .replace(/`|\\(?=\W)/g, "");
}

/**
 * Matches the next mention, in the group that is named after its kind. The other alternatives match
 * markup in which a name is not a mention, so that it is skipped.
 */
const INLINE_MARKUP = new RegExp(
  [
    // <named type="abnf">crate</named>
    /<named\s+type=["']abnf["']\s*>(?<named>[^<]*)<\/named>/,
    // [`crate`](#abnf-crate), or [crate](#grammar){: format="none"}
    /\[(?<tick>`?)(?<link>[A-Za-z][\w-]*)\k<tick>\]\(#(?<target>abnf-[\w-]+|[\w.-]+(?=\)\{: format="none"\}))\)(?:\{: format="none"\})?/,
    // `crate`
    /(?<![`!])`(?<code>[A-Za-z][\w-]*)`(?![`{])/,
    // <crate> or \<crate\>
    /\\?<(?<bracketed>[A-Za-z][\w-]*)\\?>/,
    // Skipped: escapes, comments and other links.
    /\\<(?=[A-Za-z])|\\.|<!--[^]*?(?:-->|$)|<a href[^]{0,500}?<\/a>|\[[^[\]]*\](?:\([^()]*\))?/,
    // Skipped: {{citations}}, {: attributes}, (((index entries))), tags and URLs.
    /\{\{[^{}]*\}\}|\{[:#][^{}]*\}|\(\(\([^()]*\)\)\)|<[A-Za-z/][^<>]*>|\w+:\/\/\S*/,
    // Any other word.
    /(?<![\w&#@/.!-])(?<word>[A-Za-z][\w-]*)/,
    // Skipped: any other code span.
    /(?<!`)(?<ticks>`+)(?!`)[^]{1,1000}?(?<!`)\k<ticks>(?!`)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "dg",
);

export function markdownMentionsOf(
  source: MappedText,
  nodes: readonly Node[],
  kind: Mention["kind"],
): Mention[] {
  if (kind === "named" && !source.text.includes("<named")) return [];
  return nodes.flatMap((node) => {
    // Link definitions, abbreviation definitions and captions cannot contain links.
    if (node.kind !== "paragraph" || /^(\*?\[[^\]]*\]:|Figure: )/.test(node.text)) return [];
    return [...source.text.slice(node.at, node.end).matchAll(INLINE_MARKUP)].flatMap((match) => {
      const { [kind]: name, target, tick } = match.groups!;
      if (name === undefined) return [];
      const at = node.at + match.index;
      const nameAt = node.at + match.indices!.groups![kind]![0];
      return {
        kind,
        name,
        nameAt,
        at,
        end: at + match[0].length,
        isPlainText: kind === "word" || tick === "",
        ...(target && { target }),
      };
    });
  });
}
