import type { Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import type { Code } from "../source/codes.js";
import type { Span } from "../source/file.js";
import type { Finding } from "../source/finding.js";

export interface CheckContext extends Pick<
  Draft,
  "grammar" | "settings" | "findings" | "unread" | "linked"
> {
  /** The start rules from the command line. */
  readonly start: readonly string[];
  /**
   * Whether a code is enabled, either in general or at the given place. An expensive check calls
   * this before it starts its work.
   */
  readonly wants: (code: Code, at?: Span) => boolean;
  /** The same document in an earlier revision. */
  readonly earlier: Grammar | undefined;
}

/** A check yields findings. `runChecks` then decides the final severity of each one. */
export type Check = (context: CheckContext) => Iterable<Finding>;

/** Runs the given checks in order, and returns all their findings. */
export function runCheckList(
  checks: readonly Check[],
  draft: Draft,
  { start = [], wants = () => true, earlier }: Partial<CheckContext> = {},
): Finding[] {
  const context = { ...draft, start, wants, earlier };
  const findings = [];
  for (const check of checks) for (const finding of check(context)) findings.push(finding);
  return findings;
}
