// Removes the page breaks from a plain text RFC or draft, so that a rule can continue across pages.

import { lineEnd, lineStart } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";

export interface Pages {
  readonly source: MappedText;
  /**
   * Offsets in `source` of the first line of each page. An empty line may have been removed there
   * together with the page break.
   */
  readonly pageBreaks: ReadonlySet<number>;
}

/** The end of a footer, such as "[Page 12]". */
const PAGE_NUMBER = /\[P(?:age|AGE) [\divxlc]+\][ \t]*(?=[\n\f]|$)/y;

/** Matches a line that starts like "RFC 9110", or that has columns and ends in a year. */
const PAGE_HEADER = /^ ?(RFC ?\d+|Internet[- ]Draft|draft-)|\S {2,}\S.*\b(19|20)\d\d\s*$/i;

/** Removes each footer, form feed and header, with the empty lines around them. */
export function joinPages(whole: MappedText): Pages {
  const { text } = whole;
  const parts: MappedText[] = [];
  const pageBreaks = new Set<number>();
  let done = 0;
  let length = 0;
  for (const { at, end } of pageEndsIn(text)) {
    if (at < done) continue;
    const footerStart = text[at] === "\f" ? at : lineStart(text, at);
    const contentEnd = done + text.slice(done, footerStart).trimEnd().length;
    const keptTextEnd = contentEnd > done ? Math.min(lineEnd(text, contentEnd) + 1, at) : done;
    parts.push(whole.slice(done, keptTextEnd));
    pageBreaks.add((length += keptTextEnd - done));
    done = startOfPage(text, end);
  }
  return { source: MappedText.join([...parts, whole.slice(done)]), pageBreaks };
}

/** The page numbers and form feeds. `indexOf` finds them several times faster than a pattern. */
function pageEndsIn(text: string): { at: number; end: number }[] {
  const ends = [];
  for (let at = text.indexOf("[P"); at >= 0; at = text.indexOf("[P", at + 1)) {
    PAGE_NUMBER.lastIndex = at;
    if (PAGE_NUMBER.test(text)) ends.push({ at, end: PAGE_NUMBER.lastIndex });
  }
  for (let at = text.indexOf("\f"); at >= 0; at = text.indexOf("\f", at + 1)) {
    ends.push({ at, end: at + 1 });
  }
  return ends.sort((a, b) => a.at - b.at);
}

/** The offset where the text continues after a footer or a form feed, skipping the page header. */
function startOfPage(text: string, from: number): number {
  const start = skipEmptyLines(text, from);
  const end = lineEnd(text, start);
  return PAGE_HEADER.test(text.slice(start, end).slice(0, 100)) ? skipEmptyLines(text, end) : start;
}

function skipEmptyLines(text: string, from: number): number {
  let start = from;
  for (let at = from; at < text.length; at++) {
    if (text[at] === "\n" || text[at] === "\f") start = at + 1;
    else if (text[at] !== " " && text[at] !== "\t") return start;
  }
  return text.length;
}
