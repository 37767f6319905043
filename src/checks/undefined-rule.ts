import { coreRuleSynonyms } from "../abnf/core.js";
import { nameSpan, ruleSpan, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import { nearest, nearMiss } from "../grammar/suggest.js";
import type { Claim } from "../judge/claims.js";
import {
  explanations,
  namedInComment,
  unsureBlock,
  untaggedExplanations,
} from "../judge/doubts.js";
import { isIllustration, quoteIntroduction } from "../judge/variants.js";
import { firstOf } from "../source/signal.js";
import { spellDirective } from "../readers/directives.js";
import type { Severity } from "../source/codes.js";
import { inDoubt, withSeverity } from "../source/finding.js";
import { addRuleFixes, renameFixes } from "../writers/name-fixes.js";
import { replacesCopy } from "../writers/stops.js";
import { codes } from "../source/codes.js";
import type { Check } from "./check.js";
import { unusedRuleLike } from "./import-mismatch.js";
import { missingImport, uncheckedImport, type FindingWithoutPlace } from "./imports.js";
import { type UnresolvedName, unresolvedNames, type SimilarName } from "./unresolved-names.js";

type Row = (open: UnresolvedName) => FindingWithoutPlace | undefined;

/** The first row that gives a finding decides. docs/gate.md has the same table in words. */
const decisionTable: readonly Row[] = [
  ({ name, unchecked }) =>
    unchecked?.kind === "named" ? uncheckedImport(name, unchecked) : undefined,
  lackedByItsSource,
  misspelt,
  doubted("warning", ({ unread }) => unread && "an include could not be read"),
  definedOutOfReach,
  ({ name, voucher }) => voucher && uncheckedImport(name, voucher),
  doubted("note", (open) => firstOf(explanations, open)?.reason),
  doubted("note", (open) => !open.tagged && firstOf(untaggedExplanations, open)?.reason),
  doubted("note", (open) => !open.tagged && looseSourceOf(open)),
  doubted("warning", ({ users }) => {
    const fragments = users.map(({ fragment }) => fragment);
    return fragments.every(isIllustration) && quoteIntroduction(fragments);
  }),
  doubted("warning", (open) => namedInComment.holds(open) && namedInComment.reason),
  doubted("warning", ({ inProject }) => inProject && "another file has the rule that uses it"),
  doubted(
    "warning",
    ({ extended, claim, tagged }) =>
      extended && (claim || !tagged) && '"=/" adds to it, so it may come from another document',
  ),
  doubted("warning", ({ tagged, claim }) => !tagged && claim && mayBeInWords(claim)),
  (open) => undefinedName(open),
];

/** Each name must be defined: here, as a core rule, or by a document that is cited. */
export const undefinedRule: Check = function* (subject) {
  for (const open of unresolvedNames(subject)) {
    const { name, uses, users, grammar } = open;
    const verdict = decide(open);
    const wasUndefined = subject.earlier?.imports.resolved.has(name.toLowerCase()) ?? true;
    // The text output hides notes, but a name that this change leaves undefined should be seen.
    const isRaised = !wasUndefined && !open.tagged && open.unchecked?.kind !== "named";
    const finding = inDoubt(
      {
        ...(isRaised ? atLeastWarning(verdict) : verdict),
        rule: name,
        at: spanIn(users[0]!, uses[0]!),
      },
      unsureBlock.holds(open) && unsureBlock.reason,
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

function decide(open: UnresolvedName, row = 0): FindingWithoutPlace {
  return decisionTable[row]!(open) ?? decide(open, row + 1);
}

function doubted(
  severity: Severity,
  doubtOf: (open: UnresolvedName) => string | false | undefined,
): Row {
  return (open) => {
    const doubt = doubtOf(open);
    return doubt ? { ...undefinedName(open), severity, doubt } : undefined;
  };
}

/** An RFC with no grammar at all can only define the name in words, and the text has said so. */
function lackedByItsSource(open: UnresolvedName): FindingWithoutPlace | undefined {
  const { name, lacking, claim, tagged } = open;
  if (!lacking || (!tagged && nearMiss(name, open.grammar.rules))) return undefined;
  if (lacking.names.length === 0) return uncheckedImport(name, claim!);
  return { ...missingImport(name, lacking, open.elsewhere(), tagged), remedy: remedyFor(open) };
}

/** In a printed text, the name of an "=/" is meant to be another document's, and so may a short one be. */
function misspelt(open: UnresolvedName): FindingWithoutPlace | undefined {
  const mayBeOther = open.extended || (open.name.length <= 5 && open.claim !== undefined);
  if ((!open.tagged && mayBeOther) || open.rivals.length === 0) return undefined;
  // Among the many names of other documents, "x-name" and "y-name" are both meant.
  const offered = open.offered().filter(({ name }) => name.indexOf("-") !== 1);
  const meant = nearMiss(open.name, open.rivals) ?? nearMiss(open.name, offered, 1);
  return meant && undefinedName(open, meant);
}

function definedOutOfReach(open: UnresolvedName): FindingWithoutPlace | undefined {
  const { name, grammar, inProject } = open;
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
      message: `"${name}" is defined only in a block that was passed over`,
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

/** A citation that is only near the grammar says little, once it is known what the grammar builds on. */
function looseSourceOf({ unchecked, grammar }: UnresolvedName): string | false {
  const buildsOnRfc = () =>
    [...grammar.imports.resolved.values()].some(({ source }) => source.kind === "rfc");
  const counts = unchecked !== undefined && (unchecked.kind === "near" || !buildsOnRfc());
  return counts && `it may come from ${unchecked.citation.label}`;
}

function mayBeInWords({ kind, citation }: Claim): string | false {
  const isOfName = kind !== "general" && kind !== "leading";
  return isOfName && `${citation.label} has no such rule, but may define it in words`;
}

function undefinedName(open: UnresolvedName, meant?: SimilarName): FindingWithoutPlace {
  const { name, uses, rivals } = open;
  const core = coreRuleSynonyms.get(name.toLowerCase());
  const unused = unusedRuleLike(open.grammar, uses[0]!);
  const rfc = meant || core || unused ? undefined : open.elsewhere();
  const suggestion: SimilarName | undefined =
    meant ?? (core ? { name: core } : (unused ?? nearest(name, rivals)?.candidate));
  const whose = suggestion?.rfc ? ` of ${rfcLabel(suggestion.rfc)}` : "";
  const advice = rfc
    ? `define it, or cite ${rfcLabel(rfc)} if its rule of that name is meant`
    : suggestion
      ? `did you mean "${suggestion.name}"${whose}?`
      : "define it, or say which document it comes from";
  return {
    code: "undefined-rule",
    message: `"${name}" is not defined; ${advice}`,
    related: uses
      .slice(1, 4)
      .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
    remedy: remedyFor(open),
    fixes: [
      ...(rfc ? addRuleFixes(uses[0]!, rfc) : []),
      ...(suggestion ? renameFixes(uses, suggestion.name) : []),
      ...addRuleFixes(uses[0]!),
    ],
  };
}

function remedyFor({ document, name }: UnresolvedName): string | undefined {
  const directive = spellDirective(document, `external ${name}`);
  return directive && `if it is defined elsewhere, or in words, add: ${directive}`;
}
