// A Host hides where files come from, so that the same code can check the disk, a git commit or
// the files of a web page. For example: `readFile(memoryHost(files), "/draft.md")`.

import { resolve } from "pathe";
import { decode } from "./encoding.js";
import { InputError, LimitError, reasonOf } from "./error.js";
import { SourceFile } from "./file.js";
import { limits } from "./limits.js";

/** Where files come from: the disk, the git index, or an editor's unsaved buffers. */
export interface Host {
  /** Returns bytes, or text that is already decoded. Throws if there is no such file. */
  read(path: string): Uint8Array | string;
  exists(path: string): boolean;
  /** The names in a folder. Throws when there is no such folder. */
  list(folder: string): string[];
  /** The absolute path, with symbolic links resolved in the part of the path that exists. */
  realPath(path: string): string;
}

/** A host with just these files, keyed by absolute path. */
export function memoryHost(files: ReadonlyMap<string, Uint8Array | string>): Host {
  const list = (folder: string) => {
    const prefix = resolve(folder).replace(/\/?$/, "/");
    return [
      ...new Set(
        [...files.keys()].flatMap((path) =>
          path.startsWith(prefix) ? path.slice(prefix.length).split("/")[0]! : [],
        ),
      ),
    ];
  };
  return {
    read(path) {
      const content = files.get(resolve(path));
      if (content === undefined) throw new Error("no such file");
      return content;
    },
    exists: (path) => files.has(resolve(path)) || list(path).length > 0,
    list,
    realPath: (path) => resolve(path),
  };
}

/** A host on which some files, keyed by absolute path, have other content. */
export function overlay(base: Host, files: ReadonlyMap<string, Uint8Array | string>): Host {
  return {
    ...base,
    read: (path) => files.get(resolve(path)) ?? base.read(path),
    exists: (path) => files.has(resolve(path)) || base.exists(path),
  };
}

export function checkSize(path: string, size: number): void {
  if (size > limits.fileBytes) {
    throw new LimitError(`${path} is over the limit of 64 MiB for a file`);
  }
}

export function readFile(host: Host, path: string): SourceFile {
  let content;
  try {
    content = host.read(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot read ${path}: ${reasonOf(error)}`);
  }
  checkSize(path, content.length);
  if (typeof content === "string") return new SourceFile(path, content.replace(/^\ufeff/, ""));
  const { text, encoding } = decode(content, path);
  return new SourceFile(path, text, encoding);
}

/** Returns undefined if the file cannot be read. Meant for files that the user did not name. */
export function readIfPossible(host: Host, path: string): SourceFile | undefined {
  try {
    return readFile(host, path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
