import { type Code, codes, type Severity } from "./codes.js";
import type { Edit } from "./edit.js";
import type { Span } from "./file.js";

/** The commands that write files. A finding can block them. */
export const writers = ["collect", "appendix", "refresh", "link", "format"] as const;
export type Writer = (typeof writers)[number];

export interface Fix {
  readonly title: string;
  /** True when the fix cannot change what the author meant, so that `check --fix` may apply it. */
  readonly safe: boolean;
  readonly edits: readonly Edit[];
  /** If true, an editor runs the appendix action instead, because that also uses git history. */
  readonly updatesAppendix?: boolean;
}

export interface Finding {
  readonly code: Code;
  readonly severity?: Severity;
  readonly message: string;
  /** Why this may not be a real mistake. A doubt lowers an error to a warning. */
  readonly doubt?: string;
  /**
   * The commands that this finding blocks, at any severity, because their output would be wrong.
   */
  readonly stops?: readonly Writer[];
  readonly at: Span;
  readonly related?: readonly { readonly message: string; readonly at: Span }[];
  /** An extra line at the end of the message. Unlike `related`, it has no location. */
  readonly detail?: string;
  /** What the author can add to the document if the reported text is in fact correct. */
  readonly remedy?: string | undefined;
  /** True if the earlier revision that the check compares with also had this finding. */
  readonly old?: boolean;
  /** True if the include that could not be read is a figure, so it is unlikely to have rules. */
  isAboutFigure?: boolean;
  readonly rule?: string;
  readonly witness?: string;
  readonly fixes?: readonly Fix[];
}

/** A finding with its final severity. */
export type RatedFinding = Finding & { readonly severity: Severity };

export function withSeverity(finding: Finding): RatedFinding {
  const severity = finding.severity ?? codes[finding.code].severity;
  return { ...finding, severity: finding.doubt && severity === "error" ? "warning" : severity };
}

/** Whether a finding says that a part of the document, which may have rules, could not be read. */
export function mayHideRules({ code, isAboutFigure }: Finding): boolean {
  return code === "include" && !isAboutFigure;
}

/** Attaches `doubt` to the finding, if there is a doubt. */
export function withDoubt<T extends Partial<Finding>>(
  finding: T,
  doubt: string | false | undefined,
): T {
  return doubt ? { ...finding, doubt } : finding;
}

/** The message as the user sees it. */
export function messageOf({ message, doubt, old }: Finding): string {
  return `${old ? "(old) " : ""}${message}${doubt ? ` (${doubt})` : ""}`;
}
