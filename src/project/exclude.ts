import ignore from "ignore";
import { dirname, relative } from "pathe";
import { cached } from "../source/collections.js";
import { isWithin } from "./boundary.js";
import type { Settings } from "./settings.js";

/**
 * Returns a function that tests a path against patterns, which work as in a .gitignore file in
 * `folder`. To test a folder, end its path with "/.".
 */
export function gitignoreMatcher(
  folder: string,
  patterns: readonly string[],
): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const filter = ignore({ ignoreCase: false }).add(
    patterns.map((pattern) => pattern.replace(/^\.\//, "/")),
  );
  return (path) => {
    const relativePath = relative(folder, path);
    return (
      relativePath !== "" &&
      isWithin(folder, path) &&
      filter.ignores(path.endsWith("/.") ? `${relativePath}/` : relativePath)
    );
  };
}

const matchers = new WeakMap<Settings, (path: string) => boolean>();

export function excludedBy(settings: Settings): (path: string) => boolean {
  return cached(matchers, settings, () =>
    gitignoreMatcher(dirname(settings.path ?? "."), settings.exclude),
  );
}
