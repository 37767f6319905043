import type { SourceFile } from "../source/file.js";
import type { Host } from "../source/host.js";
import {
  type Block,
  blockDirectives,
  type Directive,
  directiveIn,
  isAbnfType,
  type Reading,
} from "./document.js";
import { formatOf } from "./formats.js";
import { Includer } from "./includes.js";

export async function readDocument(
  file: SourceFile,
  host: Host,
  format = formatOf(file),
): Promise<Reading> {
  const includer = new Includer(host, file.path);
  const read = await (await format.reader())(file, includer);
  // Blocks of other languages are read only on request, so their includes cost nothing.
  for (const block of read.blocks) if (!block.type || isAbnfType(block.type)) block.content();
  const inBlocks = format.layout === "bare" ? [] : read.blocks.flatMap(directivesInBlock);
  return {
    document: { ...read, format, directives: [...read.directives, ...inBlocks] },
    findings: [...includer.findings],
    included: [...includer.included],
    searched: [...includer.searched],
    unread: (type) =>
      includer.passedOver
        .filter((one) => one.type.toLowerCase() === type.toLowerCase())
        .map(({ finding }) => finding),
  };
}

/** An included grammar file brings what it says of the whole document, and what it allows. */
function directivesInBlock(block: Block): Directive[] {
  if (!isAbnfType(block.type) || !block.content().text.includes("rfc-abnf:")) return [];
  const content = block.content();
  const comments = [...content.text.matchAll(/(?<=^[ \t]*);+[ \t]*rfc-abnf:.*/gm)];
  const directives = comments.flatMap(({ 0: text, index }) =>
    directiveIn(content, index, index + text.length),
  );
  return directives
    .filter(({ name }) => name === "allow" || !blockDirectives.includes(name))
    .map((directive) => ({ ...directive, at: block.at }));
}
