import { dirname } from "pathe";
import { withoutConflicts } from "../../actions/conflicts.js";
import { obstaclesTo } from "../../actions/obstacles.js";
import { appendixPlan } from "../../actions/plans.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Rule } from "../../grammar/rule.js";
import { crossCheck } from "../../language/cross-check.js";
import { diskHost } from "../../node/disk.js";
import { commitOf } from "../../node/git.js";
import { readCommit } from "../../node/snapshots.js";
import { workTreeOf } from "../../project/boundary.js";
import { InputError } from "../../source/error.js";
import { isOnlySpeltInCopy } from "../../writers/appendix.js";
import { leftovers, type Upkeep } from "../../writers/stale.js";
import { apply, type EditOptions, forEachFile } from "../apply.js";
import { formerDraft, loadDraft, loaderFor, tellNothingFound } from "../input.js";
import { isRefused } from "../render.js";
import { draftsIn } from "../targets.js";
import { tell } from "../terminal.js";

type AppendixOptions = EditOptions & { readonly prune?: boolean };

export async function appendix(
  given: readonly string[],
  options: AppendixOptions,
): Promise<number> {
  if (given.length !== 1 && !options.write && !options.check) {
    throw new InputError("give one file to print, or else --write or --check");
  }
  const paths = given.length > 0 ? given : await pathsWithAppendix(options);
  if (paths.length === 0) tell("no document here has an appendix; to add one, name the document");
  return forEachFile(paths, (path) => update(path, options));
}

/** A file that another includes is updated as a part of that one. */
async function pathsWithAppendix(options: AppendixOptions): Promise<string[]> {
  const [paths, parts] = [[] as string[], new Set<string>()];
  for await (const draft of draftsIn([], loaderFor(options))) {
    const { document, collections } = draft.grammar;
    for (const path of draft.included) parts.add(path);
    // Conflict markers can make XML unreadable, and so hide its appendix.
    const isInConflict = draft.findings.length > 0 && /^<{7} /m.test(document.source.text);
    if (
      document.spelling &&
      (isInConflict || collections.some(({ trust }) => trust !== "unlike"))
    ) {
      paths.push(document.file.path);
    }
  }
  return paths.filter((path) => !parts.has(diskHost.realPath(path)));
}

async function update(path: string, options: AppendixOptions): Promise<number> {
  const loaded = await loadDraft(path, { ...options, editing: true });
  const { draft, revisions } = await withoutConflicts(loaded);
  const { grammar } = draft;
  if (isRefused(obstaclesTo("appendix", draft))) return 1;
  if (grammar.rules.length === 0) return tellNothingFound(grammar);
  const upkeep = { prune: options.prune, earlier: await lastCommitted(grammar, options) };
  tellWhatStays(grammar, upkeep);
  return apply(draft, appendixPlan(grammar, upkeep), options, revisions);
}

/** It is asked for only if the appendix has a rule that the body lacks, and the document is in this repository. */
async function lastCommitted(grammar: Grammar, options: AppendixOptions) {
  const { path } = grammar.document.file;
  const top = workTreeOf(diskHost, ".");
  const isNeeded = grammar.rules.some(({ key }) => !grammar.body.has(key));
  const commit = isNeeded && top && top === workTreeOf(diskHost, dirname(path)) && commitOf("HEAD");
  if (!commit) return undefined;
  const earlier = readCommit(commit, false);
  return (await formerDraft(earlier, loaderFor(options, earlier.host), path))?.grammar;
}

function tellWhatStays(grammar: Grammar, upkeep: Upkeep): void {
  const list = (words: string, rules: readonly Rule[]) => {
    if (rules.length > 0) tell(`${words}: ${rules.map(({ name }) => name).join(", ")}`);
  };
  for (const collection of grammar.collections.filter(({ trust }) => trust !== "shared")) {
    const { pairings } = crossCheck(grammar, collection);
    const gone = leftovers(grammar, collection, upkeep);
    const spare = leftovers(grammar, collection, { prune: true });
    const copies = pairings.filter(isOnlySpeltInCopy).map(({ copy }) => copy);
    list("the body has only prose for these, so their copies are left as they are", copies);
    list("no longer in the body, so dropped from the appendix", gone);
    list(
      "only in the appendix, and kept unless you give --prune",
      spare.filter((one) => !gone.includes(one)),
    );
  }
}
