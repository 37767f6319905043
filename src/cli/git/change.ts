// Asks git what `--staged`, `--changed` and `--since` refer to: which files have changed, where to
// read their new content, and which revision to compare with.

import { basename, dirname, join, relative } from "pathe";
import { possiblyAffectedBy } from "../../node/affected.js";
import { diskHost } from "../../node/disk.js";
import { Repository } from "../../node/git.js";
import {
  type EarlierRevision,
  type GitIndex,
  readCommit,
  readIndex,
} from "../../node/snapshots.js";
import { isCandidate } from "../../node/walk.js";
import { isWithin, pathInStyleOf } from "../../project/boundary.js";
import { InputError } from "../../source/error.js";
import type { Host } from "../../source/host.js";
import type { ReadOptions } from "../input.js";

export interface GitOptions extends ReadOptions {
  readonly staged?: boolean;
  readonly changed?: boolean;
  readonly since?: string;
}

export interface GitChange {
  /** Reads the git index with `--staged`, and otherwise the disk. */
  readonly host: Host;
  readonly index: GitIndex | undefined;
  readonly earlier: EarlierRevision | undefined;
  /** The real paths of the changed files, with `--staged` or `--changed`. */
  readonly changed: readonly string[] | undefined;
  /** False only for a file that the change certainly does not affect. */
  readonly mayAffect: (path: string) => boolean;
}

export async function gitChangeFor(
  paths: readonly string[],
  options: GitOptions,
): Promise<GitChange> {
  const repository = options.staged ? Repository.current() : Repository.around(".");
  const index = options.staged && repository ? readIndex(repository) : undefined;
  const host = index?.host ?? diskHost;
  const earlier = earlierFor(repository, index, options);
  const changedPaths = options.changed
    ? [...paths.map(withRealFolder), ...(repository?.deletedFiles() ?? [])]
    : index?.changed;
  // A changed symbolic link also changes what is read at the path of its target.
  const changed = changedPaths?.flatMap((path) => [...new Set([path, diskHost.realPath(path)])]);
  // No document refers to the files that these options add, so any document may depend on them.
  const addsFiles = options.import ?? options.library ?? options.against;
  const mayAffect =
    changed && repository && !addsFiles
      ? await possiblyAffectedBy(
          { paths: changed, after: host, before: earlier?.host },
          repository,
          index ?? readIndex(repository),
        )
      : () => true;
  return { host, index, earlier, changed, mayAffect };
}

/** The absolute path as git lists it: symbolic links are resolved in the folder part only. */
export function withRealFolder(path: string): string {
  return join(diskHost.realPath(dirname(path)), basename(path));
}

/** The staged files in a folder that could be documents. */
export function stagedIn(
  { top, blobs }: GitIndex,
  folder: string,
  isWanted: (path: string) => boolean,
): string[] {
  const real = diskHost.realPath(folder);
  return [...blobs.keys()]
    .filter(isWanted)
    .filter((path) => isCandidate(relative(top, path)) && isWithin(real, path))
    .filter((path) => isWithin(top, diskHost.realPath(path)))
    .map((path) => pathInStyleOf(".", path));
}

/** The revision to compare with. There is none before the first commit. */
function earlierFor(
  repository: Repository | undefined,
  index: GitIndex | undefined,
  { since, staged, changed }: GitOptions,
): EarlierRevision | undefined {
  const revision = since ?? (staged || changed ? "HEAD" : undefined);
  if (revision === undefined) return undefined;
  // When the pre-commit tool checks a push, HEAD is already the new state, and this variable names
  // the old one.
  const pushedOnto = changed && revision === "HEAD" && process.env.PRE_COMMIT_FROM_REF;
  const commit = repository?.commitOf(pushedOnto || revision);
  if (repository && commit) return readCommit(repository, commit, index);
  if (since === undefined || (since === "HEAD" && repository)) return undefined;
  throw new InputError(
    `git cannot find the revision "${since}"; in a shallow clone, fetch it first`,
  );
}
