import type { Change, Edit } from "./edit.js";
import { InputError } from "./error.js";
import { lineEnd, lineStart, type Span } from "./file.js";
import type { Escape, MappedText } from "./mapped.js";

/**
 * Turns a change to mapped text into an edit of the file behind it, putting back what reading took
 * away: escapes, and the indentation or ">" of the list or quotation that holds the block.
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
  if (escape !== "none") return keepingMarkup({ ...span, text }, escape === "cdata");
  return prefixed(source, change, { ...span, text });
}

export function canRewrite(source: MappedText, { start, end }: Change): boolean {
  const { file } = source.segmentAt(start);
  const cuts = (offset: number) => {
    const { verbatim, at, length } = source.segmentAt(offset);
    return !verbatim && at < offset && offset < at + length;
  };
  const inOneFile = source.slice(start, end).segments.every((segment) => segment.file === file);
  return inOneFile && !cuts(start) && !cuts(end);
}

/** A character beyond ASCII that is not yet in the file `around` may not be in its encoding either. */
export function escapeFor(escape: Escape, text: string, around = text): string {
  if (escape === "none") return text;
  const escaped =
    escape === "cdata"
      ? text.replaceAll("]]>", "]]]]><![CDATA[>")
      : text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return escaped.replace(/[^\0-\x7f]/gu, (character) => {
    if (around.includes(character)) return character;
    const reference = `&#${character.codePointAt(0)};`;
    return escape === "cdata" ? `]]>${reference}<![CDATA[` : reference;
  });
}

/** What stands before a place on its line, as the lines after it must repeat it. */
export function prefixAt({ file, start }: Span): string {
  const before = file.text
    .slice(Math.max(start - 500, 0), start)
    .split("\n")
    .at(-1)!;
  return /^[\s>*+:\d.)-]*$/.test(before) ? before.replace(/[^\s>]/g, " ") : "";
}

/** Starts each line but the first with `prefix`, leaving no trailing spaces. */
export function continueWith(prefix: string, text: string): string {
  return text.replace(
    /\n(?=(\n?))/g,
    (_, blank: string) => `\n${blank ? prefix.trimEnd() : prefix}`,
  );
}

function prefixed(source: MappedText, change: Change, edit: Edit): Edit {
  const { text } = source;
  const filled = text.slice(0, lineEnd(text, change.start)).trimEnd().length;
  const prefix = prefixAt(source.span(lineStart(text, filled || Math.max(text.search(/\S/), 0))));
  if (!prefix) return edit;
  // Work on whole lines of the file: an edit that stops at a line break takes the next prefix too.
  const { file } = edit;
  const start =
    change.start === change.end && edit.text ? source.span(change.start).start : edit.start;
  const atLineStart = change.end > 0 && text[change.end - 1] === "\n" && change.end < text.length;
  const end = atLineStart ? source.span(change.end).start : Math.max(edit.end, start);
  return { file, start, end, text: continueWith(prefix, edit.text) };
}

const MARKUP_TO_KEEP = /<!\[CDATA\[|<!--[^]*?-->|<\?[^]*?\?>|<\/?[^\s<>!?][^<>]*>/g;
const CLOSER = /<\/[^<>]+>/y;

/**
 * XML stays well-formed: an element that the edit cuts into goes with it when nothing else is in
 * it, and otherwise keeps its tags. Comments and index entries, which hold no text, are kept.
 */
function keepingMarkup(edit: Edit, inCdata: boolean): Edit {
  const { text } = edit.file;
  let { start, end } = edit;
  const closerAt = (offset: number) => ((CLOSER.lastIndex = offset), CLOSER.exec(text)?.[0]);
  const { closed, opened, kept } = markupIn(text.slice(start, end), inCdata);
  while (opened.length > 0 && opened.at(-1) !== "<![CDATA[" && closerAt(end)) {
    end += closerAt(end)!.length;
    opened.pop();
  }
  while (closed.length > 0 && !inCdata) {
    const opener = text.slice(text.lastIndexOf("<", start - 1), start);
    if (!/^<[^/!?][^<>]*(?<!\/)>$/.test(opener)) break;
    start -= opener.length;
    closed.shift();
  }
  // Text added after an inline element goes outside it.
  const next = start === end && !inCdata ? closerAt(end) : undefined;
  if (next && !/^<\/(sourcecode|artwork)\b/.test(next)) start = end += next.length;
  const markup = [...closed, ...kept, ...opened].join("").replace(/^\]\]><!\[CDATA\[$/, "");
  return { file: edit.file, start, end, text: edit.text + markup };
}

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
