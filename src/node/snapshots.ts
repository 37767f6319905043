// The git index and an earlier revision, each as a Host.

import { basename, dirname, join, relative } from "pathe";
import { isWithin } from "../project/boundary.js";
import { lazy, reachable } from "../source/collections.js";
import type { Host } from "../source/host.js";
import { diskHost, isFolder } from "./disk.js";
import { gitBytes, type Repository } from "./git.js";

/** All paths are absolute. */
export interface Index {
  readonly top: string;
  readonly host: Host;
  readonly files: readonly string[];
  /** What the commit would add, change or delete. */
  readonly changed: readonly string[];
  /** What differs on disk from what the commit would have. */
  readonly unstaged: readonly string[];
}

export interface Earlier {
  readonly host: Host;
  /** The path that a file had then. */
  formerPath(path: string): string;
}

function differing(repository: Repository, ...args: string[]): string[] {
  const names = repository.list(
    "diff",
    "--name-only",
    "--no-renames",
    "--ignore-submodules=dirty",
    ...args,
  );
  return names.map((name) => join(repository.top, name));
}

export function readIndex(repository: Repository): Index {
  const unstaged = differing(repository);
  const { host, files } = snapshotOf(repository, repository.list("ls-files", "--stage"), unstaged);
  return { top: repository.top, host, files, changed: differing(repository, "--cached"), unstaged };
}

/** With `staged`, renames are followed to the index, and otherwise to the disk. */
export function readCommit(repository: Repository, commit: string, staged: boolean): Earlier {
  const { host } = snapshotOf(
    repository,
    repository.list("ls-tree", "-r", commit),
    differing(repository, commit),
  );
  const renames = lazy(() =>
    repository.list(
      "diff",
      "-M",
      "--name-status",
      "--diff-filter=R",
      ...(staged ? ["--cached"] : []),
      commit,
    ),
  );
  return {
    host,
    formerPath(path) {
      if (host.exists(path)) return path;
      // Each rename is listed as its status, the old name and the new one.
      const name = relative(repository.top, diskHost.realPath(path));
      const at = renames().findIndex((word, index) => index % 3 === 2 && word === name);
      return at < 0 ? path : join(repository.top, renames()[at - 1]!);
    },
  };
}

/**
 * `entries` are as git lists them, and `notOnDisk` are those that only git has in this form. What
 * git never holds is read from disk: ignored files, such as those that a build makes, and all that
 * is outside the work tree.
 */
function snapshotOf(
  repository: Repository,
  entries: readonly string[],
  notOnDisk: readonly string[],
) {
  const { top } = repository;
  const [blobs, submodules] = [new Map<string, string>(), new Map<string, string>()];
  for (const entry of entries) {
    const [, mode, id, name] = /^(\d+) (?:blob |commit )?(\w+)(?: \d)?\t([^]*)$/.exec(entry)!;
    (mode === "160000" ? submodules : blobs).set(`${top.replace(/\/$/, "")}/${name}`, id!);
  }
  const folders = lazy(() => reachable([...blobs.keys()].map(dirname), (one) => [dirname(one)]));
  const ignored = lazy(() =>
    repository
      .list("ls-files", "--others", "--ignored", "--exclude-standard", "--directory")
      .map((name) => join(top, name)),
  );
  const beyondGit = (real: string) =>
    !isWithin(top, real) ||
    basename(real) === ".git" ||
    (!blobs.has(real) && [...submodules.keys(), ...ignored()].some((one) => isWithin(one, real)));

  const host: Host = {
    realPath: (path) => diskHost.realPath(path),
    exists(path) {
      const real = diskHost.realPath(path);
      return blobs.has(real) || folders().has(real) || (diskHost.exists(real) && beyondGit(real));
    },
    list(folder) {
      const real = diskHost.realPath(folder);
      const held = new Set(
        [...blobs.keys()].flatMap((path) =>
          path.startsWith(`${real}/`) ? path.slice(real.length + 1).split("/")[0]! : [],
        ),
      );
      const built = (isFolder(real) ? diskHost.list(real) : []).filter(
        (name) => !held.has(name) && beyondGit(join(real, name)),
      );
      if (held.size + built.length === 0) throw new Error("nothing in it is staged");
      return [...held, ...built];
    },
    read(path) {
      const real = diskHost.realPath(path);
      const id = blobs.get(real);
      if (id && (notOnDisk.includes(real) || !diskHost.exists(real))) {
        return gitBytes(["cat-file", "blob", id], top);
      }
      if (!id && !beyondGit(real) && diskHost.exists(real)) {
        throw new Error('it is not staged; "git add" it');
      }
      const moved = notOnDisk.find((one) => submodules.has(one) && isWithin(one, real));
      if (!moved) return diskHost.read(real);
      const object = `${submodules.get(moved)}:${relative(moved, real)}`;
      return gitBytes(["--git-dir", join(moved, ".git"), "cat-file", "blob", object]);
    },
  };
  return { host, files: [...blobs.keys()] };
}
