import { sep } from "pathe";
import { diskHost, isFolder } from "../node/disk.js";
import { readIndex } from "../node/git.js";
import { configuredFiles, walk } from "../node/walk.js";
import { isWithin, spellLike } from "../project/boundary.js";
import { findSettings } from "../project/settings.js";
import { hasDocumentExtension } from "../readers/formats.js";
import type { Host } from "../source/host.js";
import type { Task } from "./checker.js";

export interface Targets {
  readonly host: Host;
  readonly tasks: readonly Task[];
  readonly changed?: ReadonlySet<string>;
}

/** The files to check. With `changed`, the paths say what changed, and the project is searched for what that touches. */
export function findTargets(
  paths: readonly string[],
  { staged, changed }: { staged?: boolean; changed?: boolean },
): Targets {
  if (!staged) {
    const tasks = tasksFor(changed ? [] : paths, diskHost, ".", walk);
    return {
      host: diskHost,
      tasks,
      ...(changed && { changed: new Set(paths.map((path) => diskHost.realPath(path))) }),
    };
  }
  const index = readIndex();
  const documents = index.files.filter(
    (path) =>
      hasDocumentExtension(path) &&
      !path.split(sep).includes("node_modules") &&
      isWithin(index.top, diskHost.realPath(path)),
  );
  const filesIn = (folder: string) => {
    const real = diskHost.realPath(folder);
    return documents.filter((path) => isWithin(real, path)).map((path) => spellLike(".", path));
  };
  return {
    host: index.host,
    tasks: tasksFor(paths, index.host, spellLike(".", index.top), filesIn),
    changed: new Set(index.changed),
  };
}

function tasksFor(
  paths: readonly string[],
  host: Host,
  root: string,
  filesIn: (folder: string) => string[],
): Task[] {
  const settings = paths.length === 0 ? findSettings(host, root) : undefined;
  const given = !settings
    ? paths
    : settings.files.length > 0
      ? configuredFiles(settings, filesIn)
      : [root];
  const tasks = given.flatMap((path): Task[] =>
    isFolder(path)
      ? filesIn(path).map((found) => ({ path: found, standing: "found" }))
      : [{ path, standing: "named" }],
  );
  return [...new Map(tasks.map((task) => [task.path, task])).values()];
}
