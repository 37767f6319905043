import { cached } from "../source/collections.js";
import type { Notation } from "./notation.js";

export type TokenKind =
  | "comment"
  | "name"
  | "operator"
  | "slash"
  | "open"
  | "close"
  | "repeat"
  | "string"
  | "number"
  | "prose"
  | "other";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The column, from 0, of a token that is first on its line; otherwise -1. */
  readonly indent: number;
  readonly afterEmptyLine: boolean;
}

type Lexeme = readonly [kind: TokenKind, first: string, pattern: RegExp];

/**
 * The tokens of RFC 5234 and RFC 7405, and those of the usual slips, so that the parser can name
 * the mend. A prose value may run over a few lines, but not over an empty one or into a rule.
 */
const lexemes: readonly Lexeme[] = [
  ["name", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", /[\w-]+/y],
  ["comment", ";", /[^\n]*/y],
  ["operator", "=:/", /=\/?|::?=|\/=/y],
  ["slash", "/|", /\|+|./y],
  ["open", "([", /./y],
  ["close", ")]", /./y],
  ["repeat", "0123456789*#", /\d*[*#]\d*|\d+/y],
  [
    "string",
    `%"“”„'‘’`,
    /"""(?![^\s)\]/|;])|(?:%[sSiI])?(?:"[^"\n]*"|[“”„][^“”"\n]{0,200}[“”"]|"[^“”"\n]*[“”]|['‘’][^'‘’\n]{0,200}['‘’])/y,
  ],
  ["number", "%", /%[\w.]*(?:(?:-%?|(?<=\.\.)%)[\w.]*)*/y],
  [
    "prose",
    "<",
    /<[^>\n]{0,2000}(?:\n(?![ \t]*(?:\n|[A-Za-z][\w-]*[ \t]+=))[^<>\n]{0,200}){0,20}>/y,
  ],
];
/** In the older notation, a prose value may hold others, and quoted angle brackets. */
const NESTING_PROSE =
  /<">|<(?:<[^<>\n]{1,40}>|"[<>]"|[^<>\n]|\n(?![ \t]*(?:\n|[A-Za-z][\w-]*[ \t]+:*=))){1,1000}>/y;
const OLDER_PROSE: Lexeme = ["prose", "<", NESTING_PROSE];

const OTHER: Lexeme = ["other", "", /[^]/uy];

const byFirst = new Map<string, Lexeme[]>();
for (const lexeme of lexemes) {
  for (const first of lexeme[1]) cached(byFirst, first, () => []).push(lexeme);
}

function lexemeAt(text: string, start: number, notation: Notation): Lexeme {
  if (notation === "older" && matches(NESTING_PROSE, text, start)) return OLDER_PROSE;
  for (const lexeme of byFirst.get(text[start]!) ?? []) {
    if (matches(lexeme[2], text, start)) return lexeme;
  }
  matches(OTHER[2], text, start);
  return OTHER;
}

function matches(pattern: RegExp, text: string, start: number): boolean {
  pattern.lastIndex = start;
  return pattern.test(text);
}

export function tokenize(text: string, notation: Notation = "abnf"): Token[] {
  const tokens: Token[] = [];
  let lineBreaks = 0;
  let indent = 0;
  for (let start = 0; start < text.length;) {
    const character = text[start]!;
    if (character === "\n") {
      lineBreaks++;
      indent = 0;
    } else if (
      character === " " ||
      character === "\t" ||
      ((character < "!" || character > "~") && /[\s\u200b\u2060]/.test(character))
    ) {
      if (indent >= 0 && character !== "\f") indent += character === "\t" ? 8 - (indent % 8) : 1;
    } else {
      const lexeme = lexemeAt(text, start, notation);
      const end = lexeme[2].lastIndex;
      tokens.push({
        kind: lexeme[0],
        text: text.slice(start, end),
        start,
        end,
        indent,
        afterEmptyLine: lineBreaks > 1,
      });
      lineBreaks = 0;
      indent = -1;
      start = end - 1;
    }
    start++;
  }
  return tokens;
}

/** Whether a token or an expression is of one of some kinds. */
export function isOf<Kind>(
  one: { readonly kind: Kind } | undefined,
  ...kinds: NoInfer<Kind>[]
): boolean {
  return one !== undefined && kinds.includes(one.kind);
}

export function isCode(token: Token): boolean {
  return token.kind !== "comment";
}

export function startsElement(token: Token | undefined): boolean {
  return isOf(token, "open", "repeat", "name", "string", "number", "prose");
}

export function endsElement(token: Token | undefined): boolean {
  return isOf(token, "close", "name", "string", "number", "prose");
}

/** How a token changes the number of open brackets. */
export function nesting(token: Token): number {
  return token.kind === "open" ? 1 : token.kind === "close" ? -1 : 0;
}

/** Whether each line is empty or a comment. */
export function isOnlyComments(lines: string): boolean {
  return !/^[ \t]*[^\s;]/m.test(lines);
}
