import { lastAtOrBefore } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { Block, Directive, Document, Section } from "./document.js";

export function directivesNamed(document: Document, ...names: string[]): Directive[] {
  return document.directives.filter(({ name }) => names.includes(name));
}

export function directiveWords(document: Document, name: string): string[] {
  return directivesNamed(document, name).flatMap(({ words }) => words);
}

/** Which words of a directive are the names of rules. */
const NAMING = new Map([
  ["start", [0]],
  ["example", [0, 1]],
  ["counterexample", [0, 1]],
  ["examples", [1, 2]],
]);

/** The directives that name rules, each with only those words. */
export function namingDirectives({ directives }: Document): Directive[] {
  return directives
    .filter(({ name }) => NAMING.has(name))
    .map((one) => ({ ...one, words: one.words.slice(...NAMING.get(one.name)!) }));
}

export function blockAfter({ blocks }: Document, directive: Directive): Block | undefined {
  return blocks[lastAtOrBefore(blocks, directive.at - 1, ({ at }) => at) + 1];
}

/** Whether a place is in the next block or, for a comment among rules, in the lines up to an empty one. */
export function governs(document: Document, directive: Directive, { file, start }: Span): boolean {
  const { span } = directive;
  if (span.file.text[span.start] === ";") {
    const isBelow = file.path === span.file.path && start > span.start;
    return isBelow && !/\n[ \t>]*\n/.test(file.text.slice(span.start, start));
  }
  const block = blockAfter(document, directive);
  if (!block) return false;
  const texts = [document.source.slice(block.at, block.end), block.content()];
  return texts.some((text) => text.offsetOf(file.path, start) !== undefined);
}

/** A directive as the document's format spells it. Plain text has none. */
export function spellDirective({ format }: Document, words: string): string | undefined {
  return format.comment?.(`rfc-abnf: ${words}`);
}

/** The section that a directive stands just before, or is the first thing in. */
export function sectionAt(document: Document, directive: Directive): Section | undefined {
  const { sections, source } = document;
  const index = lastAtOrBefore(sections, directive.at, ({ at }) => at);
  const [current, next] = [sections[index], sections[index + 1]];
  if (next && next.at < (blockAfter(document, directive)?.at ?? Infinity)) return next;
  return current && !/\S/.test(source.text.slice(current.bodyAt, directive.at))
    ? current
    : undefined;
}
