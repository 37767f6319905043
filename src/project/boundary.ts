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
    const path = names.map((name) => join(candidate, name)).find((one) => host.exists(one));
    if (path) return pathInStyleOf(folder, path);
    if (host.exists(join(candidate, ".git"))) break;
  }
  return undefined;
}

/** What a document may name: its git work tree or, without one, its folder. */
export function boundaryOf(host: Host, path: string): string {
  const folder = host.realPath(dirname(path));
  return workTreeOf(host, folder) ?? folder;
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Refuses a path that leads out of `boundary`, symbolic links resolved, or into git's own files. */
export function confine(host: Host, boundary: string, path: string): string {
  const real = host.realPath(path);
  if (isWithin(boundary, real) && !relative(boundary, real).split(sep).includes(".git")) {
    return path;
  }
  throw new InputError(`${path} is outside the project (its git work tree, or else its folder)`);
}

/** `name` as seen from `folder`, spelt relative when `folder` is. */
export function pathFrom(folder: string, name: string): string {
  return isAbsolute(name) ? name : join(folder, name);
}

/** An absolute path, spelt the way `model` is. */
export function pathInStyleOf(model: string, path: string): string {
  return isAbsolute(model) ? path : relative(".", path) || ".";
}
