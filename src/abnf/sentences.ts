import { phrases } from "../source/english.js";
import type { Token } from "./tokens.js";

/** Any run of words parses as a concatenation. This tells a sentence from one. */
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

/** Whether a word is one of those that hold a phrase together. */
export function isFunctionWord(word: string): boolean {
  return (
    phrases.neverRuleName.pattern.test(word) ||
    phrases.seldomRuleName.pattern.test(word) ||
    phrases.describingWord.pattern.test(word)
  );
}
