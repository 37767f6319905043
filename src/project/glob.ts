import { isAbsolute, join, parse } from "pathe";
import type { Host } from "../source/host.js";

/** The existing paths that a pattern with `*` and `?` names, in order. */
export function glob(host: Host, folder: string, pattern: string): string[] {
  const { root } = parse(pattern);
  let paths = [isAbsolute(pattern) ? root : folder];
  for (const part of pattern.slice(root.length).split("/")) {
    paths = paths.flatMap((path) => namesFor(host, path, part).map((name) => join(path, name)));
  }
  return paths.filter((path) => host.exists(path));
}

function namesFor(host: Host, folder: string, part: string): string[] {
  if (!/[*?]/.test(part)) return [part];
  try {
    return host
      .list(folder)
      .filter((name) => !name.startsWith(".") && fits(name, part))
      .sort();
  } catch {
    return [];
  }
}

/** Backs up to the last star only, so that no pattern from a document takes exponential time. */
function fits(name: string, pattern: string): boolean {
  let [at, next, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[next] === "*") [star, resume] = [next++, at];
    else if (pattern[next] === "?" || pattern[next] === name[at]) [at, next] = [at + 1, next + 1];
    else if (star >= 0) [at, next] = [++resume, star + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(next));
}
