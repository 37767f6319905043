// Finds the files near a document that may be parts of the same specification. For example,
// `spec/syntax.md` may use rules that `spec/common.abnf` defines.

import { dirname, extname, join, resolve } from "pathe";
import { cached, reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { boundaryOf, isWithin, pathInStyleOf, workTreeOf } from "./boundary.js";

/**
 * A folder with more entries than this is treated as an archive and skipped. If it is the
 * document's own folder, only ".abnf" files and files with the document's extension are used.
 */
const MAX_FILES_IN_FOLDER = 300;
const MAX_FOLDERS_SEARCHED = 300;

export interface Neighbours {
  /** The real paths of the folders that were searched. */
  readonly folders: readonly string[];
  readonly paths: readonly string[];
}

/**
 * The files that may belong to the same specification as `path`, nearest first: those in its
 * folder, the parent folder and the subfolders. With `far`, the whole work tree is searched.
 */
export function neighboursOf(
  host: Host,
  path: string,
  isDocument: (name: string) => boolean,
  far = false,
): Neighbours {
  // Without git, the current folder counts as the project if it is the parent of the document's
  // folder.
  const isRunFromParent =
    resolve(path, "../..") === resolve(".") && !workTreeOf(host, dirname(path));
  const boundary = isRunFromParent ? host.realPath(".") : boundaryOf(host, path);
  const isInside = (other: string) => isWithin(boundary, host.realPath(other));
  const listed = new Map<string, string[]>();
  const ownFolder = dirname(path);
  const list = (folder: string) =>
    cached(listed, folder, () => {
      const entries = namesInFolder(host, folder);
      if (entries.length <= MAX_FILES_IN_FOLDER) return entries;
      const extensions = folder === ownFolder ? [extname(path), ".abnf"] : [];
      return entries.filter((entry) => extensions.includes(extname(entry)));
    });
  const subfoldersOf = (folder: string) =>
    listed.size < MAX_FOLDERS_SEARCHED
      ? list(folder).filter((entry) => !extname(entry) && isInside(entry))
      : [];
  const folders = far
    ? [...reachable([pathInStyleOf(ownFolder, boundary)], subfoldersOf)].slice(
        0,
        MAX_FOLDERS_SEARCHED,
      )
    : [ownFolder, ...[join(ownFolder, "..")].filter(isInside), ...subfoldersOf(ownFolder)];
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
