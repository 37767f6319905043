import { createTwoFilesPatch } from "diff";
import { carryOut, type Plan } from "../actions/revise.js";
import type { Draft } from "../grammar/load.js";
import type { Revision } from "../source/edit.js";
import type { ReadOptions } from "./input.js";
import { bytesOf, save } from "./save.js";
import { isTerminal, output, tell } from "./terminal.js";

export interface EditOptions extends ReadOptions {
  readonly write?: boolean;
  readonly check?: boolean;
}

/** Prints the edited document, or a diff, or writes it. Gives the exit status. */
export async function apply(draft: Draft, plan: Plan, options: EditOptions): Promise<number> {
  const { file } = draft.grammar.document;
  const { revisions } = await carryOut(draft, plan);
  const main = revisions.find(({ before }) => before === file)?.after ?? file;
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
