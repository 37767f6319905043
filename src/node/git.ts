import { spawnSync } from "node:child_process";
import { basename, dirname, join } from "pathe";
import { isWithin } from "../project/boundary.js";
import { InputError } from "../source/error.js";
import type { Host } from "../source/host.js";
import { diskHost } from "./disk.js";

function run(args: readonly string[], cwd?: string) {
  return spawnSync("git", args, { cwd, maxBuffer: 2 ** 30 });
}

function gitBytes(args: readonly string[], cwd?: string): Buffer {
  const { error, status, stdout, stderr } = run(args, cwd);
  if (error) throw new InputError(`cannot run git: ${error.message}`);
  if (status !== 0) throw new InputError(`git says: ${stderr.toString().trim().split("\n")[0]}`);
  return stdout;
}

export function git(args: readonly string[], cwd?: string): string {
  return gitBytes(args, cwd).toString().replace(/\n$/, "");
}

export interface Index {
  readonly top: string;
  readonly host: Host;
  /** Absolute paths. */
  readonly files: readonly string[];
  /** What the commit would add, change or delete. */
  readonly changed: readonly string[];
}

/**
 * The files as a commit would have them. What git never holds is read from disk: ignored files,
 * such as those that a build makes, submodules, and all that is outside the work tree.
 */
export function readIndex(): Index {
  const top = diskHost.realPath(git(["rev-parse", "--show-toplevel"]));
  const list = (...args: string[]) =>
    git([...args, "-z"], top)
      .split("\0")
      .filter(Boolean);
  const differing = (...args: string[]) =>
    list("diff", "--name-only", "--no-renames", ...args).map((name) => join(top, name));
  const blobs = new Map<string, string>();
  const submodules: string[] = [];
  for (const entry of list("ls-files", "--stage")) {
    const [, mode, id, name] = /^(\d+) (\w+) \d\t([^]*)$/.exec(entry)!;
    if (mode === "160000") submodules.push(join(top, name!));
    else blobs.set(join(top, name!), id!);
  }
  const changed = differing("--cached");
  const notOnDisk = new Set([...changed, ...differing()]);
  const beyondGit = (real: string) =>
    !isWithin(top, real) ||
    basename(real) === ".git" ||
    submodules.some((folder) => isWithin(folder, real)) ||
    (diskHost.exists(real) && run(["check-ignore", "-q", "--", real], top).status === 0);

  const host: Host = {
    realPath: (path) => diskHost.realPath(path),
    exists(path) {
      const real = diskHost.realPath(path);
      return blobs.has(real) || (beyondGit(real) && diskHost.exists(real));
    },
    list(folder) {
      const real = diskHost.realPath(folder);
      const staged = [...blobs.keys()]
        .filter((path) => dirname(path) === real)
        .map((path) => basename(path));
      return staged.length > 0 ? staged : diskHost.list(folder);
    },
    read(path) {
      const real = diskHost.realPath(path);
      const id = blobs.get(real);
      if (!id && !beyondGit(real) && diskHost.exists(real)) {
        throw new Error('it is not staged; "git add" it');
      }
      if (!id || (!notOnDisk.has(real) && diskHost.exists(real))) return diskHost.read(real);

      return gitBytes(["cat-file", "blob", id], top);
    },
  };
  return { top, host, files: [...blobs.keys()], changed };
}
