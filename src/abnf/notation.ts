/**
 * "abnf" is RFC 5234. "older" is the BNF that preceded it: that of RFC 822, with the ":=" of RFC
 * 2045 and the "|" of RFC 2616. The older notation allows white space between words, although its
 * rules do not show it.
 */
export type Notation = "abnf" | "older";

/** Whether a token is an operator that only the older notation has. */
export function isOlderMark({ text }: { readonly text: string }): boolean {
  return text === "|" || text === ":=" || text === "::=";
}
