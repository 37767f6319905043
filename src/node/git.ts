import { spawnSync } from "node:child_process";
import { basename, dirname, join } from "pathe";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { lazy, reachable } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { Host } from "../source/host.js";
import { diskHost, isFolder } from "./disk.js";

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

/** The names in a list that git printed with -z, or undefined if it failed. */
function namesFrom(args: readonly string[], cwd: string): string[] | undefined {
  const { status, stdout } = run([...args, "-z"], cwd);
  return status === 0 ? [...new Set(stdout.toString().split("\0").filter(Boolean))] : undefined;
}

/**
 * The files under a folder that git tracks or would, relative to it. Undefined where git cannot
 * say, and for an ignored folder: someone who names one wants what is in it.
 */
export function projectFiles(folder: string): string[] | undefined {
  const names = namesFrom(["ls-files", "--cached", "--others", "--exclude-standard"], folder);
  return names?.length === 0 && run(["check-ignore", "-q", "."], folder).status === 0
    ? undefined
    : names;
}

/** The absolute paths that a commit or a push deletes or renames. pre-commit does not pass those on. */
export function deletedFiles(): string[] {
  const top = workTreeOf(diskHost, ".");
  const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to } = process.env;
  const range = from && to ? `${from}...${to}` : "--cached";
  const names =
    top && namesFrom(["diff", range, "--name-only", "--no-renames", "--diff-filter=D"], top);
  return names ? names.map((name) => join(top, name)) : [];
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
  const folders = reachable([...blobs.keys()].map(dirname), (folder) => [dirname(folder)]);
  const changed = differing("--cached");
  const notOnDisk = new Set([...changed, ...differing()]);
  const ignored = lazy(() =>
    list("ls-files", "--others", "--ignored", "--exclude-standard", "--directory").map((name) =>
      join(top, name),
    ),
  );
  const beyondGit = (real: string) =>
    !isWithin(top, real) ||
    basename(real) === ".git" ||
    (!blobs.has(real) && [...submodules, ...ignored()].some((folder) => isWithin(folder, real)));

  const host: Host = {
    realPath: (path) => diskHost.realPath(path),
    exists(path) {
      const real = diskHost.realPath(path);
      return blobs.has(real) || folders.has(real) || (diskHost.exists(real) && beyondGit(real));
    },
    list(folder) {
      const real = diskHost.realPath(folder);
      const staged = [...blobs.keys()].flatMap((path) =>
        path.startsWith(`${real}/`) ? path.slice(real.length + 1).split("/")[0]! : [],
      );
      const built = isFolder(real)
        ? diskHost
            .list(real)
            .filter((name) => !staged.includes(name) && beyondGit(join(real, name)))
        : [];
      if (staged.length + built.length === 0) throw new Error("nothing in it is staged");
      return [...new Set(staged), ...built];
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
