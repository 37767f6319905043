// The syntax of XInclude, as in `<xi:include href="rules.abnf" parse="text"/>`, and the conversion
// of an `href` to a file name.

import { type Span } from "../../source/file.js";
import type { MappedText } from "../../source/mapped.js";
import { isRemote } from "../includes.js";
import { attributesOf, MARKUP } from "./markup.js";

/** Matches `<xi:fallback/>` or `<xi:fallback>text</xi:fallback>`, and captures the content. */
const XINCLUDE_FALLBACK =
  String.raw`<(?:\w+:)?fallback\s*/>|` +
  String.raw`<(?:\w+:)?fallback\s*>((?:(?!</(?:\w+:)?fallback)[^]){0,20000})</(?:\w+:)?fallback\s*>`;

/**
 * A whole `xi:include` element: either empty, or with an optional fallback and an end tag. If it
 * has any other content, only the start tag is matched. Group 1 is the start tag, and group 2 is
 * the content of the fallback.
 */
export const XINCLUDE =
  String.raw`(?=(<(?:\w+:)?include\s[^<>]*>))` +
  String.raw`(?:<[^<>]*/>|<[^<>]*>\s*(?:${XINCLUDE_FALLBACK})?\s*</(?:\w+:)?include\s*>|<[^<>]*>)`;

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

/** The file that an `href` names, resolved against the `xml:base` of its element and ancestors. */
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

/** Converts the URI reference in an `href` or `src` to a file name. Remote URLs are unchanged. */
export function fileNameOf(uri: string): string {
  if (isRemote(uri) && !uri.startsWith("file:")) return uri;
  const path = uri.replace(/^file:(\/\/)?/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
