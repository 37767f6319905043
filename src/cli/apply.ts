// Delivers a writer's result in the way that the user asked for. For example, `format draft.md`
// prints the edited document, `--check` prints a diff, and `--write` saves the file.

import { createTwoFilesPatch } from "diff";
import type { WriterResult } from "../actions/writer-result.js";
import type { Draft } from "../grammar/load.js";
import type { Revision } from "../source/edit.js";
import { type ReadOptions, tellNothingFound } from "./input.js";
import { isRefused } from "./reporters/render.js";
import { bytesOf, save } from "./save.js";
import { describeError, isTerminal, output, printMessage } from "./terminal.js";

export interface EditOptions extends ReadOptions {
  readonly write?: boolean;
  readonly check?: boolean;
}

/** Continues with the next file when one fails. Returns the worst exit status. */
export async function forEachFile(
  paths: readonly string[],
  run: (path: string) => Promise<number>,
): Promise<number> {
  let worst = 0;
  for (const path of paths) {
    const status = await run(path).catch((error: unknown) => {
      printMessage(describeError(error));
      return 2;
    });
    worst = Math.max(worst, status);
  }
  return worst;
}

/** Prints the edited document, prints a diff, or saves the files. Returns the exit status. */
export function deliverResult(
  { grammar }: Draft,
  written: WriterResult,
  options: EditOptions,
): number {
  const { obstacles, foundNothing, notices, revisions } = written;
  if (isRefused(obstacles)) return 1;
  if (foundNothing) return tellNothingFound(grammar);
  for (const notice of notices) printMessage(notice);
  const { file } = grammar.document;
  const main = revisions.find(({ after }) => after.path === file.path)?.after ?? file;
  const paths = revisions.map(({ after }) => after.path);
  if (options.check) {
    output(revisions.map(patchOf).join(""));
    return Number(revisions.length > 0);
  }
  if (options.write) {
    save(revisions);
    printMessage(paths.length > 0 ? `updated ${paths.join(", ")}` : `${file.path} is up to date`);
    return 0;
  }
  output(isTerminal("stdout") ? main.text : bytesOf(main));
  for (const path of paths.filter((one) => one !== file.path)) {
    printMessage(`${path} needs an edit; --check shows it, and --write makes it`);
  }
  return 0;
}

function patchOf({ before, after }: Revision): string {
  return createTwoFilesPatch(before.path, after.path, before.text, after.text).replace(
    /^(Index: .*\n)?=+\n/,
    "",
  );
}
