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

export function startsLine(token: Token): boolean {
  return token.indent >= 0;
}

interface Lexeme {
  readonly kind: TokenKind;
  /** The characters that the token can start with. */
  readonly first: string;
  /** Matches the token. Omitted if the token is always one character. */
  readonly pattern?: RegExp;
}

/** A double quote between double quotes, `"""`, which authors write for DQUOTE. */
const QUOTED_DQUOTE = /"""(?![^\s)\]/|;])/;
const STRING_QUOTINGS = [
  /"[^"\n]*"/, // "abc"
  /[“”„][^“”"\n]{0,200}[“”"]/, // “abc”
  /"[^“”"\n]*[“”]/, // "abc”
  /['‘’][^'‘’\n]{0,200}['‘’]/, // 'abc'
].map(({ source }) => source);

/** Matches a string such as `"abc"` or `%s"abc"`, even if it has the wrong kind of quotes. */
const STRING_TOKEN = new RegExp(
  `${QUOTED_DQUOTE.source}|(?:%[sSiI])?(?:${STRING_QUOTINGS.join("|")})`,
  "y",
);

/** Matches a line break, unless the next line is empty or starts a rule (`name =`). */
const BREAK_IN_PROSE = /\n(?![ \t]*(?:\n|[A-Za-z][\w-]*[ \t]+=))/;

/** Matches a prose value such as `<any text>`, which may continue over a few lines. */
const PROSE_TOKEN = new RegExp(
  String.raw`<[^>\n]{0,2000}(?:${BREAK_IN_PROSE.source}[^<>\n]{0,200}){0,20}>`,
  "y",
);

/**
 * The tokens of RFC 5234 and RFC 7405. Common mistakes are tokenized too, so that the parser can
 * suggest a fix.
 */
const lexemes: readonly Lexeme[] = [
  {
    kind: "name",
    first: "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
    pattern: /[\w-]+/y,
  },
  { kind: "comment", first: ";", pattern: /[^\n]*/y },
  { kind: "operator", first: "=:/", pattern: /=\/?|::?=|\/=/y },
  { kind: "slash", first: "/" },
  { kind: "slash", first: "|", pattern: /\|+/y },
  { kind: "open", first: "([" },
  { kind: "close", first: ")]" },
  { kind: "repeat", first: "0123456789*#", pattern: /\d*[*#]\d*|\d+/y },
  { kind: "string", first: `%"“”„'‘’`, pattern: STRING_TOKEN },
  { kind: "number", first: "%", pattern: /%[\w.]*(?:(?:-%?|(?<=\.\.)%)[\w.]*)*/y },
  { kind: "prose", first: "<", pattern: PROSE_TOKEN },
];

/** Like BREAK_IN_PROSE, but a rule may also start with `name :=` or `name ::=`. */
const BREAK_IN_OLDER_PROSE = /\n(?![ \t]*(?:\n|[A-Za-z][\w-]*[ \t]+:*=))/;

/**
 * Matches a prose value in the older notation, which may contain other prose values and quoted
 * angle brackets, as in `<any CHAR except <"> and ">">`.
 */
const NESTING_PROSE = new RegExp(
  String.raw`<">|<(?:<[^<>\n]{1,40}>|"[<>]"|[^<>\n]|${BREAK_IN_OLDER_PROSE.source}){1,1000}>`,
  "y",
);
const OLDER_PROSE: Lexeme = { kind: "prose", first: "<", pattern: NESTING_PROSE };

const ANY_CHARACTER_LEXEME: Lexeme = { kind: "other", first: "", pattern: /[^]/uy };

const lexemesByFirstCharacter = new Map<string, Lexeme[]>();
for (const lexeme of lexemes) {
  for (const first of lexeme.first) cached(lexemesByFirstCharacter, first, () => []).push(lexeme);
}

function lexemeAt(text: string, start: number, notation: Notation): Lexeme {
  if (notation === "older" && matchesAt(OLDER_PROSE, text, start)) return OLDER_PROSE;
  for (const lexeme of lexemesByFirstCharacter.get(text[start]!) ?? []) {
    if (matchesAt(lexeme, text, start)) return lexeme;
  }
  matchesAt(ANY_CHARACTER_LEXEME, text, start);
  return ANY_CHARACTER_LEXEME;
}

/** After a match, the `lastIndex` of the pattern is the end of the token. */
function matchesAt({ pattern }: Lexeme, text: string, start: number): boolean {
  if (!pattern) return true;
  pattern.lastIndex = start;
  return pattern.test(text);
}

const SPACES = / */y;

function endOfSpaces(text: string, start: number): number {
  SPACES.lastIndex = start;
  SPACES.test(text);
  return SPACES.lastIndex;
}

export function tokenize(text: string, notation: Notation = "abnf"): Token[] {
  const tokens: Token[] = [];
  let lineBreaks = 0;
  let indent = 0;
  for (let start = 0; start < text.length;) {
    const character = text[start]!;
    let end = start + 1;
    if (character === " ") {
      if (text[end] === " ") end = endOfSpaces(text, end);
      if (indent >= 0) indent += end - start;
    } else if (character === "\n") {
      lineBreaks++;
      indent = 0;
    } else if (!lexemesByFirstCharacter.has(character) && /[\s\u200b\u2060]/.test(character)) {
      if (indent >= 0 && character !== "\f") indent += character === "\t" ? 8 - (indent % 8) : 1;
    } else {
      const { kind, pattern } = lexemeAt(text, start, notation);
      if (pattern) end = pattern.lastIndex;
      tokens.push({
        kind,
        text: text.slice(start, end),
        start,
        end,
        indent,
        afterEmptyLine: lineBreaks > 1,
      });
      lineBreaks = 0;
      indent = -1;
    }
    start = end;
  }
  return tokens;
}

/** Whether a token or an expression has one of the given kinds. */
export function hasKind<Kind>(
  node: { readonly kind: Kind } | undefined,
  ...kinds: NoInfer<Kind>[]
): boolean {
  return node !== undefined && kinds.includes(node.kind);
}

export function isCode(token: Token): boolean {
  return token.kind !== "comment";
}

export function startsElement(token: Token | undefined): boolean {
  return hasKind(token, "open", "repeat", "name", "string", "number", "prose");
}

export function endsElement(token: Token | undefined): boolean {
  return hasKind(token, "close", "name", "string", "number", "prose");
}

/** How a token changes the number of open brackets. */
export function bracketDepthChange(token: Token): number {
  return token.kind === "open" ? 1 : token.kind === "close" ? -1 : 0;
}

/** Whether each line is empty or a comment. */
export function isOnlyComments(lines: string): boolean {
  return !/^[ \t]*[^\s;]/m.test(lines);
}
