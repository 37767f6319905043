// Finds the files that a change may affect. For example, editing `common.abnf` affects each draft
// that includes it. The result may have too many files but never too few: each of them is then
// loaded, and the loader tells whether it really reads a changed file.

import { basename, dirname, join } from "pathe";
import { fragmentsOf } from "../judge/fragments.js";
import { isWithin } from "../project/boundary.js";
import { FETCHED_RFC_FOLDER } from "../project/library.js";
import { isSettings } from "../project/find-settings.js";
import { readDocument } from "../readers/read.js";
import { mayReferTo } from "../readers/references.js";
import { reachable } from "../source/collections.js";
import { InputError } from "../source/error.js";
import { type Host, readIfPossible, readFile } from "../source/host.js";
import { diskHost } from "./disk.js";
import type { Repository } from "./git.js";
import type { GitIndex } from "./snapshots.js";
import { type FileSummary, summariesOf, summaryOf } from "./summaries.js";

export interface ChangedFiles {
  /** The absolute paths that were added, edited or deleted. */
  readonly paths: readonly string[];
  /** The files after the change: the index, or the disk. */
  readonly after: Host;
  readonly before: Host | undefined;
}

/** Returns a function that tells whether the file at an absolute path may be affected. */
export async function possiblyAffectedBy(
  change: ChangedFiles,
  repository: Repository,
  index: GitIndex,
): Promise<(path: string) => boolean> {
  const summaries = summariesOf(repository, change.after, filesOf(change, repository, index));
  const referrers = [...summaries].filter(([, { references }]) => references !== "");
  const dependentsOf = (path: string) => [
    ...referrers.flatMap(([other, { references }]) =>
      mayReferTo(references, path) || (isSettings(other) && mayBeInLibrary(path, references))
        ? other
        : [],
    ),
    ...index.symlinks.filter((link) => isWithin(diskHost.realPath(link), path)),
  ];
  // Git does not know when an ignored file changes, or what it includes.
  const direct = [...change.paths, ...index.ignored().filter((path) => !isSettings(path))];
  const chapters = [
    ...(await chaptersSharingRules(change, summaries)),
    ...formerlyIncluded(change, summaries),
  ];
  const affected = reachable([...direct, ...chapters], dependentsOf);
  const wholeFolders = [...affected].flatMap((path) => folderGovernedBy(path, change) ?? []);
  return (path) => affected.has(path) || wholeFolders.some((folder) => isWithin(folder, path));
}

/** Each file to summarize, with its blob id if git has the content that will be checked. */
function filesOf({ after }: ChangedFiles, repository: Repository, index: GitIndex) {
  const files = new Map<string, string | undefined>(index.blobs);
  for (const link of index.symlinks) files.set(link, undefined);
  if (after === index.host) return files;
  const untracked = repository.list("ls-files", "--others", "--exclude-standard");
  for (const name of untracked) files.set(join(repository.top, name), undefined);
  for (const path of index.mayDifferOnDisk) files.set(path, undefined);
  return files;
}

function mayBeInLibrary(path: string, settingsText: string): boolean {
  return /^rfc\d+\./i.test(basename(path)) && settingsText.includes('"library"');
}

/** Some files apply to every document under a folder, although no document refers to them. */
function folderGovernedBy(path: string, { paths }: ChangedFiles): string | undefined {
  if (isSettings(path)) return dirname(path);
  if (!paths.includes(path)) return undefined;
  if ([".gitignore", "conf.py"].includes(basename(path))) return dirname(path);
  return basename(dirname(path)) === FETCHED_RFC_FOLDER ? dirname(dirname(path)) : undefined;
}

/** A file that is no longer included is now checked by itself. */
function formerlyIncluded(
  { paths, before, after }: ChangedFiles,
  summaries: Map<string, FileSummary>,
) {
  const formerReferences = paths.flatMap((path) => {
    const references = before && summaryOf(before, path)?.references;
    return references && references !== summaryOf(after, path)?.references ? references : [];
  });
  return partsIn(summaries).filter((part) =>
    formerReferences.some((references) => mayReferTo(references, part)),
  );
}

/** The chapters of a specification use each other's rules without naming each other. */
async function chaptersSharingRules(change: ChangedFiles, summaries: Map<string, FileSummary>) {
  const names = new Set<string>();
  for (const path of change.paths) {
    const before = await chapterRules(change.before, path);
    const after = await chapterRules(change.after, path);
    const isUnchanged = JSON.stringify(before) === JSON.stringify(after);
    if (!isUnchanged) for (const { name } of [...before, ...after]) names.add(name);
  }
  if (names.size === 0) return [];
  // A declared example depends on all the rules that its own rule reaches.
  const mention = new RegExp(`\\b(?:${[...names].join("|")})\\b|rfc-abnf: *example`, "i");
  return partsIn(summaries).filter((path) =>
    mention.test(readIfPossible(change.after, path)?.text ?? ""),
  );
}

async function chapterRules(host: Host | undefined, path: string) {
  if (!host || summaryOf(host, path)?.role !== "part") return [];
  try {
    const { document } = await readDocument(readFile(host, path), host);
    return fragmentsOf(document)
      .fragments.flatMap(({ definitions }) => definitions)
      .map(({ name, tokens }) => ({
        name: name.replace(/[^\w-]/g, "."),
        tokens: tokens.map(({ text }) => text),
      }));
  } catch (error) {
    // The check of this file reports why it cannot be read.
    if (error instanceof InputError) return [];
    throw error;
  }
}

function partsIn(summaries: Map<string, FileSummary>): string[] {
  return [...summaries].flatMap(([path, { role }]) => (role === "part" ? path : []));
}
