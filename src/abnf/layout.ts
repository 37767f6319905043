import type { Change } from "../source/edit.js";
import { lineStart, widthOf } from "../source/file.js";
import { isCode, nesting, type Token } from "./tokens.js";
import type { Definition } from "./tree.js";

export interface Page {
  /** The column of the name. */
  readonly margin: number;
  /** The name is padded to this length. */
  readonly nameWidth: number;
  /** Of continuation lines, from the margin; "auto" puts them under the first element. */
  readonly indent: number | "auto";
  readonly width: number;
}

export function canLayOut({ broken, tokens }: Definition): boolean {
  return (
    !broken && tokens[1]!.kind === "operator" && !tokens.some(({ text }) => text.includes("\n"))
  );
}

/**
 * Lays out one definition by changing only the white space between its tokens. The author's line
 * breaks stay, since they carry meaning for a reader; more are added where a line is too long.
 */
export function layOut(text: string, { tokens }: Definition, page: Page): Change[] {
  const gaps = new Typesetter(text, tokens, page).run();
  return tokens.slice(1).flatMap((token, index) => {
    const change = { start: tokens[index]!.end, end: token.start, text: gaps[index + 1]! };
    return text.slice(change.start, change.end) === change.text ? [] : change;
  });
}

/** How far a rule is indented when its elements start on the line after its name. */
const HANGING = 4;

class Typesetter {
  /** What goes before each token. */
  private readonly gaps: string[] = [];
  private readonly depths: number[] = [];
  private readonly slashEndsLines: boolean;
  private column = 0;
  private base = 0;
  /** The old and the new column of the comment just set. */
  private comment = { from: -1, to: -1 };

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    private readonly page: Page,
  ) {
    let depth = 0;
    for (const token of tokens) {
      this.depths.push(Math.min(depth, depth + nesting(token)));
      depth += nesting(token);
    }
    this.slashEndsLines = tokens.some(
      ({ kind }, index) => kind === "slash" && this.endsLine(index),
    );
  }

  run(): string[] {
    const { tokens, page } = this;
    const [name] = tokens as [Token];
    this.column = page.margin + name.text.length;
    this.put(1, " ".repeat(Math.max(page.nameWidth - name.text.length, 0) + 1));
    const hangs =
      this.endsLine(1) || this.column + 1 + this.lengthOf(2, this.endOfUnit(2)) > page.width;
    const cramped = hangs || this.column > page.width * 0.6;
    this.base =
      page.indent !== "auto"
        ? page.margin + page.indent
        : cramped
          ? page.margin + HANGING
          : this.column + 1;
    for (let at = 2; at < tokens.length;) {
      if (!isCode(tokens[at]!)) this.setComment(at++);
      else at = this.setLine(at, at > 2 || hangs);
    }
    return this.gaps;
  }

  private endsLine(index: number): boolean {
    const next = this.tokens[index + 1];
    return !next || !isCode(next) || next.indent >= 0;
  }

  private put(index: number, gap: string): void {
    this.gaps[index] = gap;
    this.column =
      (gap.startsWith("\n") ? -1 : this.column) + gap.length + this.tokens[index]!.text.length;
  }

  /** Inside brackets, the author's choice of a space or none stands. */
  private spaceBefore(index: number): string {
    const [before, token] = [this.tokens[index - 1]!, this.tokens[index]!];
    if (before.kind === "repeat") return "";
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

  /** A unit is an element with the repeat, brackets and slash that cling to it. */
  private endOfUnit(first: number): number {
    const clings = (before: Token, token: Token) =>
      /^(repeat|open)$/.test(before.kind) ||
      token.kind === "close" ||
      (this.slashEndsLines ? token : before).kind === "slash";
    let last = first;
    while (!this.endsLine(last) && clings(this.tokens[last]!, this.tokens[last + 1]!)) last++;
    return last + 1;
  }

  /** A line best ends outside brackets, and then between alternatives. */
  private costOfBreak(before: number): number {
    const slash = this.tokens[this.slashEndsLines ? before - 1 : before]!.kind === "slash";
    return 2 * this.depths[before]! + Number(!slash);
  }

  /** Sets as many units as fit, up to the best place for a break. Gives the next token. */
  private setLine(first: number, onNewLine: boolean): number {
    const { tokens, page } = this;
    const outdent = tokens[first]!.kind === "slash" && page.indent === "auto" ? 2 : 0;
    const indent =
      Math.min(
        this.base + 2 * this.depths[first]!,
        Math.max(this.base, Math.floor(page.width * 0.7)),
      ) - outdent;
    let end = this.endOfUnit(first);
    let used = (onNewLine ? indent : this.column + 1) + this.lengthOf(first, end);
    let best: number | undefined;
    while (!this.endsLine(end - 1)) {
      if (best === undefined || this.costOfBreak(end) <= this.costOfBreak(best)) best = end;
      const next = this.endOfUnit(end);
      used += 1 + this.lengthOf(end, next);
      if (used > page.width) {
        end = best;
        break;
      }
      end = next;
    }
    this.put(first, onNewLine ? `\n${" ".repeat(indent)}` : " ");
    for (let at = first + 1; at < end; at++) this.put(at, this.spaceBefore(at));
    return end;
  }

  /** A comment after code keeps its column if it can; one that goes on below it stays under it. */
  private setComment(index: number): void {
    const token = this.tokens[index]!;
    const from = widthOf(this.text.slice(lineStart(this.text, token.start), token.start));
    const room = this.page.width - token.text.trimEnd().length;
    const least = this.page.margin + 1;
    const below = Math.max(Math.min(this.base, room), least);
    let to;
    if (token.indent < 0 && (room > this.column || room < least)) {
      to = Math.max(Math.min(from, room), this.column + 1);
      this.put(index, " ".repeat(to - this.column));
    } else {
      const continues =
        token.indent >= 0 && !isCode(this.tokens[index - 1]!) && from === this.comment.from;
      to =
        continues && this.comment.to <= room ? this.comment.to : room < least ? this.base : below;
      this.put(index, `\n${" ".repeat(to)}`);
    }
    this.comment = { from, to };
  }
}
