import { dirname, extname, join, resolve } from "pathe";
import { cached, reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { boundaryOf, isWithin, pathInStyleOf, workTreeOf } from "./boundary.js";

/** A folder with more files than this is an archive, unless it is the document's own. */
const MOST_FILES = 300;
const MOST_FOLDERS = 300;

export interface Neighbours {
  /** Real paths of where it looked. */
  readonly folders: readonly string[];
  readonly paths: readonly string[];
}

/**
 * The files that may belong to the same specification as `path`, nearest first: those in its
 * folder, the one above and those below. With `far`, those anywhere in its work tree.
 */
export function neighboursOf(
  host: Host,
  path: string,
  isDocument: (name: string) => boolean,
  far = false,
): Neighbours {
  // Without git, the folder that the command is run in stands for the project, if it is the one above.
  const isAbove = resolve(path, "../..") === resolve(".") && !workTreeOf(host, dirname(path));
  const boundary = isAbove ? host.realPath(".") : boundaryOf(host, path);
  const isInside = (other: string) => isWithin(boundary, host.realPath(other));
  const listed = new Map<string, string[]>();
  const own = dirname(path);
  const list = (folder: string) =>
    cached(listed, folder, () => {
      const entries = namesInFolder(host, folder);
      if (entries.length <= MOST_FILES) return entries;
      const kinds = folder === own ? [extname(path), ".abnf"] : [];
      return entries.filter((entry) => kinds.includes(extname(entry)));
    });
  const below = (folder: string) =>
    listed.size < MOST_FOLDERS
      ? list(folder).filter((entry) => !extname(entry) && isInside(entry))
      : [];
  const folders = far
    ? [...reachable([pathInStyleOf(own, boundary)], below)].slice(0, MOST_FOLDERS)
    : [own, ...[join(own, "..")].filter(isInside), ...below(own)];
  const self = host.realPath(path);
  return {
    folders: folders.map((folder) => host.realPath(folder)),
    paths: folders
      .flatMap(list)
      .filter((other) => isDocument(other) && host.realPath(other) !== self && isInside(other)),
  };
}

function namesInFolder(host: Host, folder: string): string[] {
  try {
    const names = host
      .list(folder)
      .filter((name) => !name.startsWith(".") && name !== "node_modules");
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}
