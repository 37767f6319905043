import { basename, dirname, join } from "pathe";
import { sameForm } from "../abnf/normal.js";
import { boundaryOf } from "../project/boundary.js";
import type { Document } from "../readers/document.js";
import { isRemote } from "../readers/includes.js";
import type { Host } from "../source/host.js";
import type { Collection, Grammar } from "./grammar.js";

const LINK = /(?:\]\(|\]: +|(?:href|target)=["']|\s<)([^\s"'()<>]{1,300}\.abnf)\b/g;

/** The grammar files that a document links to. A web address is taken for the file of that name beside it. */
export function linkedPaths(host: Host, { source, file, format }: Document): string[] {
  if (format.layout !== "marked" || !source.text.includes(".abnf")) return [];
  const paths = Array.from(source.text.matchAll(LINK), ([, link = ""]) =>
    link.startsWith("/")
      ? join(boundaryOf(host, file.path), link)
      : join(dirname(file.path), isRemote(link) ? basename(link) : link),
  );
  return [...new Set(paths)];
}

/**
 * A linked file as a collected grammar, if the document repeats its rules: the file has half of
 * them or more. Where most of those differ, the document proposes a change to it.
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
