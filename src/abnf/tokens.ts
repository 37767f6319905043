import { widthOf } from "../source/file.js";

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

/**
 * The tokens of RFC 5234 and RFC 7405, and those of the usual slips, so that the parser can name
 * the mend. A prose value may run over a few lines, but not over an empty one or into a rule.
 */
const patterns: Record<TokenKind, RegExp> = {
  comment: /;[^\n]*/,
  name: /[A-Za-z][\w-]*/,
  operator: /=\/?|::?=|\/=/,
  slash: /[/|]/,
  open: /[([]/,
  close: /[)\]]/,
  repeat: /\d*[*#]\d*|\d+/,
  string:
    /(?:%[sSiI])?(?:"[^"\n]*"|[“”„][^“”"\n]{0,200}[“”"]|"[^“”"\n]*[“”]|['‘’][^'‘’\n]{0,200}['‘’])/,
  number: /%[\w.]*(?:-%?[\w.]*)*/,
  prose: /<[^>\n]{0,2000}(?:\n(?![ \t]*(?:\n|[A-Za-z][\w-]*[ \t]+=))[^<>\n]{0,200}){0,20}>/,
  other: /[\ud800-\udbff][\udc00-\udfff]|[^\s\u200b\u2060]/,
};

const kinds = Object.keys(patterns) as TokenKind[];
const TOKEN = new RegExp(
  `([\\s\\u200b\\u2060]*)(?:${kinds.map((kind) => `(${patterns[kind].source})`).join("|")})`,
  "y",
);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    let group = 2;
    while (match[group] === undefined) group++;
    const space = match[1]!;
    const lineBreak = space.lastIndexOf("\n");
    const start = match.index + space.length;
    tokens.push({
      kind: kinds[group - 2]!,
      text: match[group]!,
      start,
      end: TOKEN.lastIndex,
      indent:
        lineBreak >= 0 || tokens.length === 0
          ? widthOf(space.slice(lineBreak + 1).replaceAll("\f", ""))
          : -1,
      afterEmptyLine: lineBreak > space.indexOf("\n"),
    });
  }
  return tokens;
}

export function isCode(token: Token): boolean {
  return token.kind !== "comment";
}

export function startsElement(token: Token | undefined): boolean {
  return token !== undefined && /^(name|open|repeat|string|number|prose)$/.test(token.kind);
}

export function endsElement(token: Token | undefined): boolean {
  return token !== undefined && /^(name|close|string|number|prose)$/.test(token.kind);
}

/** How a token changes the number of open brackets. */
export function nesting(token: Token): number {
  return token.kind === "open" ? 1 : token.kind === "close" ? -1 : 0;
}
