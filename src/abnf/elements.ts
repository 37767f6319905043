// Parses the right-hand side of one definition, such as `1*DIGIT [ "." 1*DIGIT ]`. It also
// recognizes common mistakes, such as `DIGIT+`, so that it can suggest a fix.

import { lineEnd } from "../source/file.js";
import { limits } from "../source/limits.js";
import { hex } from "./characters.js";
import {
  foreignCommentAt,
  foreignNumberAt,
  mayHaveForeignComment,
  mayStartForeignElement,
  quantifierAt,
  regexAt,
} from "./foreign.js";
import type { Notation } from "./notation.js";
import { print } from "./print.js";
import {
  olderNotationProblem,
  syntaxError,
  asGuess,
  replacementRepair,
  layoutProblem,
  Unreadable,
} from "./problems.js";
import { readNumber, readProse, readString, unexpected } from "./terminals.js";
import { startsLine, startsElement, type Token } from "./tokens.js";
import { type Expression, type SyntaxProblem, type Range, referenceTo } from "./tree.js";

/** Thrown when brackets nest deeper than the limit. The caller knows which file `offset` is in. */
export class TooDeep extends Error {
  constructor(readonly offset: number) {
    super(`brackets nest deeper than the limit of ${limits.bracketDepth}`);
  }
}

/** `tokens` must start at the operator of the definition, and must not contain comments. */
export function parseElements(
  source: string,
  tokens: readonly Token[],
  problems: SyntaxProblem[],
  notation: Notation,
): Expression {
  try {
    return new ElementParser(source, tokens, problems, notation).parse();
  } catch (thrown) {
    if (!(thrown instanceof Unreadable)) throw thrown;
    // After a missing quote, the text of later strings is read as ABNF, which causes other errors.
    const { start } = thrown.problem;
    const quote = tokens.find(
      (token) => token.text === '"' && start < token.start && token.start < lineEnd(source, start),
    );
    problems.push(quote ? unexpected(quote) : thrown.problem);
    const items = tokens
      .filter(({ kind }) => kind === "name")
      .map((token) => referenceTo(token.text, token));
    return {
      kind: "broken",
      items,
      start: (tokens[1] ?? tokens[0]!).start,
      end: tokens.at(-1)!.end,
    };
  }
}

/** A recursive-descent parser for the grammar in RFC 5234, Section 4. */
class ElementParser {
  /** The index of the next token. Token 0 is the operator. */
  private at = 1;
  /** How many brackets are open. */
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly tokens: readonly Token[],
    private readonly problems: SyntaxProblem[],
    private readonly notation: Notation,
  ) {}

  parse(): Expression {
    this.rejectForeignComments();
    const expression = this.alternation();
    if (this.next) throw new Unreadable(unexpected(this.next));
    return expression;
  }

  /** Throws at a comment in the style of another language, such as "// note". */
  private rejectForeignComments(): void {
    const text = this.source.slice(this.tokens[0]!.end, this.tokens.at(-1)!.end + 1);
    if (!mayHaveForeignComment(text)) return;
    for (const { start, end } of this.tokens.slice(1)) {
      const mark = foreignCommentAt(this.source, start);
      if (!mark || !/\s/.test(this.source[start - 1]!)) continue;
      const range = { start, end: Math.max(end, start + mark.length) };
      // In CDDL, "//" separates alternatives, so the fix is only certain if words follow.
      const isGuess = !/^\S+ [a-z]+,? [a-z]/i.test(this.source.slice(start, start + 60));
      const repair = asGuess(replacementRepair(range, ";"), isGuess || mark.startsWith("/*"));
      throw new Unreadable(syntaxError(range, `a comment starts with ";", not "${mark}"`, repair));
    }
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  private get previous(): Token {
    return this.tokens[this.at - 1]!;
  }

  /** The range from `start` to the end of the last token that was read. */
  private rangeFrom({ start }: Range): Range {
    return { start, end: this.previous.end };
  }

  private alternation(): Expression {
    const items = [this.concatenation()];
    while (this.next?.kind === "slash") {
      const slash = this.tokens[this.at++]!;
      if (slash.text !== "/") {
        this.problems.push(
          olderNotationProblem(
            slash,
            '"|" does not separate alternatives in ABNF; write "/"',
            asGuess(replacementRepair(slash, "/"), slash.text !== "|"),
          ),
        );
      }
      items.push(this.concatenation());
    }
    return this.joined("alternation", items);
  }

  private concatenation(): Expression {
    const items = [this.repetition()];
    while (
      startsElement(this.next) ||
      (this.next?.text === "\\" && regexAt(this.source, this.next.start))
    ) {
      const { start } = this.next!;
      if (start === this.previous.end) {
        // In `"a""b"`, the doubled quote may be meant as an escaped quote inside one string.
        const doubled = this.previous.kind === "string" && this.next!.kind === "string";
        const repair = asGuess(
          replacementRepair({ start, end: start }, " ", "Add a space"),
          doubled,
        );
        this.problems.push(layoutProblem(this.next!, "elements need a space between them", repair));
      }
      items.push(this.repetition());
    }
    return this.joined("concatenation", items);
  }

  private joined(kind: "alternation" | "concatenation", items: Expression[]): Expression {
    const first = items[0]!;
    return items.length === 1 ? first : { kind, items, start: first.start, end: this.previous.end };
  }

  private repetition(): Expression {
    const repeat = this.next;
    const foreign = this.foreignElement();
    if (foreign || repeat?.kind !== "repeat") return this.postfix(foreign ?? this.element());
    this.at++;
    if (
      this.tokens[this.at]?.kind === "repeat" &&
      /^\d+$/.test(repeat.text) &&
      /^[*#]/.test(this.next!.text)
    ) {
      const whole = { start: repeat.start, end: this.next!.end };
      throw new Unreadable(
        syntaxError(
          whole,
          `a repeat has no space in it; write ${repeat.text}${this.next!.text} just before its element`,
        ),
      );
    }
    const item = this.next?.start === repeat.end && this.foreignElement(true);
    if (item) return repetitionOf(repeat.text, item, this.rangeFrom(repeat));
    if (!startsElement(this.next) || this.next?.kind === "repeat") {
      const advice = /^\d+$/.test(repeat.text)
        ? `; the text ${repeat.text} is written "${repeat.text}"`
        : "";
      throw new Unreadable(
        syntaxError(
          repeat,
          `the repeat "${repeat.text}" must come just before an element${advice}`,
        ),
      );
    }
    if (this.next!.start > repeat.end) {
      const message = `no space may follow the repeat "${repeat.text}"; put it just before its element`;
      // The fix may be wrong: a bare number may be meant as literal text, and a bare "*" may be
      // meant to repeat the previous element.
      const repair = asGuess(
        replacementRepair({ start: repeat.end, end: this.next!.start }, "", "Remove the space"),
        !/\d\*|\*\d/.test(repeat.text) || startsLine(this.next!),
      );
      this.problems.push(olderNotationProblem(repeat, message, repair));
    }
    return repetitionOf(repeat.text, this.element(), this.rangeFrom(repeat));
  }

  /**
   * Reads a number or a regular expression in another notation, such as `0x20` or `[a-z]`. It
   * reports a syntax error, and returns a placeholder node whose `text` is the equivalent ABNF.
   */
  private foreignElement(isRepeated = false): Expression | undefined {
    const { source, next } = this;
    if (!next || !mayStartForeignElement(source, next.start)) return undefined;
    const number = foreignNumberAt(source, next.start);
    const found = number ?? regexAt(source, next.start);
    if (!found) return undefined;
    const range = { start: next.start, end: found.end };
    const isCompound = isRepeated && !/^(\([^()]*\)|[%A-Z]\S*)$/.test(found.abnf);
    const abnf = isCompound ? `( ${found.abnf} )` : found.abnf;
    const what = number ? "is not a number in ABNF;" : "is a regular expression; in ABNF,";
    // The fix is a guess for `0x0D0A`, which may be two octets, and for a character class, whose
    // brackets may be an ABNF option.
    const mayBeOctets = /^0x([\da-f]{2}){2,}$/i.test(source.slice(range.start, range.end));
    const repair = asGuess(replacementRepair(range, abnf), !number || mayBeOctets);
    this.problems.push(
      syntaxError(range, `${source.slice(range.start, range.end)} ${what} write ${abnf}`, repair),
    );
    this.skipTo(found.end);
    return { kind: "range", min: 0, max: 0x10ffff, text: abnf, ...range };
  }

  private skipTo(end: number): void {
    while (this.next && this.next.start < end) this.at++;
  }

  /** Reads and reports a regex quantifier after an element: `x*`, `x+`, `x?` or `x{2,5}`. */
  private postfix(item: Expression): Expression {
    const found = this.next?.start === item.end && quantifierAt(this.source, item.end);
    if (!found || this.next.end > found.end) return item;
    const { mark, repeat, prefix, suffix, end } = found;
    const after = this.tokens.slice(this.at, this.at + 6).find(({ start }) => start >= end);
    if (after?.start === end && startsElement(after) && mark.length === 1) return item;
    this.skipTo(end);
    const changes = [
      { start: item.start, end: item.start, text: prefix },
      { start: item.end, end, text: suffix },
    ];
    const corrected = prefix + print(item) + suffix;
    const message = `ABNF has no "${mark}" after an element; write ${corrected}`;
    // In "a* b", the star may be meant for "b".
    const isGuess =
      mark === "*" && after !== undefined && startsElement(after) && !startsLine(after);
    const repair = asGuess({ title: `Write ${corrected}`, changes }, isGuess);
    this.problems.push(syntaxError({ start: item.end, end }, message, repair));
    return repetitionOf(repeat, item, this.rangeFrom(item));
  }

  private element(): Expression {
    const token = this.next;
    if (!token || (token.kind === "close" && this.depth > 0)) {
      throw new Unreadable(this.missingElement());
    }
    this.at++;
    switch (token.kind) {
      case "name":
        return referenceTo(token.text, token);
      case "string":
        return this.stringRange(token) ?? readString(token, this.problems);
      case "number":
        return readNumber(token, this.problems);
      case "prose":
        return readProse(token, this.problems, this.notation);
      case "open":
        return this.bracketed(token);
      default:
        throw new Unreadable(unexpected(token));
    }
  }

  private missingElement(): SyntaxProblem {
    const { previous } = this;
    if (previous.kind === "open" && !this.next) return notClosed(previous);
    const advice =
      previous.kind === "slash"
        ? 'remove it, or write "" for an empty alternative'
        : 'to match nothing, write ""';
    return syntaxError(previous, `no element follows "${previous.text}"; ${advice}`);
  }

  /** Reads and reports a range that is written with strings, such as `"1"-"9"` or `"a".."z"`. */
  private stringRange(low: Token): Expression | undefined {
    let last = this.at;
    while (this.tokens[last]?.text === "-" || this.tokens[last]?.text === ".") last++;
    const high = this.tokens[last];
    if (
      last === this.at ||
      high?.kind !== "string" ||
      low.text.length !== 3 ||
      high.text.length !== 3
    ) {
      return undefined;
    }
    this.at = last + 1;
    const [min, max] = [low.text.charCodeAt(1), high.text.charCodeAt(1)];
    const text = `%x${hex(min)}-${hex(max)}`;
    const range = this.rangeFrom(low);
    // Quoted letters match both cases but a range does not, so no fix is offered for letters.
    const repair = /[a-z]/i.test(low.text + high.text) ? undefined : replacementRepair(range, text);
    this.problems.push(syntaxError(range, `strings do not make a range; write ${text}`, repair));
    return { kind: "range", min, max, text, ...range };
  }

  private bracketed(open: Token): Expression {
    if (++this.depth > limits.bracketDepth) throw new TooDeep(open.start);
    const item = this.alternation();
    const close = this.next;
    if (close && close.kind !== "close") throw new Unreadable(unexpected(close));
    if (close?.text !== closerOf(open)) throw new Unreadable(notClosed(open));
    this.at++;
    this.depth--;
    return {
      kind: open.text === "(" ? "group" : "option",
      item,
      start: open.start,
      end: close.end,
    };
  }
}

function closerOf(open: Token): string {
  return open.text === "(" ? ")" : "]";
}

function notClosed(open: Token): SyntaxProblem {
  return syntaxError(open, `this "${open.text}" is not closed; add "${closerOf(open)}"`);
}

function repetitionOf(repeat: string, item: Expression, { start, end }: Range): Expression {
  const [low, high = low] = repeat.split(/[*#]/);
  const kind = repeat.includes("#") ? "list" : "repetition";
  return { kind, min: Number(low), max: high ? Number(high) : Infinity, item, start, end };
}
