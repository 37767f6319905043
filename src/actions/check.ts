import { checks } from "../checks/list.js";
import type { Draft } from "../grammar/load.js";
import { wordsOf } from "../readers/directives.js";
import { ascending } from "../source/collections.js";
import { type Finding, rated, type Rated } from "../source/finding.js";

/** In the order of the document, then of the other files. Settings and `disable` have their say. */
export function runChecks(draft: Draft, start: readonly string[] = []): Rated[] {
  const { document } = draft.grammar;
  const disabled = new Set(wordsOf(document, "disable"));
  const findings = checks
    .flatMap((check) => [...check({ ...draft, start })])
    .flatMap((finding) => {
      const chosen = draft.settings.severity[finding.code];
      if (chosen === "off" || disabled.has(finding.code)) return [];
      return chosen ? { ...finding, severity: chosen } : rated(finding);
    });
  const fileOf = ({ at }: Finding) => (at.file === document.file ? "" : at.file.path);
  return findings.sort((a, b) => ascending(fileOf(a), fileOf(b)) || a.at.start - b.at.start);
}
