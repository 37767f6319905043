// Finds other documents of an earlier revision that the text of a document may have come from. For
// example, if a rule moves from `a.md` to `b.md`, its findings in `b.md` are still old ones.

import type { Origin } from "../actions/old-findings.js";
import { ownRules } from "../grammar/grammar.js";
import type { Draft, Loader } from "../grammar/load.js";
import { hasDocumentExtension, roleInFolder } from "../readers/formats.js";
import { InputError } from "../source/error.js";
import { readIfPossible } from "../source/host.js";
import type { EarlierRevision } from "./snapshots.js";

export interface Revisions {
  readonly earlier: EarlierRevision;
  readonly earlierLoader: Loader;
  readonly loader: Loader;
}

/**
 * The other changed documents that used to have some of this document's rules. Text may have moved
 * here from them.
 */
export async function* changedOrigins(draft: Draft, revisions: Revisions): AsyncGenerator<Origin> {
  const { earlier, loader } = revisions;
  for await (const before of sharingRules(draft, earlier.changed(), 0, revisions)) {
    yield { before, after: await loadOrSkip(loader, before.grammar.document.file.path) };
  }
}

/**
 * The documents that had most of this new document's rules. It may have been copied or generated
 * from one of them.
 */
export async function* copiedOrigins(draft: Draft, revisions: Revisions): AsyncGenerator<Origin> {
  for await (const before of sharingRules(draft, revisions.earlier.files, 0.5, revisions)) {
    yield { before };
  }
}

/**
 * Loads the earlier version of each file that defined more than the fraction `share` of the draft's
 * rules.
 */
async function* sharingRules(
  { grammar }: Draft,
  paths: readonly string[],
  share: number,
  { earlier, earlierLoader }: Revisions,
): AsyncGenerator<Draft> {
  const names = ownRules(grammar).map(({ name }) => name);
  const hasEnough = (has: (name: string) => unknown) =>
    names.filter(has).length > share * names.length;
  const self = earlier.host.realPath(earlier.formerPath(grammar.document.file.path));
  for (const path of paths.filter((other) => other !== self && hasDocumentExtension(other))) {
    const file = readIfPossible(earlier.host, path);
    if (!file || roleInFolder(file) === "other") continue;
    if (!hasEnough((name) => file.text.includes(name))) continue;
    const before = await loadOrSkip(earlierLoader, path);
    if (before && hasEnough((name) => before.grammar.ownRule(name))) yield before;
  }
}

async function loadOrSkip(loader: Loader, path: string): Promise<Draft | undefined> {
  try {
    return await loader.load(path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
