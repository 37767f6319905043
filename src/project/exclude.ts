import ignore from "ignore";
import { dirname, relative } from "pathe";
import { cached } from "../source/collections.js";
import { isWithin } from "./boundary.js";
import type { Settings } from "./settings.js";

/** Whether a path fits any of some patterns, which are as in a .gitignore in `folder`. A folder's ends in "/.". */
export function matcher(folder: string, patterns: readonly string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const filter = ignore({ ignoreCase: false }).add(
    patterns.map((pattern) => pattern.replace(/^\.\//, "/")),
  );
  return (path) => {
    const way = relative(folder, path);
    return (
      way !== "" && isWithin(folder, path) && filter.ignores(path.endsWith("/.") ? `${way}/` : way)
    );
  };
}

const matchers = new WeakMap<Settings, (path: string) => boolean>();

export function excludedBy(settings: Settings): (path: string) => boolean {
  return cached(matchers, settings, () => matcher(dirname(settings.path ?? "."), settings.exclude));
}
