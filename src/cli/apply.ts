import { createTwoFilesPatch } from "diff";
import { carryOut, type Plan } from "../actions/revise.js";
import type { Draft } from "../grammar/load.js";
import { groupBy } from "../source/collections.js";
import type { Revision } from "../source/edit.js";
import { SourceFile } from "../source/file.js";
import type { ReadOptions } from "./input.js";
import { bytesOf, save } from "./save.js";
import { explain, isTerminal, output, tell } from "./terminal.js";

export interface EditOptions extends ReadOptions {
  readonly write?: boolean;
  readonly check?: boolean;
}

/** Goes on to the next file when one fails. Gives the worst exit status. */
export async function forEachFile(
  paths: readonly string[],
  run: (path: string) => Promise<number>,
): Promise<number> {
  let worst = 0;
  for (const path of paths) {
    const status = await run(path).catch((error: unknown) => {
      tell(explain(error));
      return 2;
    });
    worst = Math.max(worst, status);
  }
  return worst;
}

/**
 * Prints the edited document, or a diff, or writes it. Gives the exit status. `made` are the
 * revisions that led to the draft, and that are not saved yet.
 */
export async function apply(
  draft: Draft,
  plan: Plan,
  options: EditOptions,
  made: readonly Revision[] = [],
): Promise<number> {
  const { file } = draft.grammar.document;
  const steps = [...made, ...(await carryOut(draft, plan)).revisions];
  const revisions = Array.from(groupBy(steps, ({ after }) => after.path).values(), (group) => {
    const { path, encoding } = group[0]!.before;
    return {
      before: group[0]!.before,
      after: new SourceFile(path, group.at(-1)!.after.stored, encoding),
    };
  });
  const main = revisions.find(({ after }) => after.path === file.path)?.after ?? file;
  const paths = revisions.map(({ after }) => after.path);
  if (options.check) {
    output(revisions.map(patchOf).join(""));
    return Number(revisions.length > 0);
  }
  if (options.write) {
    save(revisions);
    tell(paths.length > 0 ? `updated ${paths.join(", ")}` : `${file.path} is up to date`);
    return 0;
  }
  output(isTerminal("stdout") ? main.text : bytesOf(main));
  for (const path of paths.filter((one) => one !== file.path)) {
    tell(`${path} needs an edit; --check shows it, and --write makes it`);
  }
  return 0;
}

function patchOf({ before, after }: Revision): string {
  return createTwoFilesPatch(before.path, after.path, before.text, after.text).replace(
    /^(Index: .*\n)?=+\n/,
    "",
  );
}
