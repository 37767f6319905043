import { chmodSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "pathe";
import { InputError, reasonOf } from "../source/error.js";
import { diskHost } from "./disk.js";

export interface Output {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/**
 * Writes every output to a temporary file next to its target, and renames them only when all are
 * written, so that a failed write leaves the originals intact. A file keeps its mode. For a
 * symbolic link, the target is written.
 */
export function writeFiles(outputs: readonly Output[]): void {
  const staged: { path: string; temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const { path, content } of outputs) {
      current = path;
      const target = diskHost.realPath(path);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats && !stats.isFile()) {
        // A pipe or /dev/stdout is written to, never replaced.
        writeFileSync(path, content);
        continue;
      }
      const temporary = join(
        dirname(target),
        `.${basename(target)}.${process.pid}.${staged.length}.tmp`,
      );
      mkdirSync(dirname(target), { recursive: true });
      staged.push({ path, temporary, target });
      writeFileSync(temporary, content, { flag: "wx", flush: true });
      if (stats) chmodSync(temporary, stats.mode);
    }
    for (const { path, temporary, target } of staged) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    throw new InputError(`cannot write ${current}: ${reasonOf(error)}`);
  }
}
