import { latin1Of, utf8Of } from "./bytes.js";
import { InputError } from "./error.js";

export interface Encoding {
  /** A WHATWG encoding name. */
  readonly name: string;
  readonly byteOrderMark: boolean;
}

export class NotText extends InputError {}

export const utf8: Encoding = { name: "utf-8", byteOrderMark: false };

/**
 * Decodes a file. The encoding comes from the byte-order mark or else from the XML declaration.
 * Without either, UTF-8 is tried first and then Windows-1252.
 */
export function decode(bytes: Uint8Array, path: string): { text: string; encoding: Encoding } {
  const start = latin1Of(bytes.subarray(0, 512));
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start)) {
    throw new InputError(`${path} is saved as UTF-32; save it as UTF-8`);
  }
  const names = candidateEncodings(start, path);
  // Skip the byte-order mark. If it were decoded too, the engine would store the whole string with
  // two bytes per character.
  const [mark = ""] = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?/.exec(start) ?? [];
  const rest = bytes.subarray(mark.length);
  for (const name of names) {
    const text =
      tryDecode(rest, name) ?? (name === "utf-8" ? decodeWithStrayBytes(rest) : undefined);
    if (text !== undefined) return { text, encoding: { name, byteOrderMark: mark !== "" } };
  }
  throw new InputError(`${path} is not valid ${names[0]!.toUpperCase()}; save it again as UTF-8`);
}

function candidateEncodings(start: string, path: string): string[] {
  if (start.startsWith("\xef\xbb\xbf")) return ["utf-8"];
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return ["utf-16le"];
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return ["utf-16be"];
  if (start.startsWith("%PDF-") || /\0[^]*\0[^]*\0/.test(start)) {
    throw new NotText(`${path} is not a text file; give the XML, Markdown or plain-text form`);
  }
  const declared = /^\s*<\?xml[^>]*\bencoding\s*=\s*["']([\w.:-]+)/.exec(start)?.[1];
  if (!declared || /^(utf|(us-)?ascii)/i.test(declared)) return ["utf-8", "windows-1252"];
  try {
    return [new TextDecoder(declared).encoding];
  } catch {
    throw new InputError(`${path} declares the unknown encoding "${declared}"; save it as UTF-8`);
  }
}

const STRICT_DECODING = { fatal: true, ignoreBOM: true };
const utf8Decoder = new TextDecoder("utf-8", STRICT_DECODING);

function tryDecode(bytes: Uint8Array, name: string): string | undefined {
  try {
    if (name === "utf-8") return utf8Decoder.decode(bytes);
    const decoder = new TextDecoder(name, STRICT_DECODING);
    // Streaming mode is needed: without it, some Node releases decode Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** Matches a UTF-8 sequence of 2, 3 or 4 bytes, such as C3 A9, or else one non-ASCII byte. */
const NON_ASCII_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/**
 * A byte that is not valid UTF-8 is stored as this number plus its value, so that `encode` can
 * restore it. The result is a lone surrogate, which never occurs in valid text.
 */
const STRAY_BYTE_BASE = 0xdc00;

/**
 * Decodes UTF-8 that contains a few bytes of another encoding. Returns undefined if there are too
 * few valid multi-byte sequences, because the whole text is then probably in the other encoding.
 */
function decodeWithStrayBytes(bytes: Uint8Array): string | undefined {
  let [valid, stray] = [0, 0];
  const text = latin1Of(bytes).replace(NON_ASCII_SEQUENCE, (octets) => {
    const values = Uint8Array.from(octets, (octet) => octet.charCodeAt(0));
    const character = values.length > 1 ? tryDecode(values, "utf-8") : undefined;
    if (character !== undefined) return (valid++, character);
    stray += values.length;
    return String.fromCharCode(...Array.from(values, (value) => STRAY_BYTE_BASE + value));
  });
  return valid > 0 && 2 * valid >= stray ? text : undefined;
}

export function encode(text: string, encoding: Encoding, path: string): Uint8Array {
  const whole = encoding.byteOrderMark ? `\ufeff${text}` : text;
  if (encoding.name === "utf-8") {
    const parts = whole.split(/([\udc80-\udcff])/u);
    if (parts.length === 1) return utf8Of(whole);
    return Uint8Array.from(
      parts.flatMap((part, index) =>
        index % 2 ? part.charCodeAt(0) - STRAY_BYTE_BASE : [...utf8Of(part)],
      ),
    );
  }
  if (encoding.name.startsWith("utf-16")) {
    const view = new DataView(new ArrayBuffer(whole.length * 2));
    for (let at = 0; at < whole.length; at++) {
      view.setUint16(at * 2, whole.charCodeAt(at), encoding.name === "utf-16le");
    }
    return new Uint8Array(view.buffer);
  }
  const table = new Map<string | undefined, number>();
  for (let byte = 0; byte < 256; byte++) {
    table.set(tryDecode(Uint8Array.of(byte), encoding.name), byte);
  }
  return Uint8Array.from(whole, (character) => {
    const byte = table.get(character);
    if (byte !== undefined) return byte;
    throw new InputError(
      `cannot write "${character}" to ${path} in ${encoding.name}; save it as UTF-8`,
    );
  });
}
