// Gets the text of a document's blocks for `rfc-abnf extract`, and groups it into files. For
// example, all the blocks with `name="uri.abnf"` are joined into one file of that name.

import type { Grammar } from "../grammar/grammar.js";
import type { Block, Document } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import { contentStart } from "../source/file.js";

export interface Extract {
  readonly type: string;
  readonly name: string | null;
  readonly file: string;
  readonly line: number;
  readonly section: string | null;
  readonly text: string;
  /** Why it was not taken as ABNF. */
  readonly passedOver?: string;
  /** Why it was taken as ABNF. */
  readonly taken?: string;
  /** The name of the signal that decided. */
  readonly signal?: string;
}

export function extractOf(block: Block): Extract {
  const content = block.content();
  const { text } = content;
  const start = contentStart(text);
  const { file, start: offset } = content.span(start);
  const body = text.slice(start).trimEnd();
  return {
    type: block.type,
    name: block.name ?? null,
    file: file.path,
    line: file.position(offset).line,
    section: block.section?.title ?? null,
    text: body && `${body}\n`,
  };
}

/** The blocks that were taken as ABNF, or those of another language. */
export function extract({ fragments, document }: Grammar, type = "abnf"): Extract[] {
  const wanted = type.toLowerCase();
  if (wanted !== "abnf") {
    return document.blocks.filter((block) => block.type.toLowerCase() === wanted).map(extractOf);
  }
  return fragments
    .flatMap(({ block, continuations, reason }) =>
      [block, ...continuations].map((one) => ({ block: one, reason })),
    )
    .sort((a, b) => a.block.at - b.block.at)
    .map(({ block, reason }) => ({
      ...extractOf(block),
      taken: reason.reason,
      signal: reason.name,
    }));
}

export function extractPassedOver({ passedOver }: Grammar): Extract[] {
  return passedOver.map(({ fragment: { block, reason } }) => ({
    ...extractOf(block),
    passedOver: reason.reason,
    signal: reason.name,
  }));
}

export interface Attachment {
  /** Safe to use as the name of a file in a folder. */
  readonly name: string;
  readonly type: string;
  readonly text: string;
}

/**
 * Makes a name from a document safe to use as a file name. The result has no folder part, is not a
 * hidden file, and does not look like a command-line option.
 */
export function safeName(name: string): string {
  return name
    .replace(/[^\p{L}\p{N}_.+@ -]+/gu, "_")
    .slice(-120)
    .replace(/^[. -]+/, "_");
}

/** One file for each block name. Unnamed blocks get the name `fallback`, or else are left out. */
export function joinByName(extracts: readonly Extract[], fallback?: string): Attachment[] {
  const taken = new Set<string>();
  return [...groupBy(extracts, ({ name }) => name ?? fallback)].flatMap(([given, group]) => {
    if (given === undefined) return [];
    const safe = safeName(given);
    let name = safe;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${count}-${safe}`;
    taken.add(name.toLowerCase());
    return { name, type: group[0].type, text: group.map(({ text }) => text).join("\n") };
  });
}

export function attachmentsOf({ blocks }: Document): Attachment[] {
  return joinByName(blocks.filter(({ name }) => name).map(extractOf));
}
