import { basename, dirname, join, relative } from "pathe";
import type { Loader, Draft } from "../grammar/load.js";
import { diskHost, isFolder } from "../node/disk.js";
import { possiblyAffectedBy } from "../node/affected.js";
import { Repository } from "../node/git.js";
import { type Earlier, type Index, readCommit, readIndex } from "../node/snapshots.js";
import { filesIn, isCandidate } from "../node/walk.js";
import { isWithin, pathFrom, spellLike } from "../project/boundary.js";
import { excludedBy, matcher } from "../project/exclude.js";
import { findSettings, type Settings } from "../project/settings.js";
import { roleInFolder } from "../readers/formats.js";
import { InputError } from "../source/error.js";
import { type Host, peek, readFile } from "../source/host.js";
import type { ReadOptions } from "./input.js";

export interface Task {
  readonly path: string;
  /** Named by the user; found in a folder; or found, put off, and included by no document. */
  readonly origin: "named" | "found" | "leftover";
}

export interface Targets {
  readonly host: Host;
  readonly tasks: readonly Task[];
  /** Real paths. If given, only documents that are or draw on one of these are checked. */
  readonly changed?: readonly string[] | undefined;
  readonly unstaged?: readonly string[] | undefined;
  readonly earlier?: Earlier | undefined;
}

export interface TargetOptions extends ReadOptions {
  readonly staged?: boolean;
  readonly changed?: boolean;
  readonly since?: string;
  readonly exclude?: readonly string[];
}

/** The files to check. With `changed`, the paths say what changed, and the project is searched for what that touches. */
export async function findTargets(
  paths: readonly string[],
  options: TargetOptions,
): Promise<Targets> {
  const repository = options.staged ? Repository.current() : Repository.around(".");
  const index = options.staged && repository ? readIndex(repository) : undefined;
  const host = index?.host ?? diskHost;
  const earlier = earlierFor(repository, index, options);
  const changedPaths = options.changed
    ? [...paths.map(withRealFolder), ...(repository?.deletedFiles() ?? [])]
    : index?.changed;
  // A changed symbolic link changes what is read at its target's path too.
  const changed = changedPaths?.flatMap((path) => [...new Set([path, diskHost.realPath(path)])]);
  // No file names what the command line brings in, so that may affect any document.
  const mayBeAffected =
    changed && repository && !(options.import ?? options.library ?? options.against)
      ? await possiblyAffectedBy(
          { paths: changed, after: host, before: earlier?.host },
          repository,
          index ?? readIndex(repository),
        )
      : () => true;
  const isExcluded = matcher(".", options.exclude ?? []);
  const list = (folder: string) =>
    (index ? stagedIn(index, folder, mayBeAffected) : filesIn(folder)).filter(
      (one) => !isExcluded(one),
    );
  const root = index ? spellLike(".", index.top) : ".";
  const tasks = await tasksFor(options.changed ? [] : paths, host, root, list);
  return {
    host,
    tasks: changed ? tasks.filter(({ path }) => mayBeAffected(withRealFolder(path))) : tasks,
    changed,
    unstaged: index?.unstaged,
    earlier,
  };
}

/** The absolute path as git lists it: a link to a file is not followed. */
function withRealFolder(path: string): string {
  return join(diskHost.realPath(dirname(path)), basename(path));
}

/** The files that `check` would read, loaded one by one. */
export async function* draftsIn(paths: readonly string[], loader: Loader): AsyncGenerator<Draft> {
  for (const { path, origin } of (await findTargets(paths, {})).tasks) {
    const file = origin === "named" ? readFile(diskHost, path) : peek(diskHost, path);
    const isExcluded = excludedBy(await loader.settingsOf(path))(path);
    if (file && (origin === "named" || (roleInFolder(file) !== "other" && !isExcluded))) {
      yield await loader.load(file);
    }
  }
}

/** Before the first commit there is no HEAD. When pre-commit checks a push, HEAD is already the new state. */
function earlierFor(
  repository: Repository | undefined,
  index: Index | undefined,
  { since, staged, changed }: TargetOptions,
): Earlier | undefined {
  const revision = since ?? (staged || changed ? "HEAD" : undefined);
  if (revision === undefined) return undefined;
  const pushedOnto = changed && revision === "HEAD" && process.env.PRE_COMMIT_FROM_REF;
  const commit = repository?.commitOf(pushedOnto || revision);
  if (repository && commit) return readCommit(repository, commit, index);
  if (since === undefined || (since === "HEAD" && repository)) return undefined;
  throw new InputError(`git knows no revision "${since}" here; in a shallow clone, fetch it first`);
}

function stagedIn({ top, blobs }: Index, folder: string, isWanted: (path: string) => boolean) {
  const real = diskHost.realPath(folder);
  return [...blobs.keys()]
    .filter(isWanted)
    .filter((path) => isCandidate(relative(top, path)) && isWithin(real, path))
    .filter((path) => isWithin(top, diskHost.realPath(path)))
    .map((path) => spellLike(".", path));
}

async function tasksFor(
  paths: readonly string[],
  host: Host,
  root: string,
  list: (folder: string) => string[],
): Promise<Task[]> {
  const settings = paths.length === 0 ? await findSettings(host, root) : undefined;
  const given = !settings
    ? paths
    : settings.files.length > 0
      ? configuredFiles(settings, list)
      : [root];
  const tasks = given.flatMap((path): Task[] =>
    isFolder(path)
      ? list(path).map((found) => ({ path: found, origin: "found" }))
      : [{ path, origin: "named" }],
  );
  return [...new Map(tasks.map((task) => [task.path, task])).values()];
}

/** The paths that the settings list under `files`. */
function configuredFiles(settings: Settings, list: (folder: string) => string[]): string[] {
  const folder = dirname(settings.path ?? ".");
  const isExcluded = excludedBy(settings);
  return settings.files.flatMap((entry) => {
    if (!/[*?]/.test(entry)) return pathFrom(folder, entry);
    const fits = matcher(folder, [`/${entry.replace(/^\.\//, "")}`]);
    return list(folder).filter((path) => fits(path) && !isExcluded(path));
  });
}
