import { type Collection, type Fragment, spanIn } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { agrees, crossCheck } from "../language/copies.js";
import { covers } from "../source/file.js";
import { type Finding, type Rated, severities } from "../source/finding.js";
import { appendix } from "./appendix.js";
import type { Check } from "./check.js";
import { conflictingDefinition } from "./conflicting-definition.js";
import { invalidRange } from "./invalid-range.js";
import { reading } from "./run.js";
import { syntax } from "./syntax.js";
import { undefinedRule } from "./undefined-rule.js";
import { unknownName } from "./unknown-name.js";
import { unmatchableRule } from "./unmatchable-rule.js";

/**
 * The errors that would make a command's result wrong. Settings and `disable` do not lift them:
 * they say what to report, not what is safe to write.
 */
function errorsOf(draft: Draft, checks: readonly Check[]): Rated[] {
  const findings = checks.flatMap((check) => [...check({ ...draft, start: [] })]);
  const rated = findings.map((finding) => ({
    ...finding,
    severity: finding.severity ?? severities[finding.code],
  }));
  // A broken rule, and two definitions that are shown to differ, are obstacles even where in doubt.
  return rated.filter(
    ({ severity, code, rule, detail }) =>
      severity === "error" || detail !== undefined || (code === "syntax" && rule !== undefined),
  );
}

function isIn({ at }: Finding, fragments: readonly Fragment[]): boolean {
  return fragments.some(({ text }) => text.offsetOf(at.file.path, at.start) !== undefined);
}

const soundness = [reading, syntax, conflictingDefinition];
const isOfReading = ({ code }: Finding) => code === "malformed-document" || code === "include";

export const obstacles = {
  reading: (draft: Draft) => errorsOf(draft, [reading]),

  formatting: (draft: Draft) => errorsOf(draft, [reading, syntax]),

  collecting(draft: Draft, name?: string): Rated[] {
    const others = draft.grammar.fragments.filter(
      ({ block }) => name !== undefined && block.name !== undefined && block.name !== name,
    );
    const collected = draft.grammar.collections.flatMap(({ fragments }) => fragments);
    const matters = (finding: Finding) => !isIn(finding, others) || isIn(finding, collected);
    return errorsOf(draft, [...soundness, appendix]).filter(
      (finding) => finding.code !== "appendix-missing" && matters(finding),
    );
  },

  /** All that leaves the meaning of a rule in doubt. */
  matching: (draft: Draft) => errorsOf(draft, soundness),

  updatingAppendix(draft: Draft): Rated[] {
    const copies = draft.grammar.collections.flatMap(({ fragments }) => fragments);
    const body = except(draft, copies);
    const faults = [...errorsOf(draft, [invalidRange, unmatchableRule]), ...misspellings(draft)];
    return [...copying(draft, body, copies), ...faults.filter((finding) => isIn(finding, body))];
  },

  refreshing: (draft: Draft, master?: Collection) =>
    copying(draft, master?.fragments ?? [], except(draft, master?.fragments ?? [])),

  linking: (draft: Draft) => errorsOf(draft, [reading, unknownName]),
};

/** No obstacles, but lines of untagged blocks that a collected grammar will not have. */
export function leftOut(draft: Draft): Rated[] {
  return [...syntax({ ...draft, start: [] })]
    .filter(({ code, rule, severity }) => code === "syntax" && !rule && severity === "warning")
    .map((finding) => ({ ...finding, severity: "warning" }));
}

/** An undefined name does no harm in a new copy, but must not replace a good one. */
function misspellings(draft: Draft): Rated[] {
  const replacements = draft.grammar.collections
    .flatMap((collection) => crossCheck(draft.grammar, collection).pairings)
    .flatMap(({ original, agreement }) =>
      original && !agrees(agreement) ? original.definitions : [],
    );
  return errorsOf(draft, [undefinedRule]).filter(({ at }) =>
    replacements.some((definition) => covers(spanIn(definition, definition), at)),
  );
}

function except({ grammar }: Draft, others: readonly Fragment[]): Fragment[] {
  return grammar.fragments.filter((fragment) => !others.includes(fragment));
}

/** A fault in a definition that is about to be replaced is no obstacle. */
function copying(draft: Draft, from: readonly Fragment[], to: readonly Fragment[]): Rated[] {
  const sources = new Set(from.flatMap(({ definitions }) => definitions.map(({ key }) => key)));
  const mended = (finding: Finding) =>
    !isOfReading(finding) && isIn(finding, to) && sources.has(finding.rule?.toLowerCase() ?? "");
  return errorsOf(draft, soundness).filter((finding) => !mended(finding));
}
