// Describes characters in messages. For example, U+00A0 is "a no-break space (U+00A0)", and the
// author probably meant an ordinary space.

/** Characters from word processors and web pages that look like ASCII or are invisible. */
const lookalikes: readonly (readonly [RegExp, name: string, ascii: string])[] = [
  [/[\u00a0\u202f]/, "a no-break space", " "],
  [/[\u1680\u2000-\u200a\u205f\u3000]/, "a typographic space", " "],
  [/[\u200b\u2060\ufeff\u00ad]/, "an invisible character", ""],
  [/[“”„]/, "a curly quote", '"'],
  [/[‘’]/, "a curly quote", "'"],
  [/\u2011/, "a non-breaking hyphen", "-"],
  [/[\u2010\u2012-\u2014\u2212]/, "a typographic dash", "-"],
];

export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Writes a text as an ABNF numeric value: "ab" gives `%x61.62`. */
export function toHexValue(text: string): string {
  return `%x${Array.from(text, (character) => hex(character.codePointAt(0)!)).join(".")}`;
}

/** Returns the name of a character for messages, and the ASCII text that was probably meant. */
export function identifyCharacter(character: string): { name: string; ascii?: string } {
  const code = `U+${hex(character.codePointAt(0)!, 4)}`;
  const known = lookalikes.find(([pattern]) => pattern.test(character));
  if (known) return { name: `${known[1]} (${code})`, ascii: known[2] };
  if (/[!-~]/.test(character)) return { name: `"${character}"` };
  return {
    name: /[\p{C}\s]/u.test(character) ? `the character ${code}` : `"${character}" (${code})`,
  };
}
