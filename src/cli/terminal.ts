import { InputError } from "../source/error.js";

/** Control characters, and those that reorder text, as the replacement character. Tabs and line ends stay. */
export function inert(text: string): string {
  // eslint-disable-next-line no-control-regex -- finding them is the point
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, "\ufffd");
}

export function oneLine(text: string): string {
  return inert(text.replace(/[\n\u2028\u2029]/g, " "));
}

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? stream.isTTY === true && TERM !== "dumb" : FORCE_COLOR !== "0";
}

/** Writes a result. A pipe gets it exactly; a terminal gets nothing that could control it. */
export function output(content: string | Uint8Array): void {
  process.stdout.write(
    process.stdout.isTTY && typeof content === "string"
      ? inert(content.replaceAll("\r\n", "\n"))
      : content,
  );
}

export function tell(message: string): void {
  process.stderr.write(`${oneLine(message)}\n`);
}

export function explain(error: unknown): string {
  if (error instanceof InputError) return `rfc-abnf: ${error.message}`;
  if (error instanceof RangeError)
    return `rfc-abnf: the input passes a limit of this machine (${error.message})`;
  return `rfc-abnf: internal error, please report it: ${error instanceof Error ? error.message : String(error)}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A string as JSON spells it, cut short if it is long. */
export function quote(text: string): string {
  return text.length > 70 ? `${JSON.stringify(text.slice(0, 60))}...` : JSON.stringify(text);
}
