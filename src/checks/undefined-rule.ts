// Reports a name that is not defined in this document, as a core rule, or by a cited document:
//
//     pallet = 1*crtae
//     crate = 1*DIGIT
//
// The code is "undefined-rule", unless the document says where the name comes from. Then imports.ts
// builds the finding: "unresolved-import" if that source could not be checked, or "import-missing"
// if it does not have the name. unresolved-names.ts collects the evidence for the table below.

import { coreRuleSynonyms } from "../abnf/core.js";
import { nameSpan, ruleSpan, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import { nearest, nearMiss, similarUnusedRule } from "../grammar/suggest.js";
import type { Claim } from "../judge/claims.js";
import {
  explanations,
  namedInComment,
  unsureBlock,
  untaggedExplanations,
} from "../judge/doubts.js";
import { isIllustration, quoteIntroduction } from "../judge/variants.js";
import { firstMatchingSignal } from "../source/signal.js";
import { formatDirective } from "../readers/directives.js";
import { codes, type Severity } from "../source/codes.js";
import { withDoubt, withSeverity } from "../source/finding.js";
import { addRuleFixes, renameFixes } from "../writers/name-fixes.js";
import { replacesCopy } from "../writers/stops.js";
import type { Check } from "./check.js";
import { missingImport, uncheckedImport, type FindingWithoutPlace } from "./imports.js";
import { type UnresolvedName, unresolvedNames, type SimilarName } from "./unresolved-names.js";

type DecisionRow = (unresolved: UnresolvedName) => FindingWithoutPlace | undefined;

/** The first row that gives a finding decides. docs/gate.md has the same table in words. */
const decisionTable: readonly DecisionRow[] = [
  ({ name, unchecked }) =>
    unchecked?.kind === "named" ? uncheckedImport(name, unchecked) : undefined,
  missingFromItsSource,
  likelyTypo,
  rowWithDoubt("warning", ({ unread }) => unread && "an include could not be read"),
  definedOutOfReach,
  // This is for the short names that `likelyTypo` exempts.
  rowWithDoubt("warning", ({ name, extended, typoCandidates, supportingClaim }) =>
    supportingClaim && !extended && nearMiss(name, typoCandidates)
      ? `it may come from ${supportingClaim.citation.label}`
      : undefined,
  ),
  ({ name, supportingClaim }) => supportingClaim && uncheckedImport(name, supportingClaim),
  rowWithDoubt("note", (unresolved) => firstMatchingSignal(explanations, unresolved)?.reason),
  rowWithDoubt(
    "note",
    (unresolved) =>
      !unresolved.tagged && firstMatchingSignal(untaggedExplanations, unresolved)?.reason,
  ),
  rowWithDoubt("note", (unresolved) => !unresolved.tagged && possibleSourceOf(unresolved)),
  rowWithDoubt("warning", ({ users }) => {
    const fragments = users.map(({ fragment }) => fragment);
    return fragments.every(isIllustration) && quoteIntroduction(fragments);
  }),
  rowWithDoubt(
    "warning",
    (unresolved) => namedInComment.holds(unresolved) && namedInComment.reason,
  ),
  rowWithDoubt("warning", ({ inProject }) => inProject && "another file has the rule that uses it"),
  rowWithDoubt(
    "warning",
    ({ extended, claim, tagged }) =>
      extended && (claim || !tagged) && '"=/" adds to it, so it may come from another document',
  ),
  rowWithDoubt("warning", ({ tagged, claim }) => !tagged && claim && mayBeDefinedInProse(claim)),
  (unresolved) => undefinedName(unresolved),
];

export const undefinedRule: Check = function* (context) {
  for (const unresolved of unresolvedNames(context)) {
    const { name, uses, users, grammar } = unresolved;
    const verdict = decide(unresolved);
    const wasUndefined = context.earlier?.imports.resolved.has(name.toLowerCase()) ?? true;
    // The text output hides notes, but a name that this change leaves undefined should be seen.
    const isNewlyUndefined =
      !wasUndefined && !unresolved.tagged && unresolved.unchecked?.kind !== "named";
    const finding = withDoubt(
      {
        ...(isNewlyUndefined ? atLeastWarning(verdict) : verdict),
        rule: name,
        at: spanIn(users[0]!, uses[0]!),
      },
      unsureBlock.holds(unresolved) && unsureBlock.reason,
    );
    const stops =
      withSeverity(finding).severity === "error" &&
      users.some((user) => replacesCopy(grammar, user));
    yield stops ? { ...finding, stops: ["appendix"] } : finding;
  }
};

function atLeastWarning(finding: FindingWithoutPlace): FindingWithoutPlace {
  const severity = finding.severity ?? codes[finding.code].severity;
  return severity === "note" ? { ...finding, severity: "warning" } : finding;
}

function decide(unresolved: UnresolvedName, row = 0): FindingWithoutPlace {
  return decisionTable[row]!(unresolved) ?? decide(unresolved, row + 1);
}

/** Makes a row that reports "undefined-rule" with a lower severity if `doubtOf` gives a reason. */
function rowWithDoubt(
  severity: Severity,
  doubtOf: (unresolved: UnresolvedName) => string | false | undefined,
): DecisionRow {
  return (unresolved) => {
    const doubt = doubtOf(unresolved);
    return doubt ? { ...undefinedName(unresolved), severity, doubt } : undefined;
  };
}

/**
 * The name is said to come from an RFC that has no such rule. If that RFC has no grammar at all, it
 * can only define the name in prose, so the document's statement is accepted without a check.
 */
function missingFromItsSource(unresolved: UnresolvedName): FindingWithoutPlace | undefined {
  const { name, lacking, claim, tagged } = unresolved;
  if (!lacking || (!tagged && nearMiss(name, unresolved.grammar.rules))) return undefined;
  if (lacking.names.length === 0) return uncheckedImport(name, claim!, lacking);
  return {
    ...missingImport(name, lacking, unresolved.elsewhere()[0], tagged),
    remedy: remedyFor(unresolved),
  };
}

/**
 * The name looks like a typo for a known name. In untagged blocks, two kinds of name are exempt,
 * because they probably come from another document: a name that "=/" extends, and a short name for
 * which the text suggests a source.
 */
function likelyTypo(unresolved: UnresolvedName): FindingWithoutPlace | undefined {
  const { name, extended, claim, tagged, typoCandidates } = unresolved;
  const mayBeImported = extended || (name.length <= 5 && claim !== undefined);
  if ((!tagged && mayBeImported) || typoCandidates.length === 0) return undefined;
  // Other documents have many names, and "x-name" beside "y-name" is not a typo.
  const offered = unresolved.namesInCitedRfcs().filter((other) => other.name.indexOf("-") !== 1);
  const meant = nearMiss(name, typoCandidates) ?? nearMiss(name, offered, 1);
  return meant && undefinedName(unresolved, meant);
}

/** The name is defined, but in a skipped block, or in a project file that is not imported. */
function definedOutOfReach(unresolved: UnresolvedName): FindingWithoutPlace | undefined {
  const { name, grammar, inProject } = unresolved;
  const key = name.toLowerCase();
  const unread = grammar.passedOver
    .filter(({ why }) => why !== "directive")
    .flatMap(({ fragment, why }) =>
      fragment.definitions.filter(
        (one) => one.key === key && !(one.broken && why === "no-evidence"),
      ),
    )
    .at(-1);
  if (unread) {
    return {
      code: "undefined-rule",
      message: `"${name}" is defined only in a block that was skipped`,
      related: [{ message: "the definition there", at: nameSpan(unread) }],
      doubt: unread.fragment.reason.reason,
    };
  }
  if (inProject?.key !== key) return undefined;
  const at = ruleSpan(inProject);
  return {
    code: "undefined-rule",
    message: `"${name}" is not defined here; if the rule in ${at.file.path} is meant, import that file`,
    related: [{ message: "that rule", at }],
    severity: "note",
    doubt: "this may be an excerpt",
  };
}

/**
 * Returns a doubt if a cited document that could not be checked may define the name. Once the
 * grammar is known to import from some RFC, a citation is enough only if it is in the same
 * paragraph as the name.
 */
function possibleSourceOf({ unchecked, grammar }: UnresolvedName): string | false {
  const buildsOnRfc = () =>
    [...grammar.imports.resolved.values()].some(({ source }) => source.kind === "rfc");
  const isRelevant = unchecked !== undefined && (unchecked.kind === "near" || !buildsOnRfc());
  return isRelevant && `it may come from ${unchecked.citation.label}`;
}

function mayBeDefinedInProse({ kind, citation }: Claim): string | false {
  const isAboutThisName = kind !== "general" && kind !== "leading";
  return isAboutThisName && `${citation.label} has no such rule, but may define it in words`;
}

function undefinedName(unresolved: UnresolvedName, meant?: SimilarName): FindingWithoutPlace {
  const { name, uses, typoCandidates } = unresolved;
  const core = coreRuleSynonyms.get(name.toLowerCase());
  const unused = similarUnusedRule(unresolved.grammar, uses[0]!);
  const rfcs = meant || core || unused ? [] : unresolved.elsewhere();
  const suggestion: SimilarName | undefined =
    meant ?? (core ? { name: core } : (unused ?? nearest(name, typoCandidates)?.candidate));
  const whose = suggestion?.rfc ? ` of ${rfcLabel(suggestion.rfc)}` : "";
  const advice =
    rfcs.length > 0
      ? `define it, or cite ${rfcs.map(rfcLabel).join(" or ")} if its rule of that name is meant`
      : suggestion
        ? `did you mean "${suggestion.name}"${whose}?`
        : "define it, or say which document it comes from";
  return {
    code: "undefined-rule",
    message: `"${name}" is not defined; ${advice}`,
    related: uses
      .slice(1, 4)
      .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
    remedy: remedyFor(unresolved),
    fixes: [
      ...rfcs.flatMap((rfc) => addRuleFixes(uses[0]!, rfc)),
      ...(suggestion ? renameFixes(uses, suggestion.name) : []),
      ...addRuleFixes(uses[0]!),
    ],
  };
}

function remedyFor({ document, name }: UnresolvedName): string | undefined {
  const directive = formatDirective(document, `external ${name}`);
  return directive && `if it is defined elsewhere, or in words, add: ${directive}`;
}
