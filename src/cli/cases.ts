// Reads the inputs for `rfc-abnf match` from the arguments, a file or standard input. A `--cases`
// file is a JSON list such as `[{ "rule": "port", "input": "80", "match": true }]`.

import { diskHost } from "../node/disk.js";
import { decode } from "../source/encoding.js";
import { InputError, reasonOf } from "../source/error.js";
import { readStdin, STDIN } from "./input.js";

export interface CaseOptions {
  readonly file?: string;
  readonly lines?: boolean;
  readonly cases?: string;
  readonly bytes?: boolean;
}

/** One text for `match` to try. */
export interface Case {
  readonly rule: string;
  /** The text to match. If `octets` is set, each character represents one byte of a file. */
  readonly input: string;
  readonly octets?: boolean;
  readonly match?: boolean;
  /** The file and line that it comes from. */
  readonly from?: { readonly path: string; readonly line: number };
}

async function bytesFrom(path: string): Promise<Uint8Array> {
  try {
    return path === "-" ? await readStdin() : Buffer.from(diskHost.read(path));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot read ${path}: ${reasonOf(error)}`);
  }
}

export async function casesOf(
  rule: string | undefined,
  texts: readonly string[],
  { file, cases, lines, bytes }: CaseOptions,
): Promise<Case[]> {
  if (texts.length > 0 && (file ?? cases) !== undefined) {
    throw new InputError("give texts, --file or --cases, but only one of them");
  }
  if (cases !== undefined) {
    return parseCases(decode(await bytesFrom(cases), cases).text, cases, rule);
  }
  if (rule === undefined) throw new InputError("name the rule to match, or give --cases");
  const split = (input: string) =>
    lines ? input.split(/\r?\n/).slice(0, /(^|\n)$/.test(input) ? -1 : undefined) : [input];
  if (texts.length > 0) return texts.flatMap(split).map((input) => ({ rule, input }));
  if (file === undefined && process.stdin.isTTY) {
    throw new InputError("give the text to match: as arguments, with --file, or on standard input");
  }
  const path = file === undefined || file === "-" ? STDIN : file;
  const content = await bytesFrom(file ?? "-");
  const text = bytes ? Buffer.from(content).toString("latin1") : decode(content, path).text;
  return split(text).map((input, index) => ({
    rule,
    input,
    octets: bytes === true,
    from: { path, line: index + 1 },
  }));
}

function parseCases(text: string, path: string, rule: string | undefined): Case[] {
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${reasonOf(error)}`);
  }
  if (!Array.isArray(list)) throw new InputError(`${path} must hold a list of cases`);
  return list.map((item: Partial<Record<keyof Case, unknown>> | null, index) => {
    const { rule: name = rule, input, match: verdict } = item ?? {};
    if (typeof name === "string" && typeof input === "string" && typeof verdict === "boolean") {
      return { rule: name, input, match: verdict };
    }
    throw new InputError(
      `${path}: case ${index + 1} must have the strings "rule" and "input", and "match" as true or false`,
    );
  });
}
