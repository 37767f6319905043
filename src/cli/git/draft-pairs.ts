// Pairs each document that has changed since a git revision with its earlier version.

import { dependsOn, type Draft } from "../../grammar/load.js";
import { possiblyAffectedBy } from "../../node/affected.js";
import { diskHost } from "../../node/disk.js";
import { Repository } from "../../node/git.js";
import { formerDraft, roleSince } from "../../node/history.js";
import { readIndex } from "../../node/snapshots.js";
import { isWithin, pathInStyleOf } from "../../project/boundary.js";
import { excludedBy } from "../../project/exclude.js";
import { roleInFolder } from "../../readers/formats.js";
import { InputError } from "../../source/error.js";
import { readIfPossible } from "../../source/host.js";
import { loaderFor, type ReadOptions } from "../input.js";
import { findTargets } from "../targets.js";

/** A new document has no `before`, and a deleted one has no `after`. */
export interface DraftPair {
  readonly path: string;
  readonly before: Draft | undefined;
  readonly after: Draft | undefined;
}

export async function* changedDraftPairs(
  since: string,
  paths: readonly string[],
  options: ReadOptions,
): AsyncGenerator<DraftPair> {
  const { tasks, earlier } = await findTargets(paths, { ...options, since });
  if (!earlier) throw new InputError("this repository has no commit to compare with");
  const repository = Repository.current();
  const added = tasks.filter(({ path }) => !earlier.host.exists(path));
  const changed = [...earlier.changed(), ...added.map(({ path }) => diskHost.realPath(path))];
  const change = { paths: changed, before: earlier.host, after: diskHost };
  const mayBeAffected = await possiblyAffectedBy(change, repository, readIndex(repository));
  const [loader, earlierLoader] = [loaderFor(options), loaderFor(options, earlier.host)];

  const revised: DraftPair[] = [];
  for (const { path, origin } of tasks) {
    const real = diskHost.realPath(path);
    if (origin !== "named") {
      const file = mayBeAffected(real) ? readIfPossible(diskHost, path) : undefined;
      if (!file || roleSince(earlier, file) === "other") continue;
      if (excludedBy(await loader.settingsOf(path))(path)) continue;
    }
    const after = await loader.load(path);
    if (origin === "named" || changed.some((one) => one === real || dependsOn(after, one))) {
      revised.push({ path, before: await formerDraft(earlier, earlierLoader, path), after });
    }
  }
  const renamed = tasks.map(({ path }) => diskHost.realPath(earlier.formerPath(path)));
  const isAsked = (real: string) =>
    (paths.length > 0 ? paths : ["."]).some((path) => isWithin(diskHost.realPath(path), real));
  for (const real of changed.filter((one) => !diskHost.exists(one) && !renamed.includes(one))) {
    const file = isAsked(real) ? readIfPossible(earlier.host, real) : undefined;
    if (!file || roleInFolder(file) === "other") continue;
    const path = pathInStyleOf(".", real);
    revised.push({
      path,
      before: await formerDraft(earlier, earlierLoader, path),
      after: undefined,
    });
  }
  // An included file is compared as a part of its document.
  const included = revised.flatMap(({ before, after }) =>
    [before, after].flatMap((draft) => draft?.included ?? []),
  );
  yield* revised.filter(({ path }) => !included.includes(diskHost.realPath(path)));
}
