// Runs a writer for a front end that wants either a result or a single error. For example,
// `collectedText` returns the collected ABNF, or throws the first obstacle as an InputError.

import type { Draft } from "../grammar/load.js";
import { InputError } from "../source/error.js";
import { type Finding, messageOf } from "../source/finding.js";
import { collect, collectFormats, type CollectOptions } from "../writers/collect.js";
import { obstaclesToCollecting } from "./obstacles.js";

/** Throws the first finding as an InputError, if there is one. */
export function throwFirstFinding([first]: readonly Finding[]): void {
  if (first) throw new InputError(messageOf(first), first.at);
}

export function collectedText(
  draft: Draft,
  { force, ...choice }: CollectOptions & { readonly force?: boolean } = {},
): string {
  const { entries, clashes } = collect(draft.grammar, choice);
  if (!force) throwFirstFinding([...obstaclesToCollecting(draft, choice.name), ...clashes]);
  return entries.length > 0 ? collectFormats.abnf(entries) : "";
}
