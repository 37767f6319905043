import { type Code, codes, type Severity } from "./codes.js";
import type { Edit } from "./edit.js";
import type { Span } from "./file.js";

/** The commands that write, and that a finding can stop. */
export const writers = ["collect", "appendix", "refresh", "link", "format"] as const;
export type Writer = (typeof writers)[number];

export interface Fix {
  readonly title: string;
  /** True when the fix cannot change what the author meant, so that `check --fix` may apply it. */
  readonly safe: boolean;
  readonly edits: readonly Edit[];
  /** An editor runs the appendix action instead, which also takes git history into account. */
  readonly updatesAppendix?: boolean;
}

export interface Finding {
  readonly code: Code;
  readonly severity?: Severity;
  readonly message: string;
  /** Why this may not be a fault. It makes an error a warning. */
  readonly doubt?: string;
  /** The commands whose result it would make wrong, whatever its severity. */
  readonly stops?: readonly Writer[];
  readonly at: Span;
  readonly related?: readonly { readonly message: string; readonly at: Span }[];
  /** A last line that has no place of its own. */
  readonly detail?: string;
  /** What to add to the document if the text is right as it is. */
  readonly remedy?: string | undefined;
  /** The revision that the check compares with had it too. */
  readonly old?: boolean;
  /** It is about a figure that could not be read, which is unlikely to have rules. */
  isAboutFigure?: boolean;
  readonly rule?: string;
  readonly witness?: string;
  readonly fixes?: readonly Fix[];
}

/** A finding whose severity is settled. */
export type RatedFinding = Finding & { readonly severity: Severity };

export function withSeverity(finding: Finding): RatedFinding {
  const severity = finding.severity ?? codes[finding.code].severity;
  return { ...finding, severity: finding.doubt && severity === "error" ? "warning" : severity };
}

/** Whether a finding says that a part of the document, which may have rules, could not be read. */
export function mayHideRules({ code, isAboutFigure }: Finding): boolean {
  return code === "include" && !isAboutFigure;
}

export function inDoubt<T extends Partial<Finding>>(
  finding: T,
  doubt: string | false | undefined,
): T {
  return doubt ? { ...finding, doubt } : finding;
}

/** The message as the user sees it. */
export function messageOf({ message, doubt, old }: Finding): string {
  return `${old ? "(old) " : ""}${message}${doubt ? ` (${doubt})` : ""}`;
}
