import { basename, isAbsolute, join } from "pathe";
import picomatch from "picomatch/posix.js";
import { reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";

/** With more stars than this in one name, a pattern from a document could take very long. */
const MOST_STARS = 4;

/**
 * The existing paths that a pattern names, in order, and the folders in which it looked. `**` stands
 * for any depth of folders, but does not follow a link.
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
  const below = (parent: string) =>
    entries(parent)
      .map((name) => join(parent, name))
      .filter((path) => host.realPath(path) === join(host.realPath(parent), basename(path)));
  const parts = pattern.split("/");
  let paths = [isAbsolute(pattern) ? "/" : folder];
  parts.forEach((part, index) => {
    if (part === "**" && index < parts.length - 1) paths = [...reachable(paths, below)];
    else if (!/[*?[{]/.test(part) || part.split("*").length > MOST_STARS + 1) {
      paths = paths.map((path) => join(path, part));
    } else {
      const fits = picomatch(part, { noextglob: true, nonegate: true });
      paths = paths.flatMap((path) =>
        entries(path).flatMap((name) => (fits(name) ? join(path, name) : [])),
      );
    }
  });
  return { paths: paths.filter((path) => host.exists(path)).sort(), folders: [...folders] };
}
