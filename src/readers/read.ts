import type { SourceFile } from "../source/file.js";
import type { Host } from "../source/host.js";
import { detect } from "./detect.js";
import { type Document, isAbnfType, type Reading } from "./document.js";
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

export async function readDocument(
  file: SourceFile,
  host: Host,
  syntax = detect(file),
): Promise<Reading> {
  const includer = new Includer(host, file.path);
  const document = (await readers[syntax]())(file, includer);
  // Blocks of other languages are read only on request, so their includes cost nothing.
  for (const block of document.blocks) if (!block.type || isAbnfType(block.type)) block.content();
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
