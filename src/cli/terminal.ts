import { fstatSync, writeSync } from "node:fs";
import { cached } from "../source/collections.js";
import { InputError, reasonOf } from "../source/error.js";
import { showString } from "../source/words.js";

/**
 * Matches control characters such as ESC, except for tab and line feed, and the characters that
 * reorder bidirectional text, such as U+202E.
 */
// eslint-disable-next-line no-control-regex -- finding them is the point
const UNSAFE_FOR_TERMINAL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

export function withoutControlCharacters(text: string): string {
  return text.replace(UNSAFE_FOR_TERMINAL, "\ufffd");
}

export function oneLine(text: string): string {
  return withoutControlCharacters(text.replace(/[\n\u2028\u2029]/g, " "));
}

const descriptors = { stdout: 1, stderr: 2 };
type Stream = keyof typeof descriptors;

const devices = new Map<Stream, boolean>();

/**
 * Treats any character device as a terminal, because colour codes are harmless in /dev/null. Node's
 * streams could tell the two apart, but creating one takes as long as a small check.
 */
export function isTerminal(stream: Stream): boolean {
  return cached(devices, stream, () => fstatSync(descriptors[stream]).isCharacterDevice());
}

export function wantsColour(stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? TERM !== "dumb" && isTerminal(stream) : FORCE_COLOR !== "0";
}

/** Writes synchronously, so that output never accumulates in memory. */
export function write(stream: Stream, content: string | Uint8Array): void {
  // The Windows console does not accept raw UTF-8 bytes, so Node's stream must convert the text.
  if (process.platform === "win32" && isTerminal(stream)) {
    return void process[stream].write(content);
  }
  const bytes = Buffer.from(content);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptors[stream], bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // It is not an error if the reader closes the pipe early, as `head` does.
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw new InputError(`cannot write the output: ${reasonOf(error)}`);
      // The pipe is full. Sleep for 1 ms, then try again.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * Writes a result to standard output. A pipe gets it unchanged. For a terminal, control characters
 * in a string are replaced.
 */
export function output(content: string | Uint8Array): void {
  write(
    "stdout",
    typeof content === "string" && isTerminal("stdout")
      ? withoutControlCharacters(content.replaceAll("\r\n", "\n"))
      : content,
  );
}

/** Buffers the small pieces that `produce` prints, and writes them in large chunks. */
export function outputInPieces(produce: (print: (text: string) => void) => void): void {
  let buffer = "";
  produce((text) => {
    if ((buffer += text).length < 65_536) return;
    output(buffer);
    buffer = "";
  });
  output(buffer);
}

export function printMessage(message: string): void {
  write("stderr", `${oneLine(message)}\n`);
}

export function describeError(error: unknown): string {
  if (error instanceof InputError) return `rfc-abnf: ${error.message}`;
  if (error instanceof RangeError) {
    return `rfc-abnf: the input exceeds a limit of this machine (${error.message})`;
  }
  if (!(error instanceof Error)) return describeError(new Error(String(error)));
  if (process.env.RFC_ABNF_DEBUG) {
    write("stderr", `${withoutControlCharacters(error.stack ?? "")}\n`);
  }
  return `rfc-abnf: internal error, please report it with the stack that RFC_ABNF_DEBUG=1 prints: ${error.message}`;
}

/** Quotes a string as in JSON, and truncates it if it is long. */
export function quote(text: string): string {
  return text.length > 70 ? `${showString(text.slice(0, 60))}...` : showString(text);
}
