// Tells English from ABNF. For example, `x = the length of the field` is valid ABNF, but its
// right-hand side is really a phrase.

import { phrases } from "../source/english.js";
import type { Token } from "./tokens.js";

/** Whether the tokens look like English. Parsing cannot tell, as any words form a concatenation. */
export function isEnglish(tokens: readonly Token[]): boolean {
  const words = tokens.filter(({ kind }) => kind === "name");
  if (words.length < 3) return false;
  const notation = tokens.filter(
    ({ kind, text }) =>
      kind === "slash" || kind === "number" || kind === "string" || text.includes("*"),
  );
  if (words.length <= 3 * notation.length) return false;
  const punctuated = tokens.some(({ text }) => text === "." || text === "," || text === ":");
  return words.some(
    ({ text }) =>
      phrases.neverRuleName.pattern.test(text) ||
      (punctuated && phrases.seldomRuleName.pattern.test(text)),
  );
}

/** Whether a word is an English function word, such as "the", "of" or "except". */
export function isFunctionWord(word: string): boolean {
  return (
    phrases.neverRuleName.pattern.test(word) ||
    phrases.seldomRuleName.pattern.test(word) ||
    phrases.describingWord.pattern.test(word)
  );
}
