import type { Fragment, Placed } from "./grammar.js";

export interface OlderNotation {
  readonly fragments: ReadonlySet<Fragment>;
  /** It is the notation of the document, and not of a few blocks in it. */
  readonly throughout: boolean;
}

/**
 * A grammar in an older notation has three or more rules with ":=", "::=" or "|", and is linked by
 * its names, as assignments in pseudocode seldom are. Braces and commas tell ASN.1 from it.
 */
export function olderNotation(untagged: readonly Fragment[]): OlderNotation {
  const definitions = untagged.flatMap((fragment) => fragment.definitions);
  const older = definitions.filter(isOlder);
  const grammatical = older.filter(({ tokens }) =>
    tokens.slice(2).some(({ kind }) => /^(slash|string|prose)$/.test(kind)),
  );
  const used = new Set(grammatical.length < 2 ? [] : definitions.flatMap(wordsUsedBy));
  if (older.length < 3 || !older.some(({ key }) => used.has(key))) {
    return { fragments: new Set(), throughout: false };
  }
  const modern = definitions.filter(
    ({ broken, expression }) => !broken && expression.kind === "alternation",
  );
  const throughout = older.length > modern.length;
  // In a grammar that is otherwise ABNF, a stray "|" is a syntax error like any other.
  const apart = older.filter(({ tokens }) => throughout || tokens[1]!.text.includes(":"));
  return { fragments: new Set(apart.map(({ fragment }) => fragment)), throughout };
}

export function isOlderMark({ text }: { readonly text: string }): boolean {
  return text === "|" || text === ":=" || text === "::=";
}

function isOlder({ tokens }: Placed): boolean {
  return (
    tokens.some(isOlderMark) &&
    !tokens.some(({ kind, text }) => kind === "other" && /[{},+]/.test(text))
  );
}

function wordsUsedBy({ key, tokens }: Placed): string[] {
  return tokens
    .slice(2)
    .map(({ text }) => text.replace(/[<>]/g, "").toLowerCase())
    .filter((word) => word !== key);
}
