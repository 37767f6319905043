import { writeAppendix } from "../../actions/write-appendix.js";
import { diskHost } from "../../node/disk.js";
import { historyOf } from "../../node/history.js";
import { InputError } from "../../source/error.js";
import { deliverResult, type EditOptions, forEachFile } from "../apply.js";
import { loadDraft, loaderFor, loadOptionsOf } from "../input.js";
import { draftsIn } from "../targets.js";
import { printMessage } from "../terminal.js";

type AppendixFlags = EditOptions & { readonly prune?: boolean };

export async function appendixCommand(
  given: readonly string[],
  options: AppendixFlags,
): Promise<number> {
  if (given.length !== 1 && !options.write && !options.check) {
    throw new InputError("give one file to print, or else --write or --check");
  }
  const paths = given.length > 0 ? given : await pathsWithAppendix(options);
  if (paths.length === 0) {
    printMessage("no document here has an appendix; to add one, name the document");
  }
  return forEachFile(paths, (path) => update(path, options));
}

/** A file that another includes is updated as a part of that one. */
async function pathsWithAppendix(options: AppendixFlags): Promise<string[]> {
  const [paths, parts] = [[] as string[], new Set<string>()];
  for await (const draft of draftsIn([], loaderFor(options))) {
    const { document, collections } = draft.grammar;
    for (const path of draft.included) parts.add(path);
    // Conflict markers can make XML unreadable, and so hide its appendix.
    const isInConflict = draft.findings.length > 0 && /^<{7} /m.test(document.source.text);
    if (
      document.markupWriter &&
      (isInConflict || collections.some(({ trust }) => trust !== "other-grammar"))
    ) {
      paths.push(document.file.path);
    }
  }
  return paths.filter((path) => !parts.has(diskHost.realPath(path)));
}

async function update(path: string, options: AppendixFlags): Promise<number> {
  const draft = await loadDraft(path, { ...options, editing: true });
  const history = historyOf(path, loadOptionsOf(options));
  return deliverResult(
    draft,
    await writeAppendix(draft, { prune: options.prune, history }),
    options,
  );
}
