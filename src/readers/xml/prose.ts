// Extracts from RFC XML prose the plain text of paragraphs, and the mentions of rule names.

import type { MappedText } from "../../source/mapped.js";
import type { Block, Mention, Paragraph } from "../document.js";
import type { Entities } from "./entities.js";
import { MARKUP, OPAQUE } from "./markup.js";
import { plainText } from "./text.js";

/**
 * An end tag that ends a paragraph, such as `</t>`, or a comment or the like to skip. `</dt>` and
 * `</td>` are not listed, so that a term stays with its definition and a cell with its row.
 */
const PARAGRAPH_BOUNDARY = new RegExp(
  String.raw`${OPAQUE}|(</(?:t|li|dd|tr|name|preamble|postamble|texttable|reference|front)>)`,
  "g",
);

export function xmlParagraphsOf(
  source: MappedText,
  blocks: readonly Block[],
  entities: Entities,
): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  const add = (at: number, end: number) => {
    const text = plainText(source.text.slice(at, end), entities, source.span(at));
    if (text) paragraphs.push({ at, text });
  };
  let from = 0;
  for (const block of [...blocks, { at: source.text.length, end: 0 }]) {
    let start = from;
    for (const { 1: boundary, index } of source.text
      .slice(from, block.at)
      .matchAll(PARAGRAPH_BOUNDARY)) {
      if (!boundary) continue;
      add(start, from + index);
      start = from + index;
    }
    add(start, block.at);
    from = block.end;
  }
  return paragraphs;
}

/** Elements in which the schema allows no `<xref>`, or in which one would be out of place. */
const UNLINKABLE_ELEMENT =
  /^(xref|eref|relref|name|title|sourcecode|artwork|reference|toc|boilerplate|x:ref|x:dfn)$/;

/**
 * In each pattern, the last group is the rule name. Named groups are copied into the Mention. They
 * match `<named type="abnf">a</named>`, `<tt>a</tt>` and `<xref format="none" target="b">a</xref>`.
 */
const MENTION_PATTERNS = {
  named: /<named\s+type\s*=\s*["']abnf["']\s*>\s*([^<]*?)\s*<\/named\s*>/dy,
  code: /<tt>([A-Za-z][\w-]*)<\/tt>/dy,
  link: /<xref format="none" target="(?<target>[^"]+)">([A-Za-z][\w-]*)<\/xref>/dy,
};

export function xmlMentionsOf({ text }: MappedText, kind: Mention["kind"]): Mention[] {
  if (kind === "word") return wordMentionsOf(text);
  if (kind === "bracketed") return [];
  if (kind === "named" && !text.includes("<named")) return [];
  const mentions: Mention[] = [];
  const pattern = MENTION_PATTERNS[kind];
  let unlinkableDepth = 0;
  for (const { 1: closed, 2: opened, 4: empty, index } of text.matchAll(MARKUP)) {
    if (closed && UNLINKABLE_ELEMENT.test(closed)) unlinkableDepth--;
    if (!opened || empty) continue;
    pattern.lastIndex = index;
    const match = unlinkableDepth === 0 || kind === "named" ? pattern.exec(text) : null;
    if (UNLINKABLE_ELEMENT.test(opened)) unlinkableDepth++;
    if (!match) continue;
    const name = match.at(-1)!;
    const nameAt = match.indices!.at(-1)![0];
    const [at, end] =
      kind === "code" ? [nameAt, nameAt + name.length] : [index, index + match[0].length];
    mentions.push({ kind, name, nameAt, at, end, ...match.groups });
  }
  return mentions;
}

/** The words directly inside a prose element such as `<t>`, and not inside its child elements. */
function wordMentionsOf(text: string): Mention[] {
  const words: Mention[] = [];
  const open: string[] = [];
  let done = 0;
  for (const { 0: whole, 1: closed, 2: opened, 4: empty, index } of text.matchAll(MARKUP)) {
    if (
      /^(t|li|dd|td|c|preamble|postamble)$/.test(open.at(-1) ?? "") &&
      !open.some((name) => name === "front" || UNLINKABLE_ELEMENT.test(name))
    ) {
      for (const { 0: name, index: offset } of text
        .slice(done, index)
        .matchAll(/(?<![\w/.-])[A-Za-z][\w-]*/g)) {
        const at = done + offset;
        words.push({
          kind: "word",
          name,
          nameAt: at,
          at,
          end: at + name.length,
          isPlainText: true,
        });
      }
    }
    if (closed) open.pop();
    else if (opened && !empty) open.push(opened);
    done = index + whole.length;
  }
  return words;
}
