import { wordsOf } from "../grammar/directives.js";
import type { Draft } from "../grammar/load.js";
import { ascending } from "../source/collections.js";
import { type Finding, type Rated, severities } from "../source/finding.js";
import { appendix } from "./appendix.js";
import { caseMismatch } from "./case-mismatch.js";
import type { Check } from "./check.js";
import { commentMismatch } from "./comment-mismatch.js";
import { conflictingDefinition } from "./conflicting-definition.js";
import { coreRedefined } from "./core-redefined.js";
import { directives } from "./directives.js";
import { emptyLoop } from "./empty-loop.js";
import { exampleMismatch } from "./example-mismatch.js";
import { citedRules } from "./imports.js";
import { invalidRange } from "./invalid-range.js";
import { leftRecursion } from "./left-recursion.js";
import { lineTooLong } from "./line-too-long.js";
import { noRules } from "./no-rules.js";
import { passedOver } from "./passed-over.js";
import { precedence } from "./precedence.js";
import { syntax } from "./syntax.js";
import { undefinedRule } from "./undefined-rule.js";
import { unknownName } from "./unknown-name.js";
import { unmatchableRule } from "./unmatchable-rule.js";
import { unusedRule } from "./unused-rule.js";

export const reading: Check = ({ findings, settings }) => [...settings.findings, ...findings];

const checks: readonly Check[] = [
  reading,
  syntax,
  conflictingDefinition,
  directives,
  noRules,
  passedOver,
  undefinedRule,
  citedRules,
  appendix,
  invalidRange,
  unmatchableRule,
  unknownName,
  exampleMismatch,
  coreRedefined,
  lineTooLong,
  unusedRule,
  precedence,
  commentMismatch,
  emptyLoop,
  caseMismatch,
  leftRecursion,
];

/** In the order of the document, then of the other files. Settings and `disable` have their say. */
export function runChecks(draft: Draft, start: readonly string[] = []): Rated[] {
  const { document } = draft.grammar;
  const disabled = new Set(wordsOf(document, "disable"));
  const rated = checks
    .flatMap((check) => [...check({ ...draft, start })])
    .flatMap((finding) => {
      const severity =
        draft.settings.severity[finding.code] ?? finding.severity ?? severities[finding.code];
      return severity === "off" || disabled.has(finding.code) ? [] : { ...finding, severity };
    });
  const fileOf = ({ at }: Finding) => (at.file === document.file ? "" : at.file.path);
  return rated.sort((a, b) => ascending(fileOf(a), fileOf(b)) || a.at.start - b.at.start);
}
