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

/** Spells the citations of each dialect as `[LABEL]`. */
function withoutInlineMarkup(markdown: string): string {
  return markdown
    .replace(/\s+/g, " ")
    .replace(/\{\{(?:[^{}]{0,80}? of )?[!?<-]*([^\s{}@=]+)[^{}]{0,80}\}\}/g, "[$1]")
    .replace(/\[@[!?-]?([^\s\],;]+)[^\]]{0,80}\]/g, "[$1]")
    .replace(/`|\\(?=\W)/g, "");
}

/** The kinds of mention, among what may hide one: an escape, a comment, a link, or longer code. */
const INLINE_MARKUP = new RegExp(
  [
    /<named\s+type=["']abnf["']\s*>(?<named>[^<]*)<\/named>/,
    /\[(?<tick>`?)(?<link>[A-Za-z][\w-]*)\k<tick>\]\(#(?<target>abnf-[\w-]+|[\w.-]+(?=\)\{: format="none"\}))\)(?:\{: format="none"\})?/,
    /(?<![`!])`(?<code>[A-Za-z][\w-]*)`(?![`{])/,
    /\\?<(?<bracketed>[A-Za-z][\w-]*)\\?>/,
    /\\<(?=[A-Za-z])|\\.|<!--[^]*?(?:-->|$)|<a href[^]{0,500}?<\/a>|\[[^[\]]*\](?:\([^()]*\))?/,
    /\{\{[^{}]*\}\}|\{[:#][^{}]*\}|\(\(\([^()]*\)\)\)|<[A-Za-z/][^<>]*>|\w+:\/\/\S*/,
    /(?<![\w&#@/.!-])(?<word>[A-Za-z][\w-]*)/,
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
    // A link's or an abbreviation's definition, and a caption, hold no links.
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
        plain: kind === "word" || tick === "",
        ...(target && { target }),
      };
    });
  });
}
