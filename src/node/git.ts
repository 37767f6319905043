import { spawnSync } from "node:child_process";
import { join, resolve } from "pathe";
import { workTreeOf } from "../project/boundary.js";
import type { NonEmpty } from "../source/collections.js";
import { InputError } from "../source/error.js";
import { diskHost } from "./disk.js";

function spawnGit(args: readonly string[], cwd?: string) {
  return spawnSync("git", args, { cwd, maxBuffer: 2 ** 30 });
}

export function gitBytes(args: readonly string[], cwd?: string): Buffer {
  const { error, status, stdout, stderr } = spawnGit(args, cwd);
  if (error) throw new InputError(`cannot run git: ${error.message}`);
  if (status !== 0) throw new InputError(`git says: ${stderr.toString().trim().split("\n")[0]}`);
  return stdout;
}

export function git(args: readonly string[], cwd?: string): string {
  return gitBytes(args, cwd).toString().replace(/\n$/, "");
}

/** The names in a list that git printed with -z, or undefined if it failed. */
function namesFrom([command, ...args]: NonEmpty<string>, cwd: string): string[] | undefined {
  const { status, stdout } = spawnGit([command, "-z", ...args], cwd);
  return status === 0 ? [...new Set(stdout.toString().split("\0").filter(Boolean))] : undefined;
}

/**
 * The files under a folder that are tracked, or untracked but not ignored, relative to that folder.
 * Returns undefined if git fails. Also returns undefined if the folder itself is ignored, because a
 * user who names such a folder wants its files checked.
 */
export function projectFiles(folder: string): string[] | undefined {
  const names = namesFrom(["ls-files", "--cached", "--others", "--exclude-standard"], folder);
  return names?.length === 0 && spawnGit(["check-ignore", "-q", "."], folder).status === 0
    ? undefined
    : names;
}

/** A git work tree. Its commands run in the top folder, so that git prints paths from there. */
export class Repository {
  /** `top` is a real path. */
  private constructor(readonly top: string) {}

  /** The repository that contains a folder, if there is one. */
  static around(folder: string): Repository | undefined {
    const top = workTreeOf(diskHost, diskHost.realPath(folder));
    return top === undefined ? undefined : new Repository(top);
  }

  /** The repository that git finds from the current folder. Throws git's error if there is none. */
  static current(): Repository {
    return new Repository(diskHost.realPath(git(["rev-parse", "--show-toplevel"])));
  }

  /** The entries that a command prints with `-z`. */
  list(command: string, ...args: string[]): string[] {
    return git([command, "-z", ...args], this.top)
      .split("\0")
      .filter(Boolean);
  }

  /** The files that `git diff` lists, as absolute paths. No user setting changes the list. */
  changedFiles(...args: string[]): string[] {
    const flags = ["--name-only", "--no-renames", "--no-color", "--ignore-submodules=dirty"];
    return this.list("diff", ...flags, ...args, "--").map((name) => join(this.top, name));
  }

  /**
   * The files that a commit or a push deletes or renames. The pre-commit framework does not pass
   * these to its hooks.
   */
  deletedFiles(): string[] {
    const { PRE_COMMIT_FROM_REF: from, PRE_COMMIT_TO_REF: to } = process.env;
    return this.changedFiles("--diff-filter=D", from && to ? `${from}...${to}` : "--cached");
  }

  /** The absolute path of a file in the git folder. */
  gitPath(name: string): string {
    return resolve(this.top, git(["rev-parse", "--git-path", name], this.top));
  }

  /** The commit that a revision names, if there is one. */
  commitOf(revision: string): string | undefined {
    const args = ["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{commit}`];
    const { status, stdout } = spawnGit(args, this.top);
    return status === 0 ? stdout.toString().trim() : undefined;
  }

  /** The last commit that changed how often a text occurs in a file. */
  lastChangeOf(text: string, path: string): string | undefined {
    const args = ["log", "-1", "--no-show-signature", "--format=%H", `-S${text}`];
    return git(["--literal-pathspecs", ...args, "--", path], this.top) || undefined;
  }
}
