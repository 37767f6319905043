// Produces and lays out the text of one definition, ready to be written somewhere else. For
// example, a definition is moved to column 1, its "#" lists are expanded, and long lines are
// wrapped.

import { canLayOut, layOut } from "../abnf/layout.js";
import { expandLists, listDepth, type ListStyle } from "../abnf/lists.js";
import { parse } from "../abnf/parse.js";
import { print } from "../abnf/print.js";
import { isCode } from "../abnf/tokens.js";
import { childrenOf, type Definition, type Expression } from "../abnf/tree.js";
import { nameSpan } from "../grammar/grammar.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { RFC_WIDTH } from "../readers/document.js";
import { applyChanges, type Change } from "../source/edit.js";
import { LimitError } from "../source/error.js";
import { indentOf, widthOf } from "../source/file.js";

/** The nesting limit for "#" lists. Each level doubles the length of the expanded text. */
const MAX_LIST_DEPTH = 10;

/**
 * A definition as the author wrote it, moved to column 1, with the parser's repairs for small
 * mistakes applied. The offsets in `changes` refer to the text of its fragment.
 */
export function definitionText(
  definition: LocatedDefinition,
  style?: ListStyle,
  changes: readonly Change[] = [],
): string {
  const { fragment, start, end, problems, broken, indent } = definition;
  const overlapsChanges = ({ start: from, end: to }: Change) =>
    changes.some((change) => change.start < to && from < change.end);
  const repairs = broken
    ? []
    : problems
        .flatMap(({ repair }) => repair?.changes ?? [])
        .filter((repair) => !overlapsChanges(repair));
  // A name in the older notation may have underscores.
  const hyphens = definition.tokens.flatMap((token) => {
    const change = { start: token.start, end: token.end, text: token.text.replaceAll("_", "-") };
    const needed =
      fragment.notation === "older" && token.kind === "name" && change.text !== token.text;
    return needed &&
      !overlapsChanges(change) &&
      !repairs.some((repair) => repair.start < change.end && change.start < repair.end)
      ? change
      : [];
  });
  const all = [...repairs, ...hyphens, ...changes];
  const text = shiftLines(applyChanges(fragment.text.text, all, start, end), -indent);
  const depth = style && !broken ? listDepth(definition.expression) : 0;
  if (depth > MAX_LIST_DEPTH) {
    throw new LimitError(
      `lists nest deeper than the limit of ${MAX_LIST_DEPTH} for expanding them`,
      nameSpan(definition),
    );
  }
  return depth > 0 ? wrapToWidth(withListsExpanded(text, style!), RFC_WIDTH) : text;
}

/**
 * Shifts every line except the first by `columns`, to an indentation of at least `minIndent`. Also
 * removes trailing spaces.
 */
export function shiftLines(text: string, columns: number, minIndent = 0): string {
  const moved = (line: string) =>
    columns && line
      ? " ".repeat(Math.max(indentOf(line) + columns, minIndent)) + line.trimStart()
      : line;
  return text
    .split("\n")
    .map((line, index) => (index > 0 ? moved(line.trimEnd()) : line.trimEnd()))
    .join("\n");
}

function parseOneDefinition(text: string): Definition {
  return parse(text).definitions[0]!;
}

export function commentsIn({ tokens }: Pick<Definition, "tokens">): string[] {
  return tokens.filter((token) => !isCode(token)).map(({ text }) => text.trimEnd());
}

export function withComments(text: string, comments: readonly string[]): string {
  const indent = " ".repeat(Math.min(text.indexOf("=") + 2, 20));
  return (
    text +
    comments
      .map((comment, index) => (index === 0 && !text.includes(";") ? " " : `\n${indent}`) + comment)
      .join("")
  );
}

function withListsExpanded(text: string, style: ListStyle): string {
  const outermost = (node: Expression): Expression[] =>
    node.kind === "list" ? [node] : childrenOf(node).flatMap(outermost);
  const definition = parseOneDefinition(text);
  const lists = outermost(definition.expression);
  const changes = lists.map((list) => ({
    start: list.start,
    end: list.end,
    text: print(expandLists(list, style)),
  }));
  const inside = definition.tokens.filter(({ start }) =>
    lists.some((list) => list.start < start && start < list.end),
  );
  return withComments(applyChanges(text, changes), commentsIn({ tokens: inside }));
}

/**
 * Wraps a definition if it is wider than `width`. A single string or name is never split, even if
 * it is too long.
 */
export function wrapToWidth(text: string, width: number, nameWidth = 0): string {
  const fits = (candidate: string) => candidate.split("\n").every((line) => widthOf(line) <= width);
  if (fits(text) || !canLayOut(parseOneDefinition(text))) return text;
  const layOutWith = (source: string, indent: number | "auto") =>
    applyChanges(
      source,
      layOut(source, parseOneDefinition(source), { margin: 0, nameWidth, indent, width }).changes,
    );
  const longComments = parseOneDefinition(text).tokens.filter(
    (token) => !isCode(token) && token.text.length >= width,
  );
  const withCommentsWrapped = applyChanges(
    text,
    longComments.map((token) => ({
      ...token,
      text: wrapComment(token.text, width - 20).join("\n "),
    })),
  );
  const aligned = layOutWith(withCommentsWrapped, "auto");
  return fits(aligned) ? aligned : layOutWith(withCommentsWrapped, 1);
}

export function wrapComment(comment: string, width: number): string[] {
  const lines = [comment];
  for (let last; (last = lines.at(-1)!).length > width;) {
    const space = last.lastIndexOf(" ", width);
    const cut = space > 2 ? space : last.indexOf(" ", 3);
    if (cut < 0) break;
    lines.splice(-1, 1, last.slice(0, cut).trimEnd(), `; ${last.slice(cut).trim()}`);
  }
  return lines;
}
