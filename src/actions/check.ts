import { runCheckList } from "../checks/check.js";
import { checksFor } from "../checks/list.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { directivesNamed, directiveAppliesTo, directiveWords } from "../readers/directives.js";
import { type Code, codes } from "../source/codes.js";
import { ascending } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { type Finding, type RatedFinding, withSeverity } from "../source/finding.js";
import { markOld } from "./old-findings.js";

export interface CheckChoices {
  /** Rules from which all others should be reachable. */
  readonly start?: readonly string[];
  /** Also look for valid ABNF that often misleads implementers: `ambiguous` and `first-match`. */
  readonly hazards?: boolean;
}

/**
 * Runs the checks, and applies the settings and directives to their findings. The findings are
 * sorted by position, with those in the document before those in other files. `earlier` is the same
 * document in another revision. Findings that it also had are marked as old.
 */
export function runChecks(
  draft: Draft,
  choices: CheckChoices = {},
  earlier?: Draft,
): RatedFinding[] {
  const findings = findingsIn(draft, choices, earlier?.grammar);
  if (!earlier || findings.every(({ severity }) => severity === "note")) return findings;
  return markOld(draft, findings, { before: earlier }, (one) => findingsIn(one, choices));
}

function findingsIn(
  draft: Draft,
  { start = [], hazards = false }: CheckChoices,
  earlier?: Grammar,
): RatedFinding[] {
  const { document } = draft.grammar;
  const { severity } = draft.settings;
  const disabled = new Set(directiveWords(document, "disable"));
  const allowDirectives = directivesNamed(document, "allow");
  const isAllowed = (code: Code, at: Span) =>
    allowDirectives.some(
      (one) => one.words.includes(code) && directiveAppliesTo(document, one, at),
    );
  const wants = (code: Code, at?: Span) =>
    !disabled.has(code) &&
    !(at && isAllowed(code, at)) &&
    (severity[code] ? severity[code] !== "off" : hazards || !codes[code].optional);
  const findings = runCheckList(checksFor(draft.grammar), draft, { start, wants, earlier })
    .filter(({ code, at }) => wants(code, at))
    .map((finding) => {
      const configured = severity[finding.code];
      return configured && configured !== "off"
        ? { ...finding, severity: configured }
        : withSeverity(finding);
    });
  const fileOf = ({ at }: Finding) => (at.file === document.file ? "" : at.file.path);
  return findings.sort((a, b) => ascending(fileOf(a), fileOf(b)) || a.at.start - b.at.start);
}
