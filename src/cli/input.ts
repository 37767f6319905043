import type { Grammar } from "../grammar/grammar.js";
import { type Draft, Loader, type LoaderOptions } from "../grammar/load.js";
import { diskHost } from "../node/disk.js";
import { decode } from "../source/encoding.js";
import { InputError } from "../source/error.js";
import { SourceFile } from "../source/file.js";
import { checkSize, type Host } from "../source/host.js";
import { printMessage } from "./terminal.js";

/** The options of every command that reads a grammar. */
export interface ReadOptions {
  readonly import?: readonly string[];
  readonly library?: readonly string[];
  readonly against?: string;
  readonly editing?: boolean;
}

export const STDIN = "<stdin>";

export function loadOptionsOf({
  import: imports,
  library,
  against,
  editing = false,
}: ReadOptions): LoaderOptions {
  return { imports, library, against, editing };
}

export function loaderFor(options: ReadOptions, host: Host = diskHost): Loader {
  return new Loader(host, loadOptionsOf(options));
}

let stdinTaken = false;

export async function readStdin(): Promise<Uint8Array> {
  if (stdinTaken) throw new InputError("standard input can be read only once");
  stdinTaken = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    checkSize(STDIN, (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Returns the path unchanged or, for "-", the file that is read from standard input. */
export async function sourceOf(path: string): Promise<string | SourceFile> {
  if (path !== "-") return path;
  const { text, encoding } = decode(await readStdin(), STDIN);
  return new SourceFile(STDIN, text, encoding);
}

export async function loadDraft(path: string, options: ReadOptions): Promise<Draft> {
  return loaderFor(options).load(await sourceOf(path));
}

export function nothingFound({ document, passedOver }: Grammar): string {
  const older = passedOver.some(({ why }) => why === "other-bnf")
    ? ", only a grammar in an older notation"
    : "";
  return `${document.file.path}: no ABNF found${older}${passedOver.length > 0 ? '; "extract --passed-over" shows what was skipped' : ""}`;
}

/** Prints that no ABNF was found, and returns the exit status. */
export function tellNothingFound(grammar: Grammar): number {
  printMessage(nothingFound(grammar));
  return 1;
}
