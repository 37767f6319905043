// The entry point of the readers: turns a file of any format into a Document.

import type { SourceFile } from "../source/file.js";
import type { Host } from "../source/host.js";
import { readAbnf } from "./abnf.js";
import {
  type Block,
  blockDirectives,
  type Directive,
  directiveIn,
  isAbnfType,
  type DocumentParts,
  type ReadResult,
} from "./document.js";
import type { Format } from "./format.js";
import { formatOf } from "./formats.js";
import { Includer } from "./includes.js";

type Reader = (file: SourceFile, includer: Includer) => DocumentParts | Promise<DocumentParts>;

/** Each reader is loaded only when a file needs it, so that the command starts quickly. */
const readers: Record<Format["name"], () => Promise<Reader>> = {
  abnf: () => Promise.resolve(readAbnf),
  xml: async () => (await import("./xml/read.js")).readXml,
  kramdown: async () => (await import("./markdown/kramdown.js")).readKramdown,
  mmark: async () => (await import("./markdown/mmark.js")).readMmark,
  commonmark: async () => (await import("./markdown/commonmark.js")).readCommonmark,
  html: async () => (await import("./html/read.js")).readHtml,
  rst: async () => (await import("./rst/read.js")).readRst,
  text: async () => (await import("./text/read.js")).readText,
  asciidoc: async () => (await import("./text/asciidoc.js")).readAsciiDoc,
  unread: () => Promise.resolve(readNothing),
};

export async function readDocument(
  file: SourceFile,
  host: Host,
  format = formatOf(file),
): Promise<ReadResult> {
  const includer = new Includer(host, file.path);
  const read = await (await readers[format.name]())(file, includer);
  const blocks = read.blocks.map((block) => withoutMacros(block, includer));
  // Blocks of other languages are read only on request, so their includes cost nothing.
  for (const block of blocks) if (!block.type || isAbnfType(block.type)) block.content();
  const directivesInBlocks = format.layout === "bare" ? [] : blocks.flatMap(directivesInBlock);
  return {
    document: { ...read, format, blocks, directives: [...read.directives, ...directivesInBlocks] },
    findings: [...includer.findings],
    included: [...includer.included],
    searched: [...includer.searched],
    unread: (type) =>
      includer.nonAbnfFailures
        .filter((failure) => failure.type.toLowerCase() === type.toLowerCase())
        .map(({ finding }) => finding),
  };
}

function readNothing(file: SourceFile): DocumentParts {
  return { ...readAbnf(file), blocks: [], directives: [] };
}

/**
 * A line with a macro of a site generator: Jinja and Liquid, mdBook, MkDocs, or AsciiDoc. Matches
 * "{% include rules.abnf %}" or "include::rules.abnf[]".
 */
const MACRO_LINE =
  /^[ \t]*(\{%.*%\}|\{\{.*\}\}|\{!.*!\}|--8<--.*|(include|ifn?def|endif)::.*\])[ \t]*$/gm;

function withoutMacros(block: Block, includer: Includer): Block {
  if (!isAbnfType(block.type)) return block;
  const content = block.content().replace(MACRO_LINE, ({ 0: line, index }) => {
    includer.warn(block.content().span(index, index + line.length), "this macro is not expanded");
    return "";
  });
  return { ...block, content: () => content };
}

/**
 * The directives in the ABNF comments of a block, which may come from an included grammar file.
 * Directives that apply to a single block are dropped, except for `allow`.
 */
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
