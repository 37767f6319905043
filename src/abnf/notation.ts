/**
 * RFC 5234, or the BNF that went before it: that of RFC 822, with the ":=" of RFC 2045 and the "|"
 * of RFC 2616. The older one implies white space between words, which its rules do not show.
 */
export type Notation = "abnf" | "older";

/** The signs that only the older notation has. */
export function isOlderMark({ text }: { readonly text: string }): boolean {
  return text === "|" || text === ":=" || text === "::=";
}
