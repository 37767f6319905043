// Loads earlier versions of a document from git. For example, the appendix writer asks for the
// grammar as it was at HEAD.

import { dirname } from "pathe";
import type { History } from "../actions/write-appendix.js";
import { type Draft, Loader, type LoaderOptions } from "../grammar/load.js";
import type { Format, Role } from "../readers/format.js";
import { roleInFolder } from "../readers/formats.js";
import { InputError } from "../source/error.js";
import type { SourceFile } from "../source/file.js";
import { readIfPossible } from "../source/host.js";
import { diskHost } from "./disk.js";
import { Repository } from "./git.js";
import { type EarlierRevision, readCommit } from "./snapshots.js";

/** Returns undefined for a document that is not in a git repository. */
export function historyOf(path: string, options: LoaderOptions): History | undefined {
  const repository = Repository.around(dirname(path));
  if (!repository) return undefined;
  const grammarAt = async (revision: string) => {
    const commit = repository.commitOf(revision);
    if (!commit) return undefined;
    const earlier = readCommit(repository, commit);
    return (await formerDraft(earlier, new Loader(earlier.host, options), path))?.grammar;
  };
  return {
    lastCommitted: () => grammarAt("HEAD"),
    async beforeChangeOf(text) {
      const commit = repository.lastChangeOf(text, diskHost.realPath(path));
      return commit ? grammarAt(`${commit}^`) : undefined;
    },
  };
}

/**
 * The role of a file that was found in a folder. A file that has lost all its rules since the
 * earlier revision keeps the role that it had then, so that the loss is reported.
 */
export function roleSince(earlier: EarlierRevision, file: SourceFile): Role {
  const role = roleInFolder(file);
  if (role !== "other" || !earlier.changed().includes(diskHost.realPath(file.path))) return role;
  const former = readIfPossible(earlier.host, earlier.formerPath(file.path));
  return former ? roleInFolder(former) : role;
}

/**
 * Loads a document as it was in an earlier revision. `loader` must read from that revision. Returns
 * undefined if the document did not exist or could not be read then.
 */
export async function formerDraft(
  earlier: EarlierRevision,
  loader: Loader,
  path: string,
  format?: Format,
): Promise<Draft | undefined> {
  try {
    return await loader.load(earlier.formerPath(path), format);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
