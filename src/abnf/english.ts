import type { Token } from "./tokens.js";

/** Words that hold sentences together, and that grammars do not use as names. */
const FUNCTION_WORD =
  /^(the|an|is|are|was|were|be|been|of|that|which|this|these|must|should|shall|when|where|if|then|with|and|or|not|for|by|as|in|it|its|has|have|can|see)$/i;

/** Any run of words parses as a concatenation. This tells a sentence from one. */
export function isEnglish(tokens: readonly Token[]): boolean {
  const words = tokens.filter(({ kind }) => kind === "name");
  const notation = tokens.filter(
    ({ kind, text }) => /^(slash|number|string)$/.test(kind) || text.includes("*"),
  );
  const glue = words.filter(({ text }) => FUNCTION_WORD.test(text));
  return words.length >= 3 && glue.length > 0 && words.length > 3 * notation.length;
}
