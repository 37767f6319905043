// Presents the git index or an earlier commit as a Host. For example, `readIndex(repository).host`
// reads the staged content of a file, even if the file has since been edited on disk.

import { basename, dirname, extname, join, relative } from "pathe";
import { isWithin } from "../project/boundary.js";
import { cached, groupBy, lazy, reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { diskHost, isFolder } from "./disk.js";
import { gitBytes, type Repository } from "./git.js";

/** All paths are absolute. */
export interface GitIndex {
  readonly top: string;
  readonly host: Host;
  /** The blob id of each file. */
  readonly blobs: ReadonlyMap<string, string>;
  readonly symlinks: readonly string[];
  /** The files and folders on disk that git ignores. */
  readonly ignored: () => readonly string[];
  /** The files whose staged content may differ from the content on disk. */
  readonly mayDifferOnDisk: readonly string[];
  /** The files that the commit would add, change or delete. */
  readonly changed: readonly string[];
  /** The files that have unstaged changes. */
  readonly unstaged: readonly string[];
}

export interface EarlierRevision {
  readonly host: Host;
  readonly files: readonly string[];
  /** The files that were added, edited or deleted since this revision. */
  readonly changed: () => readonly string[];
  /** The path that a file had in this revision, before any rename. */
  formerPath(path: string): string;
}

export function readIndex(repository: Repository): GitIndex {
  const { top } = repository;
  const unstaged = repository.changedFiles();
  // "git add -N" puts a file in the index, but not in the commit.
  const intentToAdd = unstaged.length > 0 ? repository.changedFiles("--diff-filter=A") : [];
  const entries = parseGitEntries(top, repository.list("ls-files", "--stage", "-v")).filter(
    ({ path }) => !intentToAdd.includes(path),
  );
  const mayDifferOnDisk = [
    ...unstaged,
    ...entries.flatMap((entry) => (entry.isUnwatched ? entry.path : [])),
  ];
  return {
    ...snapshotOf(repository, entries, mayDifferOnDisk),
    top,
    symlinks: entries.flatMap(({ mode, path }) => (mode === SYMLINK ? path : [])),
    changed: repository.changedFiles("--cached"),
    unstaged,
    mayDifferOnDisk,
  };
}

/** To find changes and renames, the commit is compared with `index` if given, or else the disk. */
export function readCommit(
  repository: Repository,
  commit: string,
  index?: GitIndex,
): EarlierRevision {
  const staged = index !== undefined;
  const entries = parseGitEntries(repository.top, repository.list("ls-tree", "-r", commit));
  const changed = lazy(() => repository.changedFiles(...(staged ? ["--cached"] : []), commit));
  const mayDifferOnDisk = index ? [...changed(), ...index.mayDifferOnDisk] : changed();
  const { host, blobs } = snapshotOf(repository, entries, mayDifferOnDisk);
  const renames = lazy(() =>
    repository.list(
      "diff",
      "-M",
      "--name-status",
      "--diff-filter=R",
      ...(staged ? ["--cached"] : []),
      commit,
      "--",
    ),
  );
  return {
    host,
    files: [...blobs.keys()],
    changed,
    formerPath(path) {
      if (host.exists(path)) return path;
      // Each rename is listed as its status, the old name and the new one.
      const name = relative(repository.top, diskHost.realPath(path));
      const at = renames().findIndex((word, index) => index % 3 === 2 && word === name);
      if (at >= 0) return join(repository.top, renames()[at - 1]!);
      // Git does not see a conversion, as from "draft.md" to "draft.xml", as a rename.
      const stemOf = (one: string) => one.slice(0, one.length - extname(one).length);
      const converted = changed().find(
        (one) =>
          stemOf(one) === stemOf(join(repository.top, name)) &&
          blobs.has(one) &&
          !diskHost.exists(one),
      );
      return converted ?? path;
    },
  };
}

const [SYMLINK, SUBMODULE] = ["120000", "160000"];

/**
 * Matches a line of `ls-files --stage -v`, such as "H 100644 3f9a 0\ta.md", or a line of `ls-tree`,
 * such as "100644 blob 3f9a\ta.md".
 */
const GIT_ENTRY =
  /^(?:(?<tag>\S) )?(?<mode>\d+) (?:blob |commit )?(?<id>\w+)(?: \d)?\t(?<name>[^]*)$/;

interface GitEntry {
  readonly path: string;
  readonly mode: string;
  readonly id: string;
  /**
   * True if git does not compare the file with the disk, because it is outside a sparse checkout or
   * is marked "assume unchanged".
   */
  readonly isUnwatched: boolean;
}

function parseGitEntries(top: string, lines: readonly string[]): GitEntry[] {
  return lines.map((line) => {
    const { tag = "H", mode = "", id = "", name = "" } = GIT_ENTRY.exec(line)?.groups ?? {};
    return { path: `${top.replace(/\/$/, "")}/${name}`, mode, id, isUnwatched: tag !== "H" };
  });
}

/**
 * Builds a Host from git entries. `mayDifferOnDisk` lists the files whose content must be read from
 * git, because the disk may differ. Files that git never stores are read from disk: ignored files,
 * such as build output, and everything outside the work tree.
 */
function snapshotOf(
  repository: Repository,
  entries: readonly GitEntry[],
  mayDifferOnDisk: readonly string[],
) {
  const { top } = repository;
  const [blobs, submodules] = [new Map<string, string>(), new Map<string, string>()];
  for (const { mode, path, id } of entries) (mode === SUBMODULE ? submodules : blobs).set(path, id);
  const contents = new Map<string, Buffer>();
  const folders = lazy(() =>
    reachable([...blobs.keys()].map(dirname), (folder) => [dirname(folder)]),
  );
  const children = lazy(() => groupBy([...blobs.keys(), ...folders()], dirname));
  const ignored = lazy(() =>
    repository
      .list("ls-files", "--others", "--ignored", "--exclude-standard", "--directory")
      .map((name) => join(top, name)),
  );
  const isOutsideGit = (real: string) =>
    !isWithin(top, real) ||
    basename(real) === ".git" ||
    (!blobs.has(real) &&
      [...submodules.keys(), ...ignored()].some((other) => isWithin(other, real)));

  const host: Host = {
    realPath: (path) => diskHost.realPath(path),
    exists(path) {
      const real = diskHost.realPath(path);
      return (
        blobs.has(real) || folders().has(real) || (diskHost.exists(real) && isOutsideGit(real))
      );
    },
    list(folder) {
      const real = diskHost.realPath(folder);
      const inGit = new Set(
        children()
          .get(real)
          ?.map((path) => basename(path)),
      );
      const outsideGit = (isFolder(real) ? diskHost.list(real) : []).filter(
        (name) => !inGit.has(name) && isOutsideGit(join(real, name)),
      );
      if (inGit.size + outsideGit.length === 0) throw new Error("nothing in it is staged");
      return [...inGit, ...outsideGit];
    },
    read(path) {
      const real = diskHost.realPath(path);
      const id = blobs.get(real);
      if (id && (mayDifferOnDisk.includes(real) || !diskHost.exists(real))) {
        return cached(contents, id, () => gitBytes(["cat-file", "blob", id], top));
      }
      if (!id && !isOutsideGit(real) && diskHost.exists(real)) {
        throw new Error('it is not staged; "git add" it');
      }
      const changedSubmodule = mayDifferOnDisk.find(
        (other) => submodules.has(other) && isWithin(other, real),
      );
      if (!changedSubmodule) return diskHost.read(real);
      const object = `${submodules.get(changedSubmodule)}:${relative(changedSubmodule, real)}`;
      return gitBytes(["--git-dir", join(changedSubmodule, ".git"), "cat-file", "blob", object]);
    },
  };
  return { host, blobs, ignored };
}
