// Decides which files a command reads. For example, `check docs` reads the files in that folder,
// and `check --staged` reads the files in the git index that the commit may affect.

import { dirname } from "pathe";
import type { Loader, Draft } from "../grammar/load.js";
import { diskHost, isFolder } from "../node/disk.js";
import type { EarlierRevision } from "../node/snapshots.js";
import { filesIn } from "../node/walk.js";
import { pathFrom, pathInStyleOf } from "../project/boundary.js";
import { excludedBy, gitignoreMatcher } from "../project/exclude.js";
import { findSettings } from "../project/find-settings.js";
import { type Settings } from "../project/settings.js";
import { roleInFolder } from "../readers/formats.js";
import { type Host, readIfPossible, readFile } from "../source/host.js";
import { gitChangeFor, type GitOptions, stagedIn, withRealFolder } from "./git/change.js";

export interface Task {
  readonly path: string;
  /**
   * "named": given by the user. "found": found in a folder. "leftover": found in a folder,
   * postponed because it is not a complete document, and then not included by any document.
   */
  readonly origin: "named" | "found" | "leftover";
}

export interface Targets {
  readonly host: Host;
  readonly tasks: readonly Task[];
  /** Real paths. If given, a document is checked only if it is one of these or depends on one. */
  readonly changed?: readonly string[] | undefined;
  readonly unstaged?: readonly string[] | undefined;
  readonly earlier?: EarlierRevision | undefined;
}

export interface TargetOptions extends GitOptions {
  readonly exclude?: readonly string[];
}

/**
 * The files to check. With `--changed`, `paths` lists the changed files instead, and the project is
 * searched for the documents that they affect.
 */
export async function findTargets(
  paths: readonly string[],
  options: TargetOptions,
): Promise<Targets> {
  const { host, index, earlier, changed, mayAffect } = await gitChangeFor(paths, options);
  const isExcluded = gitignoreMatcher(".", options.exclude ?? []);
  const list = (folder: string) =>
    (index ? stagedIn(index, folder, mayAffect) : filesIn(folder)).filter(
      (one) => !isExcluded(one),
    );
  const root = index ? pathInStyleOf(".", index.top) : ".";
  const tasks = await tasksFor(options.changed ? [] : paths, host, root, list);
  return {
    host,
    tasks: changed ? tasks.filter(({ path }) => mayAffect(withRealFolder(path))) : tasks,
    changed,
    unstaged: index?.unstaged,
    earlier,
  };
}

/** The files that `check` would read, loaded one by one. */
export async function* draftsIn(paths: readonly string[], loader: Loader): AsyncGenerator<Draft> {
  for (const { path, origin } of (await findTargets(paths, {})).tasks) {
    const file = origin === "named" ? readFile(diskHost, path) : readIfPossible(diskHost, path);
    const isExcluded = excludedBy(await loader.settingsOf(path))(path);
    if (file && (origin === "named" || (roleInFolder(file) !== "other" && !isExcluded))) {
      yield await loader.load(file);
    }
  }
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
    const fits = gitignoreMatcher(folder, [`/${entry.replace(/^\.\//, "")}`]);
    return list(folder).filter((path) => fits(path) && !isExcluded(path));
  });
}
