import { ruleCount } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import type { Span } from "../source/file.js";
import type { Code, Rated, Severity } from "../source/finding.js";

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
  /** A further line of explanation, such as which copy matches the witness. */
  readonly detail?: string;
  /** The rule that it is about; for `undefined-rule`, the missing name. */
  readonly rule?: string;
  /** A string that only one of two definitions matches. */
  readonly witness?: string;
  /** Ways to mend it. A safe one cannot change what the author meant. */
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
  readonly diagnostics: readonly Diagnostic[];
}

export function placeOf({ file, start, end }: Span): Place {
  const last = file.position(end);
  return { file: file.path, ...file.position(start), endLine: last.line, endColumn: last.column };
}

export function diagnosticOf({
  code,
  severity,
  message,
  at,
  related = [],
  fixes = [],
  ...rest
}: Rated): Diagnostic {
  const spelt = fixes.map((fix) => ({
    ...fix,
    edits: fix.edits.map((edit) => ({ ...placeOf(edit), text: edit.text })),
  }));
  return {
    code,
    severity,
    message,
    ...placeOf(at),
    related: related.map((other) => ({ message: other.message, ...placeOf(other.at) })),
    ...rest,
    ...(spelt.length > 0 && { fixes: spelt }),
  };
}

export function reportOf({ grammar }: Draft, findings: readonly Rated[]): FileReport {
  // One fix can mend many findings. It is spelt out with the first, so that a report stays small.
  const seen = new Set<unknown>();
  const once = (finding: Rated) => ({
    ...finding,
    fixes: finding.fixes?.filter((fix) => seen.size < seen.add(fix).size) ?? [],
  });
  return {
    path: grammar.document.file.path,
    fragments: grammar.fragments.reduce(
      (sum, { continuations }) => sum + 1 + continuations.length,
      0,
    ),
    rules: ruleCount(grammar),
    diagnostics: findings.map((finding) => diagnosticOf(once(finding))),
  };
}
