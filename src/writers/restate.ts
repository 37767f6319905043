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

function editable(target: LocatedDefinition): LocatedDefinition {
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
 * Gives `target` the meaning of `texts`, which are definitions in column 1. Its name and the column
 * of its "=" stay. `comments` are added: by default its own, unless the new text brings some.
 */
export function restate(
  target: LocatedDefinition,
  texts: readonly string[],
  comments = texts.some(hasComment) ? [] : commentsIn(target),
  spelling = target.tokens[0]!.text,
): Edit {
  const { tokens, fragment, indent, end } = editable(target);
  const [name, operator] = [tokens[0]!, tokens[1]!];
  const column = Math.max(
    operator.indent < 0 && operator.kind === "operator" ? operator.start - name.start : 0,
    name.text.length + 1,
  );
  const lines = texts.map((text, index) => {
    const from = text.indexOf("=");
    const moved = shiftLines(spelling.padEnd(column) + text.slice(from), column - from, 1);
    return wrapToWidth(
      withComments(moved, index === 0 ? comments : []),
      RFC_WIDTH - indent,
      column - 1,
    );
  });
  const kept = spelling === name.text ? spelling.length : 0;
  const text = shiftLines(lines.join("\n"), indent).slice(kept);
  return rewrite(fragment.text, { start: name.start + kept, end, text });
}

function hasComment(text: string): boolean {
  return text.replace(/"[^"\n]*"|<[^>\n]*>/g, "").includes(";");
}

/** Puts other rules in the place of a definition. */
export function replace(target: LocatedDefinition, text: string): Edit {
  const { fragment, start, end, indent } = editable(target);
  return rewrite(fragment.text, { start, end, text: shiftLines(text, indent) });
}

/** Takes a definition away with its lines, from `from` on. */
export function remove(target: LocatedDefinition, from = target.start): Edit {
  return removeLines(editable(target).fragment.text, { start: from, end: target.end });
}

/** Takes away the lines that a range is on. */
export function removeLines(text: MappedText, target: Range): Edit {
  const start = lineStart(text.text, target.start);
  const end = Math.min(lineEnd(text.text, target.end) + 1, text.text.length);
  if (text.segmentAt(start).escape !== "none") return rewrite(text, { start, end, text: "" });
  // Whole lines of the file, so that the marks of a list or quotation go with them.
  const { file, ...range } = rewrite(text, { start, end: target.end, text: "" });
  return {
    file,
    start: lineStart(file.text, range.start),
    end: Math.min(lineEnd(file.text, range.end) + 1, file.text.length),
    text: "",
  };
}
