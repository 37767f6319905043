// Formats one definition: chooses the spaces and line breaks between its tokens. For example,
// `a="x"/"y"` becomes `a = "x" / "y"`. shape.ts describes the original layout, so that the parts of
// it that help a reader can be preserved.

import type { Change } from "../source/edit.js";
import { type DefinitionShape, shapeOf } from "./shape.js";
import { isCode, hasKind, startsLine, type Token } from "./tokens.js";
import type { Definition } from "./tree.js";

export interface PageLayout {
  /** The column of the name. */
  readonly margin: number;
  /** The name is padded to this length. */
  readonly nameWidth: number;
  /** Indentation of continuation lines from the margin. "auto" aligns with the first element. */
  readonly indent: number | "auto";
  readonly width: number;
}

export interface LaidOutText {
  readonly changes: readonly Change[];
  /** True if a line that used to fit the width has been wrapped or has become too long. */
  readonly worsensLineFit: boolean;
}

export function canLayOut({ broken, tokens }: Definition): boolean {
  return (
    !broken && tokens[1]!.kind === "operator" && !tokens.some(({ text }) => text.includes("\n"))
  );
}

/**
 * Lays out one definition by changing only the white space between its tokens. The author's line
 * breaks, nesting and columns are preserved, because they carry meaning for a reader. More breaks
 * are added where a line is too long.
 */
export function layOut(text: string, { tokens }: Definition, page: PageLayout): LaidOutText {
  const typesetter = new Typesetter(tokens, shapeOf(text, tokens), page);
  const gaps = typesetter.run();
  const changes = tokens.slice(1).flatMap((token, index) => {
    const change = { start: tokens[index]!.end, end: token.start, text: gaps[index + 1]! };
    return text.slice(change.start, change.end) === change.text ? [] : change;
  });
  return { changes, worsensLineFit: typesetter.worsensLineFit };
}

/** How far a rule is indented when its elements start on the line after its name. */
const HANGING_INDENT = 4;

class Typesetter {
  worsensLineFit = false;

  /** The white space to put before each token. */
  private readonly gaps: string[] = [];
  /** The new column of each token. */
  private readonly columns: number[] = [];
  private readonly slashEndsLines: boolean;
  private column = 0;
  /** Where a continuation line outside all brackets starts. */
  private baseIndent = 0;
  /**
   * If the author's indentation is kept (`shape.nested`), lines move right by this many columns.
   */
  private shift = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly shape: DefinitionShape,
    private readonly page: PageLayout,
  ) {
    this.slashEndsLines = tokens.some(
      ({ kind }, index) => kind === "slash" && this.endsLine(index),
    );
  }

  run(): string[] {
    const { tokens, shape, page } = this;
    const [name] = tokens as [Token];
    this.column = page.margin + name.text.length;
    this.put(1, " ".repeat(Math.max(page.nameWidth - name.text.length, 0) + 1));
    const overflowsFirstLine =
      !this.endsLine(1) && this.column + 1 + this.lengthOf(2, this.endOfUnit(2)) > page.width;
    const startsBelowName = startsLine(tokens[2]!) && shape.hangs;
    const needsHangingIndent =
      overflowsFirstLine ||
      startsBelowName ||
      (this.column > page.width * 0.6 && !shape.continuesRightOfOperator);
    this.baseIndent =
      page.indent !== "auto"
        ? page.margin + page.indent
        : needsHangingIndent
          ? page.margin + HANGING_INDENT
          : this.column + 1;
    if (page.indent !== "auto") this.shift = this.baseIndent - shape.topLevelColumn;
    else {
      this.shift = shape.hangs
        ? page.margin - shape.columns[0]!
        : this.column + this.firstGap().length - shape.elementsAt;
    }
    for (let at = 2; at < tokens.length;) {
      if (!isCode(tokens[at]!)) this.placeComment(at++);
      else at = this.placeLine(at, at > 2 || overflowsFirstLine || this.endsLine(1));
    }
    return this.gaps;
  }

  private firstGap(): string {
    return this.endsLine(1) ? " " : this.spaceBefore(2);
  }

  private endsLine(index: number): boolean {
    const next = this.tokens[index + 1];
    return !next || !isCode(next) || startsLine(next);
  }

  private put(index: number, gap: string): void {
    const token = this.tokens[index]!;
    const breaks = gap.startsWith("\n");
    this.gaps[index] = gap;
    this.columns[index] = (breaks ? -1 : this.column) + gap.length;
    this.column = this.columns[index] + token.text.trimEnd().length;
    const overflows = this.column > this.page.width;

    this.worsensLineFit ||=
      (overflows || (breaks && !startsLine(token))) && this.shape.widths[index]! <= this.page.width;
  }

  /**
   * The spaces before a token on the same line. Normally that is one space. Where the author wrote
   * none, none is added after "(", before ")", or around a "/" inside brackets or in a rule such as
   * `a/b / c/d`. In a tabular layout, all spaces are kept.
   */
  private spaceBefore(index: number): string {
    const [before, token] = [this.tokens[index - 1]!, this.tokens[index]!];
    const { columns, depths, grouped, tabular } = this.shape;
    if (tabular) return " ".repeat(columns[index]! - columns[index - 1]! - before.text.length);
    if (before.kind === "repeat") return "";
    const slashIndex = before.kind === "slash" ? index - 1 : token.kind === "slash" ? index : 0;
    const isTight =
      slashIndex > 0 && this.tokens[slashIndex - 1]!.end + 1 === this.tokens[slashIndex + 1]!.start;
    if (isTight && (grouped || depths[slashIndex]! > 0)) return "";
    return (before.kind === "open" || token.kind === "close") && before.end === token.start
      ? ""
      : " ";
  }

  private lengthOf(first: number, end: number): number {
    let length = 0;
    for (let at = first; at < end; at++) {
      length += this.tokens[at]!.text.length + (at > first ? this.spaceBefore(at).length : 0);
    }
    return length;
  }

  /**
   * The index after the unit that starts at `first`. A unit is an element with its repeat, brackets
   * and slash, and is never split across lines.
   */
  private endOfUnit(first: number): number {
    const staysTogether = (before: Token, token: Token) =>
      hasKind(before, "repeat", "open") ||
      token.kind === "close" ||
      (this.slashEndsLines ? token : before).kind === "slash";
    let last = first;
    while (!this.endsLine(last) && staysTogether(this.tokens[last]!, this.tokens[last + 1]!)) {
      last++;
    }
    return last + 1;
  }

  /** Lower is better. A break outside brackets is preferred, and then one between alternatives. */
  private costOfBreak(nextIndex: number): number {
    const isAtSlash =
      this.tokens[this.slashEndsLines ? nextIndex - 1 : nextIndex]!.kind === "slash";
    return 2 * this.shape.depths[nextIndex]! + Number(!isAtSlash);
  }

  private indentOf(first: number): number {
    const { tokens, shape, page } = this;
    if (shape.nested && startsLine(tokens[first]!)) {
      const above = page.indent === "auto" ? shape.above.get(first) : undefined;
      return Math.max(
        this.columns[above ?? -1] ?? shape.columns[first]! + this.shift,
        page.margin + 1,
      );
    }
    const outdent = tokens[first]!.kind === "slash" && page.indent === "auto" ? 2 : 0;
    const deepest = Math.max(this.baseIndent, Math.floor(page.width * 0.7));
    return Math.min(this.baseIndent + 2 * shape.depths[first]!, deepest) - outdent;
  }

  /** Places as many units as fit on a line, up to the best break. Returns the next token index. */
  private placeLine(first: number, onNewLine: boolean): number {
    const indent = this.indentOf(first);
    let end = this.endOfUnit(first);
    let used =
      (onNewLine ? indent : this.column + this.firstGap().length) + this.lengthOf(first, end);
    let best: number | undefined;
    while (!this.endsLine(end - 1)) {
      if (best === undefined || this.costOfBreak(end) <= this.costOfBreak(best)) best = end;
      const next = this.endOfUnit(end);
      used += this.spaceBefore(end).length + this.lengthOf(end, next);
      if (used > this.page.width) {
        end = best;
        break;
      }
      end = next;
    }
    this.put(first, onNewLine ? `\n${" ".repeat(indent)}` : this.firstGap());
    for (let at = first + 1; at < end; at++) this.put(at, this.spaceBefore(at));
    return end;
  }

  /**
   * Places a comment in its original column if possible. A comment that was aligned under a token
   * stays aligned under that token.
   */
  private placeComment(index: number): void {
    const token = this.tokens[index]!;
    const from = this.shape.columns[index]!;
    const maxColumn = this.page.width - token.text.trimEnd().length;
    const minColumn = this.page.margin + 1;
    if (!startsLine(token) && (maxColumn > this.column || maxColumn < minColumn)) {
      const to = index === 2 ? 0 : Math.min(from, maxColumn);
      return this.put(index, " ".repeat(Math.max(to - this.column, 1)));
    }
    const wanted = !startsLine(token)
      ? this.baseIndent
      : (this.columns[this.shape.above.get(index) ?? -1] ?? Math.max(from, this.baseIndent));
    const column =
      maxColumn < minColumn ? wanted : Math.max(Math.min(wanted, maxColumn), minColumn);
    this.put(index, `\n${" ".repeat(column)}`);
  }
}
