// Lists the files to check when the user names a folder, as in `rfc-abnf check drafts/`.

import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "pathe";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { gitignoreMatcher } from "../project/exclude.js";
import { FETCHED_RFC_FOLDER } from "../project/library.js";
import { mayBeProse } from "../readers/formats.js";
import { ascending } from "../source/collections.js";
import { InputError, reasonOf } from "../source/error.js";
import { diskHost } from "./disk.js";
import { projectFiles } from "./git.js";

const SKIPPED_FOLDER_NAMES = new Set(["node_modules", ".git", FETCHED_RFC_FOLDER]);

export function isCandidate(path: string): boolean {
  return mayBeProse(path) && !path.split("/").some((name) => SKIPPED_FOLDER_NAMES.has(name));
}

/**
 * The files under a folder that may be documents, sorted. In a git work tree, git decides which
 * files belong to the project.
 */
export function filesIn(root: string): string[] {
  const top = workTreeOf(diskHost, root);
  const boundary = diskHost.realPath(top ?? root);
  const isFile = (path: string) =>
    isWithin(boundary, diskHost.realPath(path)) && existsSync(path) && statSync(path).isFile();
  const tracked = top === undefined ? undefined : projectFiles(root);
  if (tracked) {
    return tracked
      .filter(isCandidate)
      .sort(byPath)
      .map((name) => join(root, name))
      .filter(isFile);
  }

  const visit = (
    folder: string,
    parentFilters: readonly ((path: string) => boolean)[],
  ): string[] => {
    if (folder !== root && existsSync(join(folder, ".git"))) return filesIn(folder);
    const ignoreFile = join(folder, ".gitignore");
    const filters = isFile(ignoreFile)
      ? [
          ...parentFilters,
          gitignoreMatcher(folder, readFileSync(ignoreFile, "utf8").split(/\r?\n/)),
        ]
      : parentFilters;
    return direntsOf(folder).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (
        SKIPPED_FOLDER_NAMES.has(entry.name) ||
        filters.some((ignores) => ignores(entry.isDirectory() ? `${path}/.` : path))
      ) {
        return [];
      }
      if (entry.isDirectory()) return visit(path, filters);
      return mayBeProse(path) && (entry.isFile() || isFile(path)) ? path : [];
    });
  };
  return visit(root, []);
}

/** Orders paths as a depth-first walk through sorted folders would visit them. */
function byPath(a: string, b: string): number {
  return ascending(a.replaceAll("/", "\0"), b.replaceAll("/", "\0"));
}

function direntsOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => ascending(a.name, b.name));
  } catch (error) {
    throw new InputError(`cannot read ${folder}: ${reasonOf(error)}`);
  }
}
