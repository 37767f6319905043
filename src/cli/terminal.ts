import { fstatSync, writeSync } from "node:fs";
import { cached } from "../source/collections.js";
import { InputError, reasonOf } from "../source/error.js";

/** Control characters, and those that reorder text, as the replacement character. Tabs and line ends stay. */
export function withoutControlCharacters(text: string): string {
  // eslint-disable-next-line no-control-regex -- finding them is the point
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, "\ufffd");
}

export function oneLine(text: string): string {
  return withoutControlCharacters(text.replace(/[\n\u2028\u2029]/g, " "));
}

const descriptors = { stdout: 1, stderr: 2 };
type Stream = keyof typeof descriptors;

const devices = new Map<Stream, boolean>();

/**
 * Any device counts, since colour does /dev/null no harm. Node's streams could tell the two apart,
 * but setting one up takes as long as a small check.
 */
export function isTerminal(stream: Stream): boolean {
  return cached(devices, stream, () => fstatSync(descriptors[stream]).isCharacterDevice());
}

export function wantsColour(stream: Stream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? TERM !== "dumb" && isTerminal(stream) : FORCE_COLOR !== "0";
}

/** Returns when all is written, so that output never piles up in memory. */
export function write(stream: Stream, content: string | Uint8Array): void {
  // The console of Windows does not take UTF-8.
  if (process.platform === "win32" && isTerminal(stream)) {
    return void process[stream].write(content);
  }
  const bytes = Buffer.from(content);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptors[stream], bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that has seen enough, such as `head`, is not an error.
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw new InputError(`cannot write the output: ${reasonOf(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Writes a result. A pipe gets it exactly; a terminal gets nothing that could control it. */
export function output(content: string | Uint8Array): void {
  write(
    "stdout",
    typeof content === "string" && isTerminal("stdout")
      ? withoutControlCharacters(content.replaceAll("\r\n", "\n"))
      : content,
  );
}

/** Lets `make` print a result in small pieces, and writes them in large ones. */
export function outputInPieces(make: (print: (text: string) => void) => void): void {
  let held = "";
  make((text) => {
    if ((held += text).length < 65_536) return;
    output(held);
    held = "";
  });
  output(held);
}

export function printMessage(message: string): void {
  write("stderr", `${oneLine(message)}\n`);
}

export function describeError(error: unknown): string {
  if (error instanceof InputError) return `rfc-abnf: ${error.message}`;
  if (error instanceof RangeError) {
    return `rfc-abnf: the input passes a limit of this machine (${error.message})`;
  }
  if (!(error instanceof Error)) return describeError(new Error(String(error)));
  if (process.env.RFC_ABNF_DEBUG) {
    write("stderr", `${withoutControlCharacters(error.stack ?? "")}\n`);
  }
  return `rfc-abnf: internal error, please report it with the stack that RFC_ABNF_DEBUG=1 prints: ${error.message}`;
}

/** A string as JSON spells it, cut short if it is long. */
export function quote(text: string): string {
  return text.length > 70 ? `${JSON.stringify(text.slice(0, 60))}...` : JSON.stringify(text);
}
