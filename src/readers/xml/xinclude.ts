import { type Span } from "../../source/file.js";
import type { MappedText } from "../../source/mapped.js";
import { isRemote } from "../includes.js";
import { attributesOf, MARKUP } from "./markup.js";

/** An `xi:include` with all that is in it. The groups are its start tag and the content of its fallback. */
export const XINCLUDE = String.raw`(?=(<(?:\w+:)?include\s[^<>]*>))(?:<[^<>]*/>|<[^<>]*>\s*(?:<(?:\w+:)?fallback\s*/>|<(?:\w+:)?fallback\s*>((?:(?!</(?:\w+:)?fallback)[^]){0,20000})</(?:\w+:)?fallback\s*>)?\s*</(?:\w+:)?include\s*>|<[^<>]*>)`;

/** The content of the fallback in a match of `XINCLUDE`, if it has one. */
export function fallbackIn(
  source: MappedText,
  at: number,
  whole: string,
  content: string | undefined,
): MappedText | undefined {
  if (!/<(\w+:)?fallback\b/.test(whole)) return undefined;
  const end = at + whole.search(/<\/(\w+:)?fallback|$/);
  return source.slice(end - (content?.length ?? 0), end);
}

/** The file that an `href` names, after the `xml:base` of its element and of those around it. */
export function hrefFrom({ file, start }: Span, href: string): string {
  if (!file.text.includes("xml:base")) return fileNameOf(href);
  const bases: string[] = [];
  for (const { 0: tag, 1: closed, 2: opened, 4: empty, index } of file.text.matchAll(MARKUP)) {
    if (index > start) break;
    if (closed) bases.pop();
    if (opened && (!empty || index === start)) {
      bases.push(attributesOf(tag, String)["xml:base"] ?? "");
    }
  }
  const resolve = (base: string, uri: string) =>
    isRemote(uri) || uri.startsWith("/") ? uri : base.replace(/[^/]*$/, "") + uri;
  return fileNameOf([...bases, href].reduce(resolve));
}

/** `href` and `src` are URI references. */
export function fileNameOf(uri: string): string {
  if (isRemote(uri) && !uri.startsWith("file:")) return uri;
  const path = uri.replace(/^file:(\/\/)?/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
