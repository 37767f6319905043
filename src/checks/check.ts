import type { Draft } from "../grammar/load.js";
import type { Code } from "../source/codes.js";
import type { Finding } from "../source/finding.js";

export interface Subject extends Pick<Draft, "grammar" | "settings" | "findings" | "unread"> {
  /** The start rules from the command line. */
  readonly start: readonly string[];
  /** Whether a code is reported. A check that is dear asks before it starts. */
  readonly wants: (code: Code) => boolean;
}

/** A check yields findings with their codes; the runner settles how severe each is. */
export type Check = (subject: Subject) => Iterable<Finding>;

/** What some checks find, in their order. */
export function findingsOf(
  checks: readonly Check[],
  { grammar, settings, findings, unread }: Draft,
  { start = [], wants = () => true }: Partial<Pick<Subject, "start" | "wants">> = {},
): Finding[] {
  const subject = { grammar, settings, findings, unread, start, wants };
  return checks.flatMap((check) => [...check(subject)]);
}
