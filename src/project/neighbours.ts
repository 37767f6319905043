import { dirname, extname, join } from "pathe";
import { cached, reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { boundaryOf, isWithin, spellLike } from "./boundary.js";

/** A folder with more files than this is an archive, and no specification. */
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
  const boundary = boundaryOf(host, path);
  const isInside = (other: string) => isWithin(boundary, host.realPath(other));
  const listed = new Map<string, string[]>();
  const list = (folder: string) => cached(listed, folder, () => entriesOf(host, folder));
  const below = (folder: string) =>
    listed.size < MOST_FOLDERS
      ? list(folder).filter((entry) => !extname(entry) && isInside(entry))
      : [];
  const own = dirname(path);
  const folders = far
    ? [...reachable([spellLike(own, boundary)], below)].slice(0, MOST_FOLDERS)
    : [own, ...[join(own, "..")].filter(isInside), ...below(own)];
  const self = host.realPath(path);
  return {
    folders: folders.map((folder) => host.realPath(folder)),
    paths: folders
      .flatMap(list)
      .filter((other) => isDocument(other) && host.realPath(other) !== self && isInside(other)),
  };
}

function entriesOf(host: Host, folder: string): string[] {
  try {
    const names = host
      .list(folder)
      .filter((name) => !name.startsWith(".") && name !== "node_modules");
    return names.length > MOST_FILES ? [] : names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}
