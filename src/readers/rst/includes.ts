// Implements the "include" and "literalinclude" directives as Sphinx does. For example:
//
//     .. literalinclude:: rules.abnf
//        :lines: 3-5

import { dirname } from "pathe";
import { findUp } from "../../project/boundary.js";
import { lineEnd, lineStart, type Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { Includer } from "../includes.js";
import { prefixLines, selectLines, sliceLines } from "../lines.js";

export type DirectiveOptions = ReadonlyMap<string, string>;

/** Parses options such as ":lines: 3-5". A value may continue on lines that are indented more. */
export function optionsIn(text: string): DirectiveOptions {
  const fields = text.matchAll(/^( *):([\w-]+):(.*(?:\n\1 +\S.*)*)/gm);
  return new Map(
    Array.from(fields, ([, , key = "", value = ""]) => [key, value.trim().replace(/\s+/g, " ")]),
  );
}

/**
 * A path is relative to the main document's folder, even in an included file. A path that starts
 * with "/" is relative to the folder of conf.py.
 */
function readIncluded(
  includer: Includer,
  path: string,
  at: Span,
  chain: readonly string[],
  type?: string,
) {
  const { host, folder } = includer;
  const root = path.startsWith("/") ? findUp(host, folder, ["conf.py"]) : undefined;
  const name = path.replace(/^\//, "");
  const text = includer.read({ name, folder: root ? dirname(root) : folder, at, chain });
  if (text instanceof MappedText) return text;
  includer.report(text, type);
  return undefined;
}

/**
 * Reads the part of a file that a "literalinclude" selects. The start and end markers are applied
 * first, and the `lines` option then selects from the result.
 */
export function literalInclude(
  includer: Includer,
  path: string,
  options: DirectiveOptions,
  type: string,
  at: Span,
): MappedText | undefined {
  let text = readIncluded(includer, path, at, [], type);
  for (const key of ["start-at", "start-after", "end-at", "end-before", "pyobject", "diff"]) {
    const marker = options.get(key);
    if (!text || marker === undefined) continue;
    // Sphinx does not look for "end-before" in the first line.
    const from = key === "end-before" ? lineEnd(text.text, 0) : 0;
    const found = /^(start|end)-/.test(key) ? text.text.indexOf(marker, from) : -1;
    if (found < 0) return void includer.warn(at, `":${key}:" selects nothing that can be read`);
    const cut =
      key === "start-at" || key === "end-before"
        ? lineStart(text.text, found)
        : Math.min(lineEnd(text.text, found) + 1, text.text.length);
    text = key.startsWith("start") ? text.slice(cut) : text.slice(0, cut);
  }
  const lines = options.get("lines");
  return text && lines ? selectLines(text, lines) : text;
}

/** Matches ".. include:: rules.rst" and its options. Captures the margin, path and options. */
const RST_INCLUDE = /^( *)\.\. +include:: +([^\s<].*?) *$((?:\n\1 +\S.*)*)/gm;

/** Expands each "include" directive. A file that is included as code becomes a code directive. */
export function expandRstIncludes(
  source: MappedText,
  includer: Includer,
  chain: readonly string[] = [],
): MappedText {
  return source.replace(
    RST_INCLUDE,
    ({ 0: whole, 1: margin = "", 2: path = "", 3: fields = "", index }) => {
      if (isInCommentOrCode(source.text, index, margin)) return undefined;
      const options = optionsIn(fields);
      const type = options.get("code") ?? (options.has("literal") ? "" : undefined);
      const at = source.span(index, index + whole.length);
      const file = readIncluded(includer, path, at, chain, type);
      const text = file && includedPartOf(file, options);
      if (file && !text) includer.warn(at, "a marker of this include is not in the file");
      if (!text) return "";
      if (type === undefined) {
        const nested = expandRstIncludes(text, includer, [...chain, text.span(0).file.path]);
        return margin ? prefixLines(nested, margin) : nested;
      }
      const directive = source.substitute(
        index,
        index + whole.length,
        `${margin}.. code:: ${type}\n\n`,
      );
      return MappedText.join([directive, prefixLines(text, `${margin}   `)]);
    },
  );
}

/** Matches ".. code-block::", a comment such as ".. note to self", or "For example::". */
const COMMENT_OR_CODE_OPENER =
  /^\s*\.\. +(code|code-block|sourcecode)::|^\s*\.\.(?!.*::)|^(?!\s*\.\. ).*::\s*$/;

/** Whether the nearest line above that is less indented opens a comment or a block of code. */
function isInCommentOrCode(text: string, at: number, margin: string): boolean {
  if (!margin) return false;
  const lines = text.slice(Math.max(at - 5000, 0), at).split("\n");
  const opener = lines.findLast((line) => /\S/.test(line) && !line.startsWith(margin)) ?? "";
  return COMMENT_OR_CODE_OPENER.test(opener);
}

/**
 * The part of a file that an "include" selects. Unlike in "literalinclude", lines are counted from
 * 0, and a marker may cut the text in the middle of a line.
 */
function includedPartOf(file: MappedText, options: DirectiveOptions): MappedText | undefined {
  const last = Number(options.get("end-line") ?? Infinity);
  const text = sliceLines(file, Number(options.get("start-line") ?? 0) + 1, last);
  const [after = "", before] = [options.get("start-after"), options.get("end-before")];
  const start = text.text.indexOf(after) + after.length;
  const end = before === undefined ? text.text.length : text.text.indexOf(before, start);
  return text.text.includes(after) && end >= 0 ? text.slice(start, end) : undefined;
}
