import ignore, { type Ignore } from "ignore";
import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "pathe";
import { foldersUp, isWithin, pathFrom, workTreeOf } from "../project/boundary.js";
import type { Settings } from "../project/settings.js";
import { hasDocumentExtension } from "../readers/formats.js";
import { InputError, reasonOf } from "../source/error.js";
import { diskHost } from "./disk.js";

interface Filter {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** The files under a folder that may be documents, in order, less node_modules and what git ignores. */
export function walk(root: string): string[] {
  const top = workTreeOf(diskHost, root);
  const above = top
    ? [...foldersUp(root)]
        .slice(1)
        .filter((folder) => isWithin(top, folder))
        .reverse()
    : [];
  const inherited = [
    ...(top ? filterIn(top, ".git/info/exclude") : []),
    ...above.flatMap((folder) => filterIn(folder)),
  ];
  const boundary = diskHost.realPath(top ?? root);
  const found: string[] = [];
  const visit = (folder: string, outer: readonly Filter[]) => {
    const filters = [...outer, ...filterIn(folder)];
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (
          entry.name !== "node_modules" &&
          entry.name !== ".git" &&
          !isIgnored(filters, path, "/")
        ) {
          visit(path, filters);
        }
      } else if (
        hasDocumentExtension(path) &&
        !isIgnored(filters, path, "") &&
        (entry.isFile() || leadsToFileWithin(boundary, path))
      ) {
        found.push(path);
      }
    }
  };
  // Someone who names an ignored folder wants what is in it.
  visit(root, isIgnored(inherited, root, "/") ? [] : inherited);
  return found;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${reasonOf(error)}`);
  }
}

function leadsToFileWithin(boundary: string, path: string): boolean {
  return isWithin(boundary, diskHost.realPath(path)) && existsSync(path) && statSync(path).isFile();
}

function filterIn(folder: string, name = ".gitignore"): Filter[] {
  const path = join(folder, name);
  return existsSync(path) && statSync(path).isFile()
    ? [{ folder: resolve(folder), patterns: ignore().add(readFileSync(path, "utf8")) }]
    : [];
}

function within(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

function isIgnored(filters: readonly Filter[], path: string, suffix: string): boolean {
  const verdicts = filters.map(({ folder, patterns }) =>
    within(folder, path) ? patterns.test(within(folder, path) + suffix) : undefined,
  );
  return verdicts.findLast((verdict) => verdict?.ignored || verdict?.unignored)?.ignored ?? false;
}

/** The paths that the settings list under `files`. `filesIn` lists the candidates for a pattern. */
export function configuredFiles(
  { path, files }: Settings,
  filesIn: (folder: string) => string[],
): string[] {
  const folder = dirname(path ?? ".");
  return files.flatMap((entry) => {
    if (!/[*?]/.test(entry)) return pathFrom(folder, entry);
    const pattern = ignore().add(`/${entry.replace(/^\.\//, "")}`);
    return filesIn(folder).filter((file) => pattern.ignores(within(folder, file)));
  });
}
