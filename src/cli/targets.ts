import { dirname, relative } from "pathe";
import { diskHost, isFolder } from "../node/disk.js";
import { deletedFiles, readIndex } from "../node/git.js";
import { filesIn, isCandidate } from "../node/walk.js";
import { isWithin, pathFrom, spellLike } from "../project/boundary.js";
import { excludedBy, matcher } from "../project/exclude.js";
import { findSettings, type Settings } from "../project/settings.js";
import type { Host } from "../source/host.js";
import type { Task } from "./checker.js";

export interface Targets {
  readonly host: Host;
  readonly tasks: readonly Task[];
  readonly changed?: readonly string[];
}

export interface TargetOptions {
  readonly staged?: boolean;
  readonly changed?: boolean;
  readonly exclude?: readonly string[];
}

/** The files to check. With `changed`, the paths say what changed, and the project is searched for what that touches. */
export async function findTargets(
  paths: readonly string[],
  options: TargetOptions,
): Promise<Targets> {
  const isExcluded = matcher(".", options.exclude ?? []);
  const wanted = (path: string) => !isExcluded(path);
  if (!options.staged) {
    const tasks = await tasksFor(options.changed ? [] : paths, diskHost, ".", (folder) =>
      filesIn(folder).filter(wanted),
    );
    if (!options.changed) return { host: diskHost, tasks };
    return {
      host: diskHost,
      tasks,
      changed: [...paths, ...deletedFiles()].map((path) => diskHost.realPath(path)),
    };
  }
  const index = readIndex();
  const documents = index.files.filter(
    (path) =>
      isCandidate(relative(index.top, path)) && isWithin(index.top, diskHost.realPath(path)),
  );
  const stagedIn = (folder: string) => {
    const real = diskHost.realPath(folder);
    return documents
      .filter((path) => isWithin(real, path))
      .map((path) => spellLike(".", path))
      .filter(wanted);
  };
  return {
    host: index.host,
    tasks: await tasksFor(paths, index.host, spellLike(".", index.top), stagedIn),
    changed: index.changed,
  };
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
