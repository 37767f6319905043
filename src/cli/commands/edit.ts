import { createTwoFilesPatch } from "diff";
import { resolve } from "node:path";
import { obstacles } from "../../checks/obstacles.js";
import type { Rated } from "../../checks/run.js";
import type { Fragment, Grammar } from "../../grammar/grammar.js";
import type { Draft } from "../../grammar/load.js";
import { crossCheck } from "../../language/copies.js";
import { type Edit, revise, type Revision } from "../../source/edit.js";
import { InputError } from "../../source/error.js";
import { diskHost, overlay } from "../../source/host.js";
import type { Layout } from "../../source/settings.js";
import { updateAppendix } from "../../writers/appendix.js";
import { format as layOut } from "../../writers/format.js";
import { link as addLinks } from "../../writers/link.js";
import { refreshBody } from "../../writers/refresh.js";
import { loadDraft, loaderFor, nothingFound, type ReadOptions } from "../input.js";
import { showObstacles } from "../render.js";
import { bytesOf, save } from "../save.js";
import { explain, isTerminal, output, tell } from "../terminal.js";

export interface EditOptions extends ReadOptions {
  readonly write?: boolean;
  readonly check?: boolean;
}

export async function appendix(
  path: string,
  options: EditOptions & { prune?: boolean },
): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const copies = grammar.collections.flatMap(({ fragments }) => fragments);
  if (isRefused(obstacles.copying(draft, copies, except(grammar, copies))) || isEmpty(grammar))
    return 1;
  return apply(draft, updateAppendix(grammar, options.prune), options);
}

export async function refresh(path: string, options: EditOptions): Promise<number> {
  const draft = await loadDraft(path, options);
  const { grammar } = draft;
  const master = grammar.collections.at(-1);
  if (
    isRefused(
      obstacles.copying(draft, except(grammar, master?.fragments ?? []), master?.fragments ?? []),
    ) ||
    isEmpty(grammar)
  )
    return 1;
  if (!master)
    throw new InputError(
      `${grammar.document.file.path} has no collected grammar to refresh from; give one with --against`,
    );
  const { missing } = crossCheck(grammar, master);
  if (missing.length > 0)
    tell(
      `not in the collected grammar, so left as they are: ${missing.map(({ name }) => name).join(", ")}`,
    );
  return apply(draft, refreshBody(grammar, master), options);
}

export async function link(
  path: string,
  options: EditOptions & { auto?: boolean },
): Promise<number> {
  const draft = await loadDraft(path, options);
  if (isRefused(obstacles.linking(draft))) return 1;
  const { edits, unlinked } = addLinks(draft.grammar, options.auto);
  for (const { name, nameAt } of unlinked) {
    const { file, start } = draft.grammar.document.source.span(nameAt);
    tell(`${file.describe(start)}: "${name}" is no longer a rule, so its link goes`);
  }
  return apply(draft, edits, options);
}

export async function format(
  paths: readonly string[],
  options: EditOptions & Partial<Layout>,
): Promise<number> {
  const { align, indent, width } = options;
  const given = {
    ...(align !== undefined && { align }),
    ...(indent && { indent }),
    ...(width && { width }),
  };
  let status = 0;
  for (const path of paths) {
    try {
      const draft = await loadDraft(path, options);
      const refused = isRefused(obstacles.formatting(draft));
      status = Math.max(
        status,
        refused
          ? 1
          : await apply(
              draft,
              layOut(draft.grammar, { ...draft.settings.format, ...given }),
              options,
            ),
      );
    } catch (error) {
      tell(explain(error));
      status = 2;
    }
  }
  return status;
}

function except({ fragments }: Grammar, others: readonly Fragment[]): Fragment[] {
  return fragments.filter((fragment) => !others.includes(fragment));
}

function isRefused(errors: readonly Rated[]): boolean {
  if (showObstacles(errors)) tell("nothing was written; mend these errors first");
  return errors.length > 0;
}

function isEmpty(grammar: Grammar): boolean {
  if (grammar.rules.length === 0) tell(nothingFound(grammar));
  return grammar.rules.length === 0;
}

async function apply(draft: Draft, edits: readonly Edit[], options: EditOptions): Promise<number> {
  const { file } = draft.grammar.document;
  const revisions = revise(edits);
  const main = revisions.find(({ before }) => before === file)?.after;
  if (revisions.length > 0) await verify(draft, revisions, options);
  if (options.check) {
    for (const { before, after } of revisions)
      output(
        createTwoFilesPatch(before.path, after.path, before.text, after.text).replace(
          /^(Index: .*\n)?=+\n/,
          "",
        ),
      );
    return Number(revisions.length > 0);
  }
  if (options.write) {
    save(revisions);
    tell(
      revisions.length > 0
        ? `updated ${revisions.map(({ after }) => after.path).join(", ")}`
        : `${file.path} is up to date`,
    );
    return 0;
  }
  output(isTerminal("stdout") ? (main ?? file).text : bytesOf(main ?? file));
  for (const { after } of revisions)
    if (after !== main)
      tell(`${after.path} needs an edit too; --check shows it, and --write makes it`);
  return 0;
}

/** Reads the result back before anything is written: it must be as sound, and keep each rule of the body. */
async function verify(
  draft: Draft,
  revisions: readonly Revision[],
  options: EditOptions,
): Promise<void> {
  const { file } = draft.grammar.document;
  const host = overlay(
    diskHost,
    new Map(revisions.map(({ after }) => [resolve(after.path), after.stored])),
  );
  const result = await loaderFor(options, host).load(
    revisions.find(({ before }) => before === file)?.after ?? file,
  );
  const errors = obstacles.formatting(result);
  const lost = [...draft.grammar.body.keys()].find((key) => !result.grammar.own(key));
  const fault =
    errors.length > obstacles.formatting(draft).length
      ? errors[0]!.message
      : lost && `"${lost}" would be lost`;
  if (fault)
    throw new InputError(`${file.path} cannot be edited safely (${fault}); nothing was written`);
}
