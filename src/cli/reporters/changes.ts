// Describes how the meaning of rules has changed, for `diff` and for the hook.

import type { Grammar } from "../../grammar/grammar.js";
import { diff, type Difference } from "../../language/diff.js";
import { generateIfPossible } from "../../language/generate.js";
import { showWitness } from "../../language/wording.js";
import { groupBy } from "../../source/collections.js";
import { plural } from "../../source/words.js";
import { oneLine } from "../terminal.js";

/** One item in the list of changes. Its rule names and strings are formatted by a `CodeMarkup`. */
export interface ChangeEntry {
  readonly title: string;
  readonly details: readonly string[];
}

export type CodeMarkup = (text: string) => string;

const SAMPLES_TO_SHOW = 3;
const MAX_CHANGES_IN_HOOK = 4;

/** The edited rules come first. The rules that change only through them share the last entry. */
export function entriesFor(
  differences: readonly Difference[],
  after: Grammar | undefined,
  code: CodeMarkup,
  verbose = false,
): ChangeEntry[] {
  const shown = differences.filter(
    ({ status, proseDiffers, renamedTo }) =>
      !renamedTo && (verbose || proseDiffers || status !== "same"),
  );
  const direct = shown.filter((one) => !isIndirect(one));
  const indirect = shown.filter(isIndirect);
  // If only an imported rule has changed, no other entry shows the effect.
  if (verbose || direct.length === 0) {
    return [...direct, ...indirect].map((one) => entryFor(one, after, code));
  }
  return [
    ...direct.map((one) => entryFor(one, after, code)),
    ...(indirect.length > 0 ? [entryForIndirect(indirect, code)] : []),
  ];
}

function entryForIndirect(differences: readonly Difference[], code: CodeMarkup): ChangeEntry {
  const namesOf = (some: readonly Difference[]) =>
    [...new Set(some.map(({ rule }) => code(rule)))].join(", ");
  const changed = namesOf(differences.filter(({ status }) => status !== "undecided"));
  const undecided = namesOf(differences.filter(({ status }) => status === "undecided"));
  const title = changed
    ? `changed only through the rules they use: ${changed}${undecided && `, and perhaps ${undecided}`}`
    : `perhaps changed through the rules they use: ${undecided}`;
  return { title, details: [] };
}

function isIndirect({ through }: Difference): boolean {
  return through !== undefined;
}

function entryFor(
  difference: Difference,
  after: Grammar | undefined,
  code: CodeMarkup,
): ChangeEntry {
  const { rule, grammar, status, proseDiffers, onlyOld, onlyNew, through, renamedFrom } =
    difference;
  const name = code(rule) + (grammar ? ` in ${oneLine(grammar)}` : "");
  if (renamedFrom) return { title: `${name}: renamed from ${code(renamedFrom)}`, details: [] };
  const added = status === "added" ? after?.ownRule(rule, grammar) : undefined;
  const samples = added && !added.broken ? generateIfPossible(added, SAMPLES_TO_SHOW) : [];
  const cause = through?.length ? ` (through ${through.map(code).join(", ")})` : "";
  const details = [
    onlyOld && `only the old matches ${code(showWitness(onlyOld))}`,
    onlyNew && `only the new matches ${code(showWitness(onlyNew))}`,
    samples.length > 0 &&
      `it matches ${samples.map(({ text }) => code(showWitness({ text, length: text.length, through: [] }))).join(", ")}`,
    status === "undecided" && "it could not be decided whether they match the same strings",
  ];
  return {
    title: `${name}: ${status}${proseDiffers ? ", except for its prose" : ""}${cause}`,
    details: details.filter((line) => typeof line === "string"),
  };
}

/** For example, "3 same, 1 widened, 1 renamed". */
export function countsOf(differences: readonly Difference[]): string {
  const byStatus = groupBy(
    differences.filter(({ renamedTo }) => !renamedTo),
    ({ status, renamedFrom }) => (renamedFrom ? "renamed" : status),
  );
  return Array.from(byStatus, ([status, { length }]) => `${length} ${status}`).join(", ");
}

/**
 * A short summary of the rules whose set of matching strings a commit changes. Empty if there are
 * none.
 */
export function changesForHook(before: Grammar, after: Grammar): string {
  const changed = changesToReport(diff(before, after));
  const lines = changed.slice(0, MAX_CHANGES_IN_HOOK).map(({ rule, onlyOld, onlyNew }) => {
    const effects = [
      ...(onlyNew ? [`now matches ${showWitness(onlyNew)}`] : []),
      ...(onlyOld ? [`no longer matches ${showWitness(onlyOld)}`] : []),
    ];
    return `  "${rule}" ${effects.join(", and ")}\n`;
  });
  const rest = changed.length - lines.length;
  const more = `  ${plural(rest, "more rule")} changed; see "rfc-abnf diff --since HEAD"\n`;
  return lines.join("") + (rest > 0 ? more : "");
}

/**
 * The changes that have a witness. A rule that was not edited is reported only if no rule that it
 * uses is reported, and its witnesses need no undefined name. That happens, for example, when the
 * document's own CRLF is removed and its users get the core rule.
 */
function changesToReport(differences: readonly Difference[]): Difference[] {
  const changed = differences.filter((one) => one.onlyOld ?? one.onlyNew);
  const names = new Set(changed.map(({ rule }) => rule));
  const needsUndefinedName = ({ onlyOld, onlyNew }: Difference) =>
    [onlyOld, onlyNew].some((witness) => witness && witness.through.length > 0);
  return changed.filter(
    (one) =>
      !one.through || (!one.through.some((name) => names.has(name)) && !needsUndefinedName(one)),
  );
}
