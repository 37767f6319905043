import { basename, isAbsolute, join } from "pathe";
import picomatch from "picomatch/posix.js";
import { reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";

/**
 * A path segment with more stars than this is taken literally, because matching such a pattern from
 * a document could take very long.
 */
const MAX_GLOB_STARS = 4;

/**
 * Returns the existing paths that match a pattern, sorted, and the folders that were searched. `**`
 * matches any depth of folders, but does not follow symbolic links.
 */
export function glob(
  host: Host,
  folder: string,
  pattern: string,
): { paths: string[]; folders: string[] } {
  const folders = new Set<string>();
  const entries = (parent: string) => {
    folders.add(host.realPath(parent));
    try {
      return host
        .list(parent)
        .filter((name) => !name.startsWith("."))
        .sort();
    } catch {
      return [];
    }
  };
  const childrenExceptLinks = (parent: string) =>
    entries(parent)
      .map((name) => join(parent, name))
      .filter((path) => host.realPath(path) === join(host.realPath(parent), basename(path)));
  const parts = pattern.split("/");
  let paths = [isAbsolute(pattern) ? "/" : folder];
  parts.forEach((part, index) => {
    if (part === "**" && index < parts.length - 1) {
      paths = [...reachable(paths, childrenExceptLinks)];
    } else if (!/[*?[{]/.test(part) || part.split("*").length > MAX_GLOB_STARS + 1) {
      paths = paths.map((path) => join(path, part));
    } else {
      const isMatch = picomatch(part, { noextglob: true, nonegate: true });
      paths = paths.flatMap((path) =>
        entries(path).flatMap((name) => (isMatch(name) ? join(path, name) : [])),
      );
    }
  });
  return { paths: paths.filter((path) => host.exists(path)).sort(), folders: [...folders] };
}
