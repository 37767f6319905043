// Keeps file access inside the project: the git work tree or, without git, the document's folder.
// For example, `confine` rejects an include of `../../etc/passwd`.

import { dirname, isAbsolute, join, relative, resolve, sep } from "pathe";
import { InputError } from "../source/error.js";
import type { Host } from "../source/host.js";

/** The absolute path of `folder`, and of each folder above it. */
export function* foldersUp(folder: string): Generator<string> {
  for (let at = resolve(folder); ; at = dirname(at)) {
    yield at;
    if (at === dirname(at)) return;
  }
}

export function workTreeOf(host: Host, folder: string): string | undefined {
  return [...foldersUp(folder)].find((candidate) => host.exists(join(candidate, ".git")));
}

/** The nearest file of one of these names at or above `folder`, within its git work tree. */
export function findUp(host: Host, folder: string, names: readonly string[]): string | undefined {
  for (const candidate of foldersUp(folder)) {
    const path = names.map((name) => join(candidate, name)).find((file) => host.exists(file));
    if (path) return pathInStyleOf(folder, path);
    if (host.exists(join(candidate, ".git"))) break;
  }
  return undefined;
}

/** The folder whose files a document may refer to: its git work tree, or else its own folder. */
export function boundaryOf(host: Host, path: string): string {
  const folder = host.realPath(dirname(path));
  return workTreeOf(host, folder) ?? folder;
}

export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath !== ".." && !relativePath.startsWith(`..${sep}`) && !isAbsolute(relativePath);
}

/**
 * Returns `path`, or throws if it leads outside `boundary` or into git's own files. Symbolic links
 * are resolved first.
 */
export function confine(host: Host, boundary: string, path: string): string {
  const real = host.realPath(path);
  if (isWithin(boundary, real) && !relative(boundary, real).split(sep).includes(".git")) {
    return path;
  }
  throw new InputError(`${path} is outside the project (its git work tree, or else its folder)`);
}

/** Resolves `name` against `folder`. The result is relative if both are relative. */
export function pathFrom(folder: string, name: string): string {
  return isAbsolute(name) ? name : join(folder, name);
}

/** Returns the absolute `path`, made relative to the current folder if `model` is relative. */
export function pathInStyleOf(model: string, path: string): string {
  return isAbsolute(model) ? path : relative(".", path) || ".";
}
