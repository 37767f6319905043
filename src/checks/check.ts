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
  /** Whether a code is reported, at all or at a place. A check that is dear asks before it starts. */
  readonly wants: (code: Code, at?: Span) => boolean;
  /** The same document in an earlier revision. */
  readonly earlier: Grammar | undefined;
}

/** A check yields findings with their codes; the runner settles how severe each is. */
export type Check = (subject: CheckContext) => Iterable<Finding>;

/** What some checks find, in their order. */
export function findingsOf(
  checks: readonly Check[],
  draft: Draft,
  { start = [], wants = () => true, earlier }: Partial<CheckContext> = {},
): Finding[] {
  const subject = { ...draft, start, wants, earlier };
  return checks.flatMap((check) => [...check(subject)]);
}
