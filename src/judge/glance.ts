// Nine in ten RFCs have no grammar, and a glance at a few of their lines shows that of most. It
// decides nothing: it spares only a text in which no signal of blocks.ts could take a first block.

import { TooDeep } from "../abnf/elements.js";
import { parse } from "../abnf/parse.js";
import { isFooter, startOfPage } from "../readers/text/pages.js";
import { readText } from "../readers/text/read.js";
import { type Head, headsIn } from "../readers/text/runs.js";
import { uncover } from "../readers/text/uncover.js";
import { indentOf, lineEnd, SourceFile } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import { namesBnf, OLDER_NUMBER } from "./declaration.js";
import { traitsOf } from "./traits.js";

/** Every mark and hint of traits.ts has one of these. */
const NOTATION = /^\/|[*#%"<]|[a-z]{2}-[a-z]{2}|ALPHA|DIG|DQUOTE|WSP|VCHAR|HTAB|CRLF|OCTET/i;
/** With no space beside its "=", it is a parameter unless it has a repeat. */
const REPEAT = /[*#]/;

/**
 * False only for a plain text that has no grammar, not even in a BNF that is passed over. Unless
 * the text speaks of a grammar, a first block needs a rule that is sound and shows some notation.
 * The text comes in pieces, cut at empty lines.
 */
export function mayHaveGrammar(pieces: readonly SourceFile[]): boolean {
  let hasRule = false;
  for (const piece of pieces) {
    const { text } = uncover(MappedText.of(piece));
    for (const head of headsIn(text)) {
      const end = reachOf(text, head);
      const isCutOff =
        (head.at === 0 && piece !== pieces[0]) || (end === text.length && piece !== pieces.at(-1));
      if (head.classical || end === undefined || isCutOff) return true;
      const shows = (head.spaced ? NOTATION : REPEAT).test(text.slice(head.end, end));
      if (shows && hasSoundRule(new SourceFile(piece.path, text.slice(head.at, end)))) return true;
      hasRule ||= head.spaced;
    }
  }
  return hasRule && maySpeakOfGrammar(pieces.map(({ text }) => text));
}

const CITES_OLDER = new RegExp(String.raw`rfc[\s.-]*0*(${OLDER_NUMBER.source})(?!\d)`, "i");

/** By a name for ABNF, by the word "grammar", or by calling that of an older RFC its notation. */
function maySpeakOfGrammar(texts: readonly string[]): boolean {
  if (texts.some(namesBnf)) return true;
  const words = new Set(texts.flatMap((text) => text.match(/grammar|notation/g) ?? []));
  return words.has("grammar") || (words.size > 0 && texts.some((text) => CITES_OLDER.test(text)));
}

/** A line with a sign that ABNF does not have, outside its strings, prose and comment. */
const UNSOUND = /^(?:[\w\s*#/|()[\]-]|"[^"]+"|<[^<>]*>)*[,.:+={}>^!?&@$~]/;
/** Lines up to the end of the last prose value that runs from one into the next. */
const LONG_PROSE = /(?:.*<[^<>\n]*\n[^<>]{0,4000}>)+/y;
/** In characters. It keeps the time in step with the text. */
const FURTHEST = 4000;

/** How far a sound rule with this head can reach; undefined where there is no telling. */
function reachOf(text: string, { end, indent }: Head): number | undefined {
  for (let at = end; at < text.length;) {
    const stop = lineEnd(text, at);
    if (stop - end > FURTHEST) return undefined;
    const line = text.slice(at, stop);
    if (at > end && (line.startsWith("\f") || isFooter(line))) {
      at = startOfPage(text, line.startsWith("\f") ? at : stop);
      continue;
    }
    const isOutdented = at > end && /^\s*[^\s;]/.test(line) && indentOf(line) < indent;
    if (isOutdented || UNSOUND.test(line)) return at;
    // It may be folded as in RFC 8792.
    if (line.endsWith("\\")) return undefined;
    LONG_PROSE.lastIndex = at;
    at = (LONG_PROSE.test(text) ? lineEnd(text, LONG_PROSE.lastIndex) : stop) + 1;
  }
  return text.length;
}

function hasSoundRule(lines: SourceFile): boolean {
  try {
    return readText(lines)
      .blocks.flatMap((block) => parse(block.content().text).definitions.map(traitsOf))
      .some(({ sound, hinted }) => sound && hinted);
  } catch (error) {
    if (error instanceof TooDeep) return true;
    throw error;
  }
}
