import { dirname, extname, join } from "pathe";
import type { Host } from "../source/host.js";
import { boundaryOf, isWithin } from "./boundary.js";

/** A folder with more files than this is an archive, and no specification. */
const MOST_FILES = 300;

/**
 * The files that may belong to the same specification as `path`, nearest first: those in its
 * folder, the one above and those below. `folders` are the real paths of where it looked.
 */
export function neighboursOf(
  host: Host,
  path: string,
  isDocument: (name: string) => boolean,
): { folders: string[]; paths: string[] } {
  const boundary = boundaryOf(host, path);
  const list = (folder: string) => {
    try {
      const names = host
        .list(folder)
        .filter((name) => !name.startsWith(".") && name !== "node_modules");
      return names.length > MOST_FILES ? [] : names.sort().map((name) => join(folder, name));
    } catch {
      return [];
    }
  };
  const own = dirname(path);
  const below = list(own).filter((entry) => !extname(entry));
  const folders = [own, join(own, ".."), ...below].filter((folder) =>
    isWithin(boundary, host.realPath(folder)),
  );
  const self = host.realPath(path);
  const paths = folders.flatMap(list).filter((other) => {
    const real = isDocument(other) && host.realPath(other);
    return real && real !== self && isWithin(boundary, real);
  });
  return { folders: folders.map((folder) => host.realPath(folder)), paths };
}
