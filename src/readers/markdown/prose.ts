import type { MappedText } from "../../source/mapped.js";
import type { Mention, Paragraph } from "../document.js";
import type { Node } from "./nodes.js";

export function paragraphsOf(nodes: readonly Node[]): Paragraph[] {
  return nodes.flatMap((node) =>
    node.kind === "paragraph" ? { at: node.at, text: plainText(node.text) } : [],
  );
}

/** Spells the citations of each dialect as `[LABEL]`. */
function plainText(markdown: string): string {
  return markdown
    .replace(/\s+/g, " ")
    .replace(/\{\{(?:[^{}]{0,80}? of )?[!?<-]*([^\s{}@]+)[^{}]{0,80}\}\}/g, "[$1]")
    .replace(/\[@[!?-]?([^\s\],;]+)[^\]]{0,80}\]/g, "[$1]")
    .replace(/`|\\(?=\W)/g, "");
}

/** The three kinds of mention, among what may hide one: an escape, a comment, a link, or longer code. */
const INLINE = new RegExp(
  [
    /<named\s+type=["']abnf["']\s*>(?<named>[^<]*)<\/named>/,
    /\[`(?<link>[A-Za-z][\w-]*)`\]\(#(?<target>abnf-[\w-]+)\)(?:\{: format="none"\})?/,
    /(?<![`!])`(?<code>[A-Za-z][\w-]*)`(?![`{])/,
    /\\.|<!--[^]*?(?:-->|$)|<a href[^]{0,500}?<\/a>|\[[^[\]]*\]|\{\{[^{}]*\}\}/,
    /(?<!`)(?<ticks>`+)(?!`)[^]{1,1000}?(?<!`)\k<ticks>(?!`)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "dg",
);

export function mentionsOf(
  source: MappedText,
  nodes: readonly Node[],
  kind: Mention["kind"],
): Mention[] {
  if (kind === "named" && !source.text.includes("<named")) return [];
  return nodes.flatMap((node) => {
    if (node.kind !== "paragraph") return [];
    return [...source.text.slice(node.at, node.end).matchAll(INLINE)].flatMap((match) => {
      const { [kind]: name, target } = match.groups!;
      if (name === undefined) return [];
      const at = node.at + match.index;
      const nameAt = node.at + match.indices!.groups![kind]![0];
      return { kind, name, nameAt, at, end: at + match[0].length, ...(target && { target }) };
    });
  });
}
