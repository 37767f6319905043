export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Writes a string as in JSON. Invisible characters are escaped too, so that U+007F does not look
 * like the empty string.
 */
export function showString(text: string): string {
  const json = JSON.stringify(text);
  if (!/[^ -~]/.test(json)) return json;
  // A character that prints as nothing or as a space, except for the space itself. The pattern is
  // not at the top level, because creating it loads Unicode tables.
  const invisibleCharacter = /(?! )[\p{C}\p{Z}]/gu;
  const escape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(invisibleCharacter, (character) => character.replace(/[^]/g, escape));
}
