import type { Edit } from "./edit.js";
import type { Span } from "./file.js";

export type Severity = "error" | "warning" | "note";

/** Every diagnostic code with its usual severity. A finding that is in doubt gives a lower one. */
export const severities = {
  syntax: "error",
  "malformed-document": "error",
  include: "error",
  "undefined-rule": "error",
  "conflicting-definition": "error",
  "appendix-mismatch": "error",
  "appendix-missing": "error",
  "invalid-range": "error",
  "unmatchable-rule": "error",
  "import-missing": "error",
  "unknown-name": "error",
  "example-mismatch": "error",
  "nonstandard-syntax": "warning",
  "older-notation": "warning",
  "no-rules": "warning",
  "core-redefined": "warning",
  "line-too-long": "warning",
  "unused-rule": "warning",
  "appendix-undecided": "warning",
  precedence: "warning",
  "comment-mismatch": "warning",
  "empty-loop": "warning",
  "unknown-directive": "warning",
  "unknown-setting": "warning",
  "unresolved-import": "note",
  "appendix-only": "note",
  "prose-differs": "note",
  "untagged-block": "note",
  "case-mismatch": "note",
  "left-recursion": "note",
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof severities;

export function isCode(word: string): word is Code {
  return Object.hasOwn(severities, word);
}

export interface Fix {
  readonly title: string;
  /** True when the fix cannot change what the author meant, so that `check --fix` may apply it. */
  readonly safe: boolean;
  readonly edits: readonly Edit[];
}

export interface Finding {
  readonly code: Code;
  readonly severity?: Severity;
  readonly message: string;
  readonly at: Span;
  readonly related?: readonly { readonly message: string; readonly at: Span }[];
  /** A last line that has no place of its own. */
  readonly detail?: string;
  readonly rule?: string;
  readonly witness?: string;
  readonly fixes?: readonly Fix[];
}

/** A finding whose severity is settled. */
export type Rated = Finding & { readonly severity: Severity };
