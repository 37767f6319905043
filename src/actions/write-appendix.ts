// The action that adds or updates the collected appendix.

import type { Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { crossCheck } from "../language/cross-check.js";
import { mergeRevisions, applyEdits } from "../source/edit.js";
import { isProseOnlyInBody, updateAppendix } from "../writers/appendix.js";
import {
  type RuleAndCopy,
  extraComments,
  ownComments,
  type UpdateOptions,
} from "../writers/copy-text.js";
import { format } from "../writers/format.js";
import { isGenerated } from "../writers/generated.js";
import { obsoleteCopies } from "../writers/stale.js";
import { isCopy } from "../writers/stops.js";
import { withoutConflicts } from "./conflicts.js";
import { obstaclesTo } from "./obstacles.js";
import { applyPlan, planOf, type RevisedDraft } from "./revise.js";
import { noticeListing, NOTHING_FOUND, stoppedBy, type WriterResult } from "./writer-result.js";

/** Earlier versions of one document. Each is undefined if there is none, or it cannot be read. */
export interface History {
  lastCommitted(): Promise<Grammar | undefined>;
  /** The document just before the last commit that added or removed this text. */
  beforeChangeOf(text: string): Promise<Grammar | undefined>;
}

export interface AppendixOptions {
  readonly prune?: boolean | undefined;
  readonly history?: History | undefined;
}

/** Limits the slow searches of the git history. A comment that is not looked up is kept. */
const MAX_HISTORY_SEARCHES = 10;

export async function writeAppendix(
  loaded: Draft,
  options: AppendixOptions = {},
): Promise<WriterResult> {
  const merged = await withoutConflicts(await loaded.forEditing());
  const { draft } = merged;
  const { grammar } = draft;
  const obstacles = obstaclesTo("appendix", draft);
  if (obstacles.length > 0) return stoppedBy(obstacles);
  if (grammar.rules.length === 0) return NOTHING_FOUND;

  const updateOptions = await updateOptionsFor(grammar, options);
  const plan = planOf(grammar, (one) => updateAppendix(one, updateOptions), {
    mayChange: ({ fragment }) => isCopy(grammar, fragment),
  });
  const updated = await applyPlan(draft, plan);
  const steps = [merged, updated];
  if (updated.revisions.length > 0 && wantsLayout(draft)) {
    // The first pass can establish a column for "=" that the second one follows.
    for (let pass = 0; pass < 2; pass++) steps.push(await layOutCopies(steps.at(-1)!.draft));
  }
  const revisions = mergeRevisions(steps.flatMap((step) => step.revisions));
  return { obstacles: [], notices: noticesOf(grammar, updateOptions), revisions };
}

async function updateOptionsFor(
  grammar: Grammar,
  { prune, history }: AppendixOptions,
): Promise<UpdateOptions> {
  const earlier = grammar.collections.length > 0 ? await history?.lastCommitted() : undefined;
  if (!history || !earlier) return { prune };
  const unexplained = copiesIn(grammar)
    .filter(({ collection }) => isGenerated(collection))
    .flatMap((copied) => ownComments(copied, { earlier }));
  const older = [];
  for (const { text } of unexplained.slice(0, MAX_HISTORY_SEARCHES)) {
    older.push((await history.beforeChangeOf(text.trimEnd())) ?? []);
  }
  return { prune, earlier, older: older.flat() };
}

function copiesIn(grammar: Grammar): RuleAndCopy[] {
  return grammar.collections.flatMap((collection) =>
    crossCheck(grammar, collection).pairings.flatMap(({ original, copy }) =>
      original ? { original, copy, collection } : [],
    ),
  );
}

/** A document that passes `format --check` must still pass it with a generated appendix. */
function wantsLayout({ grammar, settings }: Draft): boolean {
  return (
    grammar.collections.every(isGenerated) &&
    applyEdits(format(grammar, settings.format)).length === 0
  );
}

function layOutCopies(draft: Draft): Promise<RevisedDraft> {
  const { grammar, settings } = draft;
  const edits = format(grammar, settings.format, (fragment) => isCopy(grammar, fragment));
  return applyPlan(draft, { edits });
}

function noticesOf(grammar: Grammar, updateOptions: UpdateOptions): string[] {
  const commented = copiesIn(grammar)
    .filter((copied) => isGenerated(copied.collection) && extraComments(copied).length > 0)
    .filter((copied) => ownComments(copied, updateOptions).length > 0)
    .map(({ copy }) => copy);
  const ruleNotices = grammar.collections
    .filter(({ trust }) => trust !== "shared")
    .flatMap((collection) => {
      const { pairings } = crossCheck(grammar, collection);
      const gone = obsoleteCopies(grammar, collection, updateOptions);
      const prunable = obsoleteCopies(
        grammar,
        { ...collection, trust: "declared" },
        { prune: true },
      );
      const whyKept =
        collection.trust === "declared"
          ? "kept unless you give --prune"
          : 'kept, because this appendix may be more than a copy of the body; if it is only a copy, put "<!-- rfc-abnf: collected -->" before it';
      const proseInBody = pairings.filter(isProseOnlyInBody).map(({ copy }) => copy);
      return [
        ...noticeListing(
          "the body has only prose for these, so their copies are left as they are",
          proseInBody,
        ),
        ...noticeListing("no longer in the body, so dropped from the appendix", gone),
        ...noticeListing(
          `only in the appendix, and ${whyKept}`,
          prunable.filter((one) => !gone.includes(one)),
        ),
      ];
    });
  return [
    ...ruleNotices,
    ...noticeListing("these copies keep a comment that the body does not have", commented),
  ];
}
