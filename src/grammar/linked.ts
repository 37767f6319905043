// Finds the grammar files that a document links to, as in `[the grammar](syntax.abnf)`, so that the
// document can be checked against them.

import { basename, dirname, join, relative } from "pathe";
import { sameForm } from "../abnf/normal.js";
import { boundaryOf } from "../project/boundary.js";
import type { Document } from "../readers/document.js";
import { isRemote } from "../readers/includes.js";
import type { Host } from "../source/host.js";
import type { Collection, Grammar } from "./grammar.js";

/**
 * Matches `](a.abnf`, `]: a.abnf`, `href="a.abnf`, `target="a.abnf` and ` <a.abnf`. It finds the
 * rare ".abnf" first and then looks behind, which is much faster in a large document.
 */
const ABNF_FILE_LINK =
  /\.abnf\b(?<=(?:\]\(|\]: +|(?:href|target)=["']|\s<)(?<link>[^\s"'()<>]{1,300}\.abnf))/g;

/**
 * The paths of the linked grammar files. A URL gives several guesses, because it does not say where
 * the repository's part of its path starts.
 */
export function linkedPaths(host: Host, { source, file, format }: Document): string[] {
  const links = format.layout === "marked" ? [...source.text.matchAll(ABNF_FILE_LINK)] : [];
  if (links.length === 0) return [];
  const folder = dirname(file.path);
  const top = join(folder, relative(host.realPath(folder), boundaryOf(host, file.path)));
  const paths = links.flatMap(({ groups: { link = "" } = {} }) => {
    if (!isRemote(link)) return join(link.startsWith("/") ? top : folder, link);
    const segments = link.replace(/^.*?\/\/[^/]*\//, "").split("/");
    const fromTop = segments.map((_, first) => join(top, ...segments.slice(first)));
    return [join(folder, basename(link)), ...fromTop];
  });
  return [...new Set(paths)];
}

/**
 * Treats a linked file as a collected grammar, if it has at least half of the document's rules. If
 * most of those rules differ, the document is proposing a change to the file, so it is not a copy.
 */
export function asCollection({ body }: Grammar, file: Grammar): Collection | undefined {
  const shared = file.rules.filter(({ key }) => body.has(key));
  const alike = shared.filter(({ key, expression }) =>
    sameForm(body.get(key)![0]!.expression, expression),
  );
  if (alike.length === 0 || shared.length < body.size / 2 || alike.length < shared.length / 2) {
    return undefined;
  }
  const reason = { name: "linked", reason: "the document links to it" };
  return { trust: "shared", reason, fragments: file.fragments, copies: file.rules };
}
