import type { SourceFile } from "../source/file.js";
import type { Host } from "../source/host.js";
import { detect } from "./detect.js";
import {
  type Block,
  blockDirectives,
  type Directive,
  directiveIn,
  type Document,
  isAbnfType,
  type Reading,
} from "./document.js";
import { Includer } from "./includes.js";

/** Each reader is loaded when a file needs it, which keeps the command's start-up short. */
const readers = {
  abnf: async () => (await import("./abnf.js")).readAbnf,
  text: async () => (await import("./text/read.js")).readText,
  xml: async () => (await import("./xml/read.js")).readXml,
  commonmark: async () => (await import("./markdown/commonmark.js")).readCommonmark,
  kramdown: async () => (await import("./markdown/kramdown.js")).readKramdown,
  mmark: async () => (await import("./markdown/mmark.js")).readMmark,
} satisfies Record<string, () => Promise<(file: SourceFile, includer: Includer) => Document>>;

export async function readDocument(file: SourceFile, host: Host): Promise<Reading> {
  const syntax = detect(file);
  const includer = new Includer(host, file.path);
  const read = (await readers[syntax]())(file, includer);
  // Blocks of other languages are read only on request, so their includes cost nothing.
  for (const block of read.blocks) if (!block.type || isAbnfType(block.type)) block.content();
  const document =
    syntax === "abnf"
      ? read
      : { ...read, directives: [...read.directives, ...read.blocks.flatMap(directivesInBlock)] };
  return {
    document,
    findings: [...includer.findings],
    included: [...includer.included],
    unread: (type) =>
      includer.passedOver
        .filter((one) => one.type.toLowerCase() === type.toLowerCase())
        .map(({ finding }) => finding),
  };
}

/** An included grammar file brings what it says of the whole document. */
function directivesInBlock(block: Block): Directive[] {
  if (!isAbnfType(block.type) || !block.content().text.includes("rfc-abnf:")) return [];
  const content = block.content();
  const comments = [...content.text.matchAll(/(?<=^[ \t]*);+[ \t]*rfc-abnf:.*/gm)];
  const directives = comments.flatMap(({ 0: text, index }) =>
    directiveIn(content, index, index + text.length),
  );
  return directives
    .filter(({ name }) => !blockDirectives.includes(name))
    .map((directive) => ({ ...directive, at: block.at }));
}
