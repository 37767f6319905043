import { mayHaveGrammar } from "../judge/glance.js";
import { formatOf, HEADER_LENGTH } from "../readers/formats.js";
import { InputError } from "../source/error.js";
import { SourceFile } from "../source/file.js";
import { fileOf } from "../source/host.js";

/** In bytes. For each longer string V8 maps fresh memory, which takes longer than a glance does. */
const PIECE = 100_000;

export interface Skimmed {
  readonly file: SourceFile;
  /** It is a plain text that surely has no grammar, and `file` has no more than its header. */
  readonly isCut: boolean;
}

/** Reads no more of a file than a check needs. */
export function skim(path: string, content: Uint8Array | string): Skimmed {
  const pieces = typeof content === "string" ? [] : piecesOf(path, content);
  const [first, second] = pieces;
  if (!first || mayHaveGrammar(pieces)) {
    return { file: first && !second ? first : fileOf(path, content), isCut: false };
  }
  // The header says whether it is a document. With no "=", no line of it starts a block.
  const header = first.text.slice(0, HEADER_LENGTH).replaceAll("=", " ");
  return { file: new SourceFile(path, header), isCut: true };
}

/** Cut at empty lines. There are none unless it is a plain text in UTF-8. */
function piecesOf(path: string, { buffer, byteOffset, length }: Uint8Array): SourceFile[] {
  const bytes = Buffer.from(buffer, byteOffset, length);
  const pieces = [];
  try {
    for (let at = 0; at < length;) {
      const end = bytes.indexOf("\n\n", at + PIECE) + 1 || length;
      const piece = fileOf(path, bytes.subarray(at, end));
      if (piece.encoding.name !== "utf-8") return [];
      if (at === 0 && formatOf(piece).layout !== "printed") return [];
      pieces.push(piece);
      at = end;
    }
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
  return pieces;
}
