import type { Draft } from "../grammar/load.js";
import { diskHost } from "../node/disk.js";
import { type Output, writeFiles } from "../node/write.js";
import type { Revision } from "../source/edit.js";
import { encode } from "../source/encoding.js";
import { InputError } from "../source/error.js";
import type { SourceFile } from "../source/file.js";
import { STDIN } from "./input.js";
import { output } from "./terminal.js";

export function bytesOf({ stored, encoding, path }: SourceFile): Uint8Array {
  return encode(stored, encoding, path);
}

export function save(revisions: readonly Revision[]): void {
  if (revisions.some(({ after }) => after.path === STDIN)) {
    throw new InputError("standard input cannot be edited in place; give a file");
  }
  writeFiles(revisions.map(({ after }) => ({ path: after.path, content: bytesOf(after) })));
}

/**
 * Writes a command's output files, where "-" means standard output. Refuses to overwrite the
 * document that is being read.
 */
export function emit({ grammar }: Draft, outputs: readonly Output[]): void {
  const files = outputs.filter(({ path }) => path !== "-");
  const source = diskHost.realPath(grammar.document.file.path);
  const clash = files.find(({ path }) => diskHost.realPath(path) === source);
  if (clash) {
    throw new InputError(`${clash.path} is the document that is being read; write to another file`);
  }
  writeFiles(files);
  for (const { path, content } of outputs) if (path === "-") output(content);
}
