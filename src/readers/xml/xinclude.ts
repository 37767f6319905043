import type { MappedText } from "../../source/mapped.js";
import { isRemote } from "../includes.js";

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
