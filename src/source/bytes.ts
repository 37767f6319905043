// Conversions between text, bytes and Base64. They avoid Node's Buffer, which browsers do not have.

export function utf8Of(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Decodes bytes as Latin-1, so that each byte becomes one character. */
export function latin1Of(bytes: Uint8Array): string {
  const parts = [];
  for (let at = 0; at < bytes.length; at += 8192) {
    parts.push(
      Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192)) as string,
    );
  }
  return parts.join("");
}

export function toBase64(content: string | Uint8Array): string {
  return btoa(latin1Of(typeof content === "string" ? utf8Of(content) : content));
}

/** Decodes Base64 as UTF-8 text. Characters outside the Base64 alphabet are ignored. */
export function fromBase64(data: string): string {
  const digits = data.replace(/[^A-Za-z\d+/]/g, "");
  const octets = atob(digits.length % 4 === 1 ? digits.slice(0, -1) : digits);
  return new TextDecoder().decode(Uint8Array.from(octets, (octet) => octet.charCodeAt(0)));
}
