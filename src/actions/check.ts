import { findingsOf } from "../checks/check.js";
import { checks } from "../checks/list.js";
import type { Draft } from "../grammar/load.js";
import { wordsOf } from "../readers/directives.js";
import { type Code, codes } from "../source/codes.js";
import { ascending } from "../source/collections.js";
import { type Finding, type Rated, rated } from "../source/finding.js";

export interface CheckChoices {
  /** Rules from which all others should be reachable. */
  readonly start?: readonly string[];
  /** Also look for what is valid but trips up implementers: `ambiguous` and `first-match`. */
  readonly hazards?: boolean;
}

/** In the order of the document, then of the other files. Settings and `disable` have their say. */
export function runChecks(
  draft: Draft,
  { start = [], hazards = false }: CheckChoices = {},
): Rated[] {
  const { document } = draft.grammar;
  const { severity } = draft.settings;
  const disabled = new Set(wordsOf(document, "disable"));
  const wants = (code: Code) =>
    !disabled.has(code) &&
    (severity[code] ? severity[code] !== "off" : hazards || !codes[code].optional);
  const findings = findingsOf(checks, draft, { start, wants })
    .filter(({ code }) => wants(code))
    .map((finding) => {
      const set = severity[finding.code];
      return set && set !== "off" ? { ...finding, severity: set } : rated(finding);
    });
  const fileOf = ({ at }: Finding) => (at.file === document.file ? "" : at.file.path);
  return findings.sort((a, b) => ascending(fileOf(a), fileOf(b)) || a.at.start - b.at.start);
}
