// Measures how the author laid out a definition, so that layout.ts can preserve what is meaningful.
// For example, `a/b / c/d` is "grouped", and elements aligned in columns are "tabular".

import { lineEnd, lineStart, widthOf } from "../source/file.js";
import { isCode, bracketDepthChange, startsLine, type Token } from "./tokens.js";

/** How the author laid a definition out. Each list has an entry for each token. */
export interface DefinitionShape {
  readonly columns: readonly number[];
  /** The width of the token's line. */
  readonly widths: readonly number[];
  /** How many brackets are open around the token. */
  readonly depths: readonly number[];
  /** Maps a token that starts a line to the last earlier token in the same column, by index. */
  readonly above: ReadonlyMap<number, number>;
  /** The column of the first element, or the column it would have on the same line as the name. */
  readonly elementsAt: number;
  /** The column that a continuation line outside all brackets has, or would have. */
  readonly topLevelColumn: number;
  /** A continuation line starts to the left of the operator. */
  readonly hangs: boolean;
  /** There are continuation lines, and none starts to the left of the operator. */
  readonly continuesRightOfOperator: boolean;
  /** The indentation is meaningful: it has several levels, or aligns with an inner element. */
  readonly nested: boolean;
  /** Extra spaces align the elements in columns. */
  readonly tabular: boolean;
  /** Some slashes have spaces and some have none, which groups the alternatives. */
  readonly grouped: boolean;
}

export function shapeOf(text: string, tokens: readonly Token[]): DefinitionShape {
  const columns: number[] = [];
  const widths: number[] = [];
  const depths: number[] = [];
  const above = new Map<number, number>();
  const lastTokenInColumn = new Map<number, number>();
  let [depth, width, tabular] = [0, 0, false];
  tokens.forEach((token, index) => {
    const before = tokens[index - 1];
    const isFirstOnLine = !before || startsLine(token);
    if (isFirstOnLine) {
      width = widthOf(
        text.slice(lineStart(text, token.start), lineEnd(text, token.start)).trimEnd(),
      );
    }
    const column = isFirstOnLine
      ? token.indent
      : widthOf(text.slice(before.start, token.start), columns[index - 1]);
    const tokenAbove = lastTokenInColumn.get(column);
    if (isFirstOnLine && tokenAbove !== undefined) above.set(index, tokenAbove);
    const isPadded = (at: number) =>
      at > 1 &&
      !startsLine(tokens[at]!) &&
      isCode(tokens[at]!) &&
      tokens[at]!.start - tokens[at - 1]!.end > (at === 2 ? 3 : 1);
    tabular ||=
      tokenAbove !== undefined &&
      !isFirstOnLine &&
      isCode(token) &&
      (isPadded(index) || isPadded(tokenAbove));
    if (index > 0) lastTokenInColumn.set(column, index);
    columns.push(column);
    widths.push(width);
    depths.push(Math.min(depth, depth + bracketDepthChange(token)));
    depth += bracketDepthChange(token);
  });
  const continuations = tokens.flatMap((token, index) =>
    index > 1 && startsLine(token) && isCode(token) ? index : [],
  );
  const hangs = continuations.some((index) => columns[index]! < columns[1]!);
  const levels = new Set(continuations.map((index) => columns[index]));
  const [first = 0] = continuations;
  const isSpaced = ({ kind, indent, start, end }: Token, index: number) =>
    kind === "slash" &&
    indent < 0 &&
    tokens[index - 1]!.end < start &&
    tokens[index + 1]?.indent === -1 &&
    end < tokens[index + 1]!.start;
  return {
    columns,
    widths,
    depths,
    above,
    elementsAt: !startsLine(tokens[2]!) ? columns[2]! : columns[1]! + tokens[1]!.text.length + 1,
    topLevelColumn: continuations.reduce(
      (least, index) => Math.min(least, columns[index]! - 2 * depths[index]!),
      Infinity,
    ),
    hangs,
    continuesRightOfOperator: continuations.length > 0 && !hangs,
    nested: tabular || levels.size > 1 || ((above.get(first) ?? 0) > 2 && !hangs),
    tabular,
    grouped: tokens.some(isSpaced),
  };
}
