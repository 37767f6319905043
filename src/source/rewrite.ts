// Turns changes to mapped text into edits of the original file. For example, inserting `<b>` into a
// block of an XML document writes `&lt;b&gt;`.

import type { Change, Edit } from "./edit.js";
import { InputError } from "./error.js";
import { lineEnd, lineStart, type Span } from "./file.js";
import type { Escape, MappedText } from "./mapped.js";

/**
 * Converts a change to mapped text into an edit of its file. Restores what the reader removed:
 * escapes, and the indentation or ">" of the list or block quote that contains the block.
 */
export function rewrite(source: MappedText, change: Change): Edit {
  const { start, end } = change;
  const inserting = start === end && start > 0;
  const span = inserting ? source.after(start) : source.span(start, end);
  if (!canRewrite(source, change)) {
    throw new InputError("this text comes from an entity or from two files; edit it by hand", span);
  }
  const { escape } = source.segmentAt(inserting ? start - 1 : start);
  const text = escapeFor(escape, change.text, span.file.text);
  if (escape !== "none") return preserveMarkup({ ...span, text }, escape === "cdata");
  return withLinePrefix(source, change, { ...span, text });
}

/** Whether a change stays within one file, and does not split replaced text such as an entity. */
export function canRewrite(source: MappedText, { start, end }: Change): boolean {
  const { file } = source.segmentAt(start);
  const splitsSegment = (offset: number) => {
    const { verbatim, at, length } = source.segmentAt(offset);
    return !verbatim && at < offset && offset < at + length;
  };
  const inOneFile = source.slice(start, end).segments.every((segment) => segment.file === file);
  return inOneFile && !splitsSegment(start) && !splitsSegment(end);
}

/**
 * Escapes text for XML or CDATA. A non-ASCII character becomes a character reference unless it
 * already occurs in `fileText`, because the encoding of the file may not support it.
 */
export function escapeFor(escape: Escape, text: string, fileText = text): string {
  if (escape === "none") return text;
  const escaped =
    escape === "cdata"
      ? text.replaceAll("]]>", "]]]]><![CDATA[>")
      : text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return escaped.replace(/[^\0-\x7f]/gu, (character) => {
    if (fileText.includes(character)) return character;
    const reference = `&#${character.codePointAt(0)};`;
    return escape === "cdata" ? `]]>${reference}<![CDATA[` : reference;
  });
}

/**
 * The prefix that following lines need in order to line up with this location. A ">" is kept, and a
 * list marker becomes spaces: "> 1. " gives ">    ". Empty if other text comes first.
 */
export function prefixAt({ file, start }: Span): string {
  const before = file.text
    .slice(Math.max(start - 500, 0), start)
    .split("\n")
    .at(-1)!;
  return /^[\s>*+:\d.)-]*$/.test(before) ? before.replace(/[^\s>]/g, " ") : "";
}

/** Starts each line but the first with `prefix`, leaving no trailing spaces. */
export function prefixContinuationLines(prefix: string, text: string): string {
  return text.replace(
    /\n(?=(\n?))/g,
    (_, blank: string) => `\n${blank ? prefix.trimEnd() : prefix}`,
  );
}

/** Adds the line prefix of the enclosing list or block quote to each new line of an edit. */
function withLinePrefix(source: MappedText, change: Change, edit: Edit): Edit {
  const { text } = source;
  const lastTextEnd = text.slice(0, lineEnd(text, change.start)).trimEnd().length;
  const prefix = prefixAt(
    source.span(lineStart(text, lastTextEnd || Math.max(text.search(/\S/), 0))),
  );
  if (!prefix) return edit;
  // Work on whole lines of the file: an edit that ends at a line break also replaces the prefix of
  // the next line.
  const { file } = edit;
  const start =
    change.start === change.end && edit.text ? source.span(change.start).start : edit.start;
  const atLineStart = change.end > 0 && text[change.end - 1] === "\n" && change.end < text.length;
  const end = atLineStart ? source.span(change.end).start : Math.max(edit.end, start);
  return { file, start, end, text: prefixContinuationLines(prefix, edit.text) };
}

/** Matches `<![CDATA[`, a comment, a processing instruction, or a tag such as `<em>`. */
const MARKUP_TO_KEEP = /<!\[CDATA\[|<!--[^]*?-->|<\?[^]*?\?>|<\/?[^\s<>!?][^<>]*>/g;
const END_TAG_AT_OFFSET = /<\/[^<>]+>/y;

/**
 * Adjusts an edit so that the XML stays well-formed. If the edit removes only one tag of an
 * element, the element is removed when nothing else is left in it, and otherwise keeps both tags.
 * Comments and index entries contribute no text, so they are kept.
 */
function preserveMarkup(edit: Edit, inCdata: boolean): Edit {
  const { text } = edit.file;
  let { start, end } = edit;
  const endTagAt = (offset: number) => (
    (END_TAG_AT_OFFSET.lastIndex = offset),
    END_TAG_AT_OFFSET.exec(text)?.[0]
  );
  const { closed, opened, kept } = markupIn(text.slice(start, end), inCdata);
  while (opened.length > 0 && opened.at(-1) !== "<![CDATA[") {
    const endTag = endTagAt(end);
    if (!endTag) break;
    end += endTag.length;
    opened.pop();
  }
  while (closed.length > 0 && !inCdata) {
    const startTag = text.slice(text.lastIndexOf("<", start - 1), start);
    if (!/^<[^/!?][^<>]*(?<!\/)>$/.test(startTag)) break;
    start -= startTag.length;
    closed.shift();
  }
  // Text added after an inline element goes outside it.
  const next = start === end && !inCdata ? endTagAt(end) : undefined;
  if (next && !/^<\/(sourcecode|artwork)\b/.test(next)) start = end += next.length;
  const markup = [...closed, ...kept, ...opened].join("").replace(/^\]\]><!\[CDATA\[$/, "");
  return { file: edit.file, start, end, text: edit.text + markup };
}

/**
 * Finds the markup in text that an edit removes. `closed` has the end tags whose start tag comes
 * before the text, `opened` has the start tags whose end tag comes after it, and `kept` has
 * comments, processing instructions and index entries. CDATA delimiters count as tags.
 */
function markupIn(removed: string, startsInCdata: boolean) {
  const closed: string[] = [];
  const opened: string[] = [];
  const kept: string[] = [];
  let at = 0;
  if (startsInCdata) {
    at = removed.indexOf("]]>");
    if (at < 0) return { closed, opened, kept };
    closed.push("]]>");
  }
  for (let match; (MARKUP_TO_KEEP.lastIndex = at), (match = MARKUP_TO_KEEP.exec(removed));) {
    const [tag] = match;
    at = match.index + tag.length;
    if (tag === "<![CDATA[") {
      at = removed.indexOf("]]>", at);
      if (at >= 0) continue;
      opened.push(tag);
      break;
    }
    if (/^<[!?]|^<iref\b.*\/>$/s.test(tag)) kept.push(tag);
    else if (!tag.startsWith("</")) opened.push(...(tag.endsWith("/>") ? [] : [tag]));
    else if (!opened.pop()) closed.push(tag);
  }
  return { closed, opened, kept };
}
