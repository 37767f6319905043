import { resolve } from "pathe";
import { type CheckChoices, runChecks } from "./actions/check.js";
import { readingErrors } from "./actions/obstacles.js";
import { type FileReport, reportOf } from "./actions/report.js";
import { collectedText, throwFirstFinding } from "./actions/results.js";
import { ownRules } from "./grammar/grammar.js";
import { type Draft, Loader } from "./grammar/load.js";
import { ruleNamed } from "./grammar/rule-named.js";
import { generate } from "./language/generate.js";
import { match, type MatchOptions, type MatchResult } from "./language/match.js";
import { regexOf } from "./language/regex.js";
import { diskHost } from "./node/disk.js";
import { InputError } from "./source/error.js";
import { overlay } from "./source/host.js";
import type { CollectOptions } from "./writers/collect.js";

export type { Diagnostic, FileReport } from "./actions/report.js";
export type { ParseNode } from "./language/parse-tree.js";
export { InputError };
export type { CollectOptions, MatchOptions, MatchResult };

export interface LoadOptions {
  /**
   * The content to use instead of the file's. The path still gives the format, and where includes
   * are.
   */
  readonly text?: string;
  /** Documents to take undefined rules from. */
  readonly imports?: readonly string[];
  /** One or more folders of rfcNNNN files to look cited documents up in. */
  readonly library?: string | readonly string[];
}

export interface CheckOptions extends LoadOptions, CheckChoices {
  /** A file to treat as the collected grammar. */
  readonly against?: string;
}

/** The grammar of one document. Its methods throw `InputError` for a name that is not a rule. */
export interface Grammar {
  /** The names that the document defines or extends, in its order. */
  readonly rules: readonly string[];
  /** The grammar as ABNF. Throws where an error would make it wrong, unless `force` is set. */
  collect(options?: CollectOptions & { readonly force?: boolean }): string;
  /** A `Uint8Array` is matched as octets. */
  match(rule: string, input: string | Uint8Array, options?: MatchOptions): MatchResult;
  /** Up to `count` (10) different matches. The same `seed` (1) gives the same ones. */
  generate(rule: string, options?: { readonly count?: number; readonly seed?: number }): string[];
  /** Throws for a rule that is recursive, or that rests on prose or an unresolved import. */
  regex(rule: string): RegExp;
}

/**
 * Runs all checks on one document. Rejects with `InputError` if it is unreadable or over a limit.
 */
export async function check(path: string, options: CheckOptions = {}): Promise<FileReport> {
  const draft = await readDraft(path, options);
  return reportOf(draft, runChecks(draft, options));
}

/** Reads the grammar of a document. Rejects with `InputError` if that cannot be read in full. */
export async function load(path: string, options: LoadOptions = {}): Promise<Grammar> {
  const draft = await readDraft(path, options);
  const { grammar } = draft;
  throwFirstFinding(readingErrors(draft));
  const own = ownRules(grammar).filter((rule) => grammar.ownRule(rule.key) === rule);
  return {
    rules: own.map(({ name }) => name),
    collect: (choice) => collectedText(draft, choice),
    match: (rule, input, settings) => match(ruleNamed(grammar, rule), input, settings),
    generate: (rule, { count = 10, seed = 1 } = {}) =>
      generate(ruleNamed(grammar, rule), count, seed).map(({ text }) => text),
    regex: (rule) => new RegExp(regexOf(ruleNamed(grammar, rule)), "u"),
  };
}

function readDraft(path: string, { text, ...options }: CheckOptions): Promise<Draft> {
  const host = text === undefined ? diskHost : overlay(diskHost, new Map([[resolve(path), text]]));
  return new Loader(host, options).load(path);
}
