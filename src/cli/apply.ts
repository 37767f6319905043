import { createTwoFilesPatch } from "diff";
import { resolve } from "node:path";
import { obstacles } from "../checks/obstacles.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { type Edit, revise, type Revision } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { diskHost, overlay } from "../source/host.js";
import { loaderFor, type ReadOptions } from "./input.js";
import { bytesOf, save } from "./save.js";
import { isTerminal, output, tell } from "./terminal.js";

export interface EditOptions extends ReadOptions {
  readonly write?: boolean;
  readonly check?: boolean;
}

type Writer = (grammar: Grammar) => readonly Edit[];

/** Prints the edited document, or a diff, or writes it. Gives the exit status. */
export async function apply(draft: Draft, writer: Writer, options: EditOptions): Promise<number> {
  const { file } = draft.grammar.document;
  const revisions = revise(writer(draft.grammar));
  const main = revisions.find(({ before }) => before === file)?.after ?? file;
  if (revisions.length > 0) {
    const host = overlay(
      diskHost,
      new Map(revisions.map(({ after }) => [resolve(after.path), after.stored])),
    );
    const fault = faultOf(draft, await loaderFor(options, host).load(main), writer);
    if (fault) {
      throw new InputError(
        `${file.path} cannot be edited safely, since ${fault}; nothing was written`,
      );
    }
  }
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

/** The result is read back before anything is written. It must be as sound, whole, and finished. */
function faultOf(before: Draft, after: Draft, writer: Writer): string | undefined {
  const errors = obstacles.formatting(after);
  if (errors.length > obstacles.formatting(before).length) {
    return `the result would have an error (${errors[0]!.message})`;
  }
  const lost = [...before.grammar.body.keys()].find((key) => !after.grammar.body.has(key));
  if (lost) return `"${lost}" would be lost`;
  const isFinished = revise(writer(after.grammar)).length === 0;
  return isFinished
    ? undefined
    : "the new text would not be read as it is meant (is a comment never closed?)";
}
