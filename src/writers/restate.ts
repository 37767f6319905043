// Edits that rewrite, replace or remove one definition in place. For example, restating `a   = "x"`
// with the text `a = "y"` gives `a   = "y"`, so the alignment of the block is kept.

import { startsLine } from "../abnf/tokens.js";
import type { ListStyle } from "../abnf/lists.js";
import type { Range } from "../abnf/tree.js";
import { nameSpan } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { type LocatedDefinition, spansBlocks } from "../readers/fragment.js";
import { RFC_WIDTH } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { lineEnd, lineStart } from "../source/file.js";
import type { MappedText } from "../source/mapped.js";
import { rewrite } from "../source/rewrite.js";
import { commentsToCopy } from "./entries.js";
import {
  commentsIn,
  wrapToWidth,
  shiftLines,
  definitionText,
  withComments,
  wrapComment,
} from "./rule-text.js";

function requireSingleBlock(target: LocatedDefinition): LocatedDefinition {
  if (!spansBlocks(target)) return target;
  throw new InputError(
    `"${target.name}" runs over several blocks; edit it by hand`,
    nameSpan(target),
  );
}

export function definitionTexts(
  definitions: readonly LocatedDefinition[],
  style: ListStyle | undefined,
): string[] {
  return definitions.map((definition) => definitionText(definition, style));
}

/** The text of a new copy of a rule, with the comments above it. */
export function copyOf(rule: Rule, style: ListStyle | undefined, width: number): string {
  const definitions = definitionTexts(rule.definitions, style).map((text) =>
    wrapToWidth(text, width),
  );
  return [...commentLinesOf(rule, width), ...definitions].join("\n");
}

export function commentLinesOf(rule: Rule, width: number): string[] {
  return commentsToCopy(rule).flatMap(({ text }) => wrapComment(text.trimEnd(), width));
}

/**
 * Rewrites `target` with the definitions in `texts`, which start in column 1. The column of its "="
 * is kept, and so is its name unless `newName` is given. `comments` are appended. By default they
 * are the target's own comments, or none if the new text has comments.
 */
export function restate(
  target: LocatedDefinition,
  texts: readonly string[],
  comments = texts.some(hasComment) ? [] : commentsIn(target),
  newName = target.tokens[0]!.text,
): Edit {
  const { tokens, fragment, indent, end } = requireSingleBlock(target);
  const [name, operator] = [tokens[0]!, tokens[1]!];
  const column = Math.max(
    !startsLine(operator) && operator.kind === "operator" ? operator.start - name.start : 0,
    name.text.length + 1,
  );
  const lines = texts.map((text, index) => {
    const from = text.indexOf("=");
    const moved = shiftLines(newName.padEnd(column) + text.slice(from), column - from, 1);
    return wrapToWidth(
      withComments(moved, index === 0 ? comments : []),
      RFC_WIDTH - indent,
      column - 1,
    );
  });
  const keptNameLength = newName === name.text ? newName.length : 0;
  const text = shiftLines(lines.join("\n"), indent).slice(keptNameLength);
  return rewrite(fragment.text, { start: name.start + keptNameLength, end, text });
}

function hasComment(text: string): boolean {
  return text.replace(/"[^"\n]*"|<[^>\n]*>/g, "").includes(";");
}

/** Replaces a definition with the text of other rules. */
export function replace(target: LocatedDefinition, text: string): Edit {
  const { fragment, start, end, indent } = requireSingleBlock(target);
  return rewrite(fragment.text, { start, end, text: shiftLines(text, indent) });
}

/**
 * Removes the lines of a definition. To remove the comments above the definition too, pass their
 * start as `from`.
 */
export function remove(target: LocatedDefinition, from = target.start): Edit {
  return removeLines(requireSingleBlock(target).fragment.text, { start: from, end: target.end });
}

/** Removes the lines that a range is on. */
export function removeLines(text: MappedText, target: Range): Edit {
  const start = lineStart(text.text, target.start);
  const end = Math.min(lineEnd(text.text, target.end) + 1, text.text.length);
  if (text.segmentAt(start).escape !== "none") return rewrite(text, { start, end, text: "" });
  // Remove whole lines of the file, so that list indentation and ">" quote marks are removed too.
  const { file, ...range } = rewrite(text, { start, end: target.end, text: "" });
  return {
    file,
    start: lineStart(file.text, range.start),
    end: Math.min(lineEnd(file.text, range.end) + 1, file.text.length),
    text: "",
  };
}
