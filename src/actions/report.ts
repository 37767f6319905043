// Converts findings to the plain data of a report, as `check --format json` prints it. For example,
// a span with offsets becomes a file name with lines and columns.

import { hasUncheckedRules } from "../checks/unread-abnf.js";
import { allFragments, type Collection, ruleCount } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { agrees, compareRestatement } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import type { Code, Severity } from "../source/codes.js";
import { addNew } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { messageOf, type RatedFinding, type Writer, mayHideRules } from "../source/finding.js";

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Diagnostic extends Place {
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  readonly related: readonly (Place & { readonly message: string })[];
  /** Why it may not be a fault. The message ends with this too. */
  readonly doubt?: string;
  /** The commands that refuse to write until this is resolved. */
  readonly stops?: readonly Writer[];
  /** A further line of explanation, such as which copy matches the witness. */
  readonly detail?: string;
  /** What to add to the document if the text is right as it is. */
  readonly remedy?: string | undefined;
  /** The earlier revision that the check compares with had this finding too. */
  readonly old?: boolean;
  /** The rule that it is about; for `undefined-rule`, the missing name. */
  readonly rule?: string;
  /** A string that only one of two definitions matches. */
  readonly witness?: string;
  /** Ways to fix it. A safe fix cannot change what the author meant. */
  readonly fixes?: readonly {
    readonly title: string;
    readonly safe: boolean;
    readonly edits: readonly (Place & { readonly text: string })[];
  }[];
}

export interface FileReport {
  readonly path: string;
  readonly fragments: number;
  /** The distinct names that the document defines or extends. */
  readonly rules: number;
  /** One for each collected grammar. */
  readonly collected: readonly CollectedReport[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface CollectedReport {
  readonly file: string;
  /** Each rule of the body has a copy, and each copy was compared and shown to be equal. */
  readonly agrees: boolean;
  /** The number of copies that could not be proved either equal or different. */
  readonly uncompared: number;
}

function placeOf({ file, start, end }: Span): Place {
  const last = file.position(end);
  return { file: file.path, ...file.position(start), endLine: last.line, endColumn: last.column };
}

export function diagnosticOf(finding: RatedFinding): Diagnostic {
  const { at, related = [], fixes = [], ...rest } = finding;
  delete rest.isAboutFigure;
  const reportedFixes = fixes.map(({ title, safe, edits }) => ({
    title,
    safe,
    edits: edits.map((edit) => ({ ...placeOf(edit), text: edit.text })),
  }));
  return {
    ...rest,
    message: messageOf(finding),
    ...placeOf(at),
    related: related.map((other) => ({ message: other.message, ...placeOf(other.at) })),
    ...(reportedFixes.length > 0 && { fixes: reportedFixes }),
  };
}

function collectedReport(draft: Draft, collection: Collection): CollectedReport {
  const { grammar } = draft;
  const { pairings, missing } = crossCheck(grammar, collection);
  const agreements = pairings.flatMap(({ copy, agreement }) =>
    agreement
      ? [agreement, ...copy.restatements.map((duplicate) => compareRestatement(copy, duplicate))]
      : [],
  );
  const isFullyChecked =
    !draft.findings.some(mayHideRules) &&
    !hasUncheckedRules(grammar) &&
    allFragments(grammar).every(
      ({ strays, definitions }) => strays.length === 0 || definitions.length === 0,
    );
  return {
    file: collection.fragments[0]!.document.file.path,
    agrees: isFullyChecked && missing.length === 0 && agreements.every(agrees),
    uncompared: agreements.filter(
      ({ kind }) => kind === "undecided" || kind === "stub" || kind === "prose",
    ).length,
  };
}

export function reportOf(draft: Draft, findings: readonly RatedFinding[]): FileReport {
  const { grammar } = draft;
  // One fix can resolve many findings. Only the first of them lists it, to keep the report small.
  const seen = new Set<unknown>();
  const withoutRepeatedFixes = (finding: RatedFinding) => ({
    ...finding,
    fixes: finding.fixes?.filter((fix) => addNew(seen, fix)) ?? [],
  });
  return {
    path: grammar.document.file.path,
    fragments: grammar.fragments.reduce(
      (sum, { continuations }) => sum + 1 + continuations.length,
      0,
    ),
    rules: ruleCount(grammar),
    collected: [...grammar.collections, ...draft.linked].map((one) => collectedReport(draft, one)),
    diagnostics: findings.map((finding) => diagnosticOf(withoutRepeatedFixes(finding))),
  };
}
