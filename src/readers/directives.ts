// Looks up directives, and the block or section that each one applies to. A directive is a comment
// addressed to this tool, such as `<!-- rfc-abnf: ignore -->`.

import { lastAtOrBefore } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { type Block, type Directive, type Document, isAbnfType, type Section } from "./document.js";

export function directivesNamed(document: Document, ...names: string[]): Directive[] {
  return document.directives.filter(({ name }) => names.includes(name));
}

export function directiveWords(document: Document, name: string): string[] {
  return directivesNamed(document, name).flatMap(({ words }) => words);
}

/** For each directive, which of its words are rule names, given as the arguments of `slice`. */
const RULE_NAME_POSITIONS = new Map([
  ["start", [0]],
  ["example", [0, 1]],
  ["counterexample", [0, 1]],
  ["examples", [1, 2]],
]);

/** The directives that name rules, each with only those words. */
export function ruleNameDirectives({ directives }: Document): Directive[] {
  return directives
    .filter(({ name }) => RULE_NAME_POSITIONS.has(name))
    .map((directive) => ({
      ...directive,
      words: directive.words.slice(...RULE_NAME_POSITIONS.get(directive.name)!),
    }));
}

/** The first block that starts at or after a place, such as that of a directive. */
export function blockAfter(
  { blocks }: Document,
  place: { readonly at: number },
): Block | undefined {
  return blocks[lastAtOrBefore(blocks, place.at - 1, ({ at }) => at) + 1];
}

/** The blocks that the directives with these names apply to. */
export function blocksMarked(document: Document, ...names: string[]): Block[] {
  return directivesNamed(document, ...names).flatMap((one) => blockAfter(document, one) ?? []);
}

/**
 * Whether a directive applies to a location. It normally applies to the next block. A directive in
 * an ABNF comment applies to the lines below it, up to the next empty line or the end of its block.
 */
export function directiveAppliesTo(
  document: Document,
  directive: Directive,
  { file, start }: Span,
): boolean {
  const { span } = directive;
  if (span.file.text[span.start] === ";") {
    const isBelow = file.path === span.file.path && start > span.start;
    const hasBoth = (block: Block) =>
      isAbnfType(block.type) &&
      [span.start, start].every((at) => block.content().offsetOf(file.path, at) !== undefined);
    return (
      isBelow &&
      !/\n[ \t>]*\n/.test(file.text.slice(span.start, start)) &&
      document.blocks.some(hasBoth)
    );
  }
  const block = blockAfter(document, directive);
  if (!block) return false;
  const texts = [document.source.slice(block.at, block.end), block.content()];
  return texts.some((text) => text.offsetOf(file.path, start) !== undefined);
}

/** Writes a directive in the syntax of the document's format. Undefined for plain text. */
export function formatDirective({ format }: Document, words: string): string | undefined {
  return format.comment?.(`rfc-abnf: ${words}`);
}

/**
 * The section that a directive applies to: the next section if it starts before the next block, or
 * else the current section if the directive comes first in its body.
 */
export function sectionAt(document: Document, directive: Directive): Section | undefined {
  const { source } = document;
  const sections = document.sections();
  const index = lastAtOrBefore(sections, directive.at, ({ at }) => at);
  const [current, next] = [sections[index], sections[index + 1]];
  if (next && next.at < (blockAfter(document, directive)?.at ?? Infinity)) return next;
  return current && !/\S/.test(source.text.slice(current.bodyAt, directive.at))
    ? current
    : undefined;
}
