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

/** Each list within a list doubles the text of the expansion. */
const DEEPEST_LIST = 10;

/**
 * A definition as the author wrote it, starting in column 1 and with its slips of layout mended.
 * `changes` are to the text of its fragment.
 */
export function definitionText(
  definition: LocatedDefinition,
  style?: ListStyle,
  changes: readonly Change[] = [],
): string {
  const { fragment, start, end, problems, broken, indent } = definition;
  const changed = ({ start: from, end: to }: Change) =>
    changes.some((change) => change.start < to && from < change.end);
  const repairs = broken
    ? []
    : problems.flatMap(({ repair }) => repair?.changes ?? []).filter((repair) => !changed(repair));
  // A name in the older notation may have underscores.
  const hyphens = definition.tokens.flatMap((token) => {
    const change = { start: token.start, end: token.end, text: token.text.replaceAll("_", "-") };
    const needed =
      fragment.notation === "older" && token.kind === "name" && change.text !== token.text;
    return needed &&
      !changed(change) &&
      !repairs.some((repair) => repair.start < change.end && change.start < repair.end)
      ? change
      : [];
  });
  const all = [...repairs, ...hyphens, ...changes];
  const text = shiftLines(applyChanges(fragment.text.text, all, start, end), -indent);
  const depth = style && !broken ? listDepth(definition.expression) : 0;
  if (depth > DEEPEST_LIST) {
    throw new LimitError(
      `lists nest deeper than the limit of ${DEEPEST_LIST} for expanding them`,
      nameSpan(definition),
    );
  }
  return depth > 0 ? wrapToWidth(withListsExpanded(text, style!), RFC_WIDTH) : text;
}

/** Moves all lines but the first, to no less than `least`, and takes away trailing spaces. */
export function shiftLines(text: string, columns: number, least = 0): string {
  const moved = (line: string) =>
    columns && line
      ? " ".repeat(Math.max(indentOf(line) + columns, least)) + line.trimStart()
      : line;
  return text
    .split("\n")
    .map((line, index) => (index > 0 ? moved(line.trimEnd()) : line.trimEnd()))
    .join("\n");
}

function only(text: string): Definition {
  return parse(text).definitions[0]!;
}

export function commentsIn({ tokens }: Definition): string[] {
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
  const definition = only(text);
  const lists = outermost(definition.expression);
  const changes = lists.map((list) => ({
    start: list.start,
    end: list.end,
    text: print(expandLists(list, style)),
  }));
  const inside = definition.tokens.filter(({ start }) =>
    lists.some((list) => list.start < start && start < list.end),
  );
  return withComments(applyChanges(text, changes), commentsIn({ ...definition, tokens: inside }));
}

/** Leaves a definition alone if it fits. A string or name that is too long by itself stays so. */
export function wrapToWidth(text: string, width: number, nameWidth = 0): string {
  const fits = (candidate: string) => candidate.split("\n").every((line) => widthOf(line) <= width);
  if (fits(text) || !canLayOut(only(text))) return text;
  const lay = (source: string, indent: number | "auto") =>
    applyChanges(
      source,
      layOut(source, only(source), { margin: 0, nameWidth, indent, width }).changes,
    );
  const long = only(text).tokens.filter((token) => !isCode(token) && token.text.length >= width);
  const broken = applyChanges(
    text,
    long.map((token) => ({ ...token, text: wrapComment(token.text, width - 20).join("\n ") })),
  );
  const aligned = lay(broken, "auto");
  return fits(aligned) ? aligned : lay(broken, 1);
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
