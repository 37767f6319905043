import { lineEnd, lineStart, widthOf } from "../source/file.js";
import { isCode, nesting, type Token } from "./tokens.js";

/** How the author laid a definition out. Each list has an entry for each token. */
export interface DefinitionShape {
  readonly columns: readonly number[];
  /** The width of the token's line. */
  readonly widths: readonly number[];
  /** How many brackets are open around the token. */
  readonly depths: readonly number[];
  /** For a token that starts a line, the one on an earlier line that it stands under. */
  readonly above: ReadonlyMap<number, number>;
  /** The column of the first element, or where that would be on the line of the name. */
  readonly elementsAt: number;
  /** The column that a continuation line outside all brackets has, or would have. */
  readonly outermost: number;
  /** A continuation line starts to the left of the operator. */
  readonly hangs: boolean;
  /** There are continuation lines, and none hangs. */
  readonly underElements: boolean;
  /** The indentation says something: it has several levels, or lines up with an inner element. */
  readonly nested: boolean;
  /** Runs of spaces set elements in columns. */
  readonly tabular: boolean;
  /** Some slashes have spaces and some have none, which groups the alternatives. */
  readonly grouped: boolean;
}

export function shapeOf(text: string, tokens: readonly Token[]): DefinitionShape {
  const columns: number[] = [];
  const widths: number[] = [];
  const depths: number[] = [];
  const above = new Map<number, number>();
  const lastIn = new Map<number, number>();
  let [depth, width, tabular] = [0, 0, false];
  tokens.forEach((token, index) => {
    const before = tokens[index - 1];
    const startsLine = !before || token.indent >= 0;
    if (startsLine) {
      width = widthOf(
        text.slice(lineStart(text, token.start), lineEnd(text, token.start)).trimEnd(),
      );
    }
    const column = startsLine
      ? token.indent
      : widthOf(text.slice(before.start, token.start), columns[index - 1]);
    const under = lastIn.get(column);
    if (startsLine && under !== undefined) above.set(index, under);
    const isPadded = (at: number) =>
      at > 1 &&
      tokens[at]!.indent < 0 &&
      isCode(tokens[at]!) &&
      tokens[at]!.start - tokens[at - 1]!.end > (at === 2 ? 3 : 1);
    tabular ||=
      under !== undefined && !startsLine && isCode(token) && (isPadded(index) || isPadded(under));
    if (index > 0) lastIn.set(column, index);
    columns.push(column);
    widths.push(width);
    depths.push(Math.min(depth, depth + nesting(token)));
    depth += nesting(token);
  });
  const starts = tokens.flatMap((token, index) =>
    index > 1 && token.indent >= 0 && isCode(token) ? index : [],
  );
  const hangs = starts.some((index) => columns[index]! < columns[1]!);
  const levels = new Set(starts.map((index) => columns[index]));
  const [first = 0] = starts;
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
    elementsAt: tokens[2]!.indent < 0 ? columns[2]! : columns[1]! + tokens[1]!.text.length + 1,
    outermost: starts.reduce(
      (least, index) => Math.min(least, columns[index]! - 2 * depths[index]!),
      Infinity,
    ),
    hangs,
    underElements: starts.length > 0 && !hangs,
    nested: tabular || levels.size > 1 || ((above.get(first) ?? 0) > 2 && !hangs),
    tabular,
    grouped: tokens.some(isSpaced),
  };
}
