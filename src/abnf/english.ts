import type { Token } from "./tokens.js";

/** Words that no grammar has for names, and words that hold sentences together but may be names. */
const SURE_WORD =
  /^(the|an|is|are|was|were|be|been|that|which|this|these|must|should|shall|when|where|if|then|has|have|can|see|its)$/i;
const LIKELY_WORD = /^(a|of|with|and|or|not|for|by|as|in|it|to|on)$/i;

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
  return words.some(({ text }) => SURE_WORD.test(text) || (punctuated && LIKELY_WORD.test(text)));
}

/** Whether a word is one of those that hold a phrase together. */
export function isGlue(word: string): boolean {
  return (
    SURE_WORD.test(word) ||
    LIKELY_WORD.test(word) ||
    /^(any|from|except|excluding|but|per)$/i.test(word)
  );
}
