import { coreNames, usualWords } from "../abnf/core.js";
import { type Grammar, nameSpan, ruleSpan, spanIn } from "../grammar/grammar.js";
import { rfcLabel } from "../grammar/published.js";
import type { Unsupplied, Use } from "../grammar/resolution.js";
import { asCandidates, nearest, nearMiss } from "../grammar/suggest.js";
import { type Claim, isFirm } from "../judge/claims.js";
import {
  explainedInProse,
  explanations,
  namedInComment,
  type Undefined,
  unsureBlock,
  untaggedDoubts,
} from "../judge/doubts.js";
import { firstOf } from "../judge/signal.js";
import { spellDirective } from "../readers/directives.js";
import { groupBy } from "../source/collections.js";
import { inDoubt, rated } from "../source/finding.js";
import { creating, renaming } from "../writers/name-fixes.js";
import { replacesCopy } from "../writers/stops.js";
import type { Check, Subject } from "./check.js";
import { isLost } from "./history.js";
import { missingImport, uncheckedImport, type Unplaced } from "./imports.js";

/** A name that no document at hand or in the index supplies. */
interface Open extends Undefined, Unsupplied {
  readonly grammar: Grammar;
  readonly uses: readonly Use[];
  readonly tagged: boolean;
  /** A part of the document could not be read. */
  readonly unread: boolean;
  /** The own and core rules that it could be a misspelling of. */
  readonly rivals: readonly Rival[];
  /** The claim that speaks for it, or for another name with its prefix. */
  readonly voucher: Claim | undefined;
}

interface Rival {
  readonly name: string;
  readonly rfc?: string;
}

/** The first row that gives a finding decides, and otherwise it is plainly undefined. docs/gate.md has the same table in words. */
const table: readonly ((open: Open) => Unplaced | undefined)[] = [
  ({ name, unchecked }) =>
    unchecked?.kind === "named" ? uncheckedImport(name, unchecked) : undefined,
  (open) => (open.unread ? undefinedName(open, "an include could not be read") : undefined),
  lackedByItsSource,
  misspelt,
  definedOutOfReach,
  ({ name, voucher }) => voucher && uncheckedImport(name, voucher),
  explained,
];

/** Looking for the nearest name takes time in step with the grammar, so it is done only so often. */
const MOST_SUGGESTIONS = 200;

/** Each name must be defined: here, as a core rule, or by a document that is cited. */
export const undefinedRule: Check = function* (subject) {
  for (const open of openNames(subject)) {
    const { name, uses, users } = open;
    const decided = table.reduce<Unplaced | undefined>(
      (found, row) => found ?? row(open),
      undefined,
    );
    const finding = inDoubt(
      {
        ...(decided ?? undefinedName(open, doubtOf(open))),
        rule: name,
        at: spanIn(users[0]!, uses[0]!),
      },
      unsureBlock.holds(open) && unsureBlock.reason,
    );
    const stops =
      rated(finding).severity === "error" && users.some((user) => replacesCopy(open.grammar, user));
    yield stops ? { ...finding, stops: ["appendix"] } : finding;
  }
};

function openNames({ grammar, findings, wants, earlier }: Subject): Open[] {
  const { document, fragments, imports, rules } = grammar;
  // A line that lacks its "=" has had its finding, and so has a rule that does not parse.
  const reported = new Set(fragments.flatMap(({ strays }) => strays).map(({ key }) => key));
  const counts = (use: Use) =>
    !use.definition.broken && wants("undefined-rule", spanIn(use.definition, use));
  const needs = [...imports.resolved.values()].flatMap((need) => {
    const { name, source, cited } = need;
    if (source.kind !== "none" || cited || isLost(need, earlier)) return [];
    const uses = reported.has(name.toLowerCase()) ? [] : need.uses.filter(counts);
    return uses.length > 0 ? { ...source, name, uses } : [];
  });
  const byDefinition = groupBy(needs, ({ uses }) => uses[0]!.definition);
  const vouched = new Map(needs.filter(isVouchedFor).map((one) => [prefixOf(one), one.unchecked]));
  if (vouched.size > 0) for (const rule of [{ name: "" }, ...rules]) vouched.delete(prefixOf(rule));
  const rivals = [...rules.filter(({ extension }) => !extension), ...asCandidates(coreNames)];

  return needs.map((need, index) => {
    const users = need.uses.map(({ definition }) => definition);
    return {
      ...need,
      grammar,
      document,
      users,
      count: needs.length,
      beside: byDefinition.get(users[0]!)!.length,
      tagged: users.some(({ fragment }) => fragment.tagged && fragment.notation === "abnf"),
      unread: findings.some(({ code }) => code === "include"),
      rivals: index < MOST_SUGGESTIONS ? rivals.filter(({ name }) => name !== users[0]!.name) : [],
      voucher: isVouchedFor(need) ? need.unchecked : vouched.get(prefixOf(need)),
    };
  });
}

/** Another document's names often share one, such as "sh-". */
function prefixOf({ name }: Rival): string {
  return name.slice(0, name.indexOf("-") + 1);
}

/** An RFC with no grammar at all can only define the name in words, and the text has said so. */
function lackedByItsSource(open: Open): Unplaced | undefined {
  const { name, lacking, claim, tagged } = open;
  if (!lacking || (!tagged && nearMiss(name, open.grammar.rules))) return undefined;
  if (lacking.names.length === 0) return uncheckedImport(name, claim!);
  return { ...missingImport(name, lacking, open.elsewhere(), tagged), remedy: remedyFor(open) };
}

/** In a printed text, the name of an "=/" is meant to be another document's, and so may a short one be. */
function misspelt(open: Open): Unplaced | undefined {
  const mayBeOther = isExtended(open) || (open.name.length <= 5 && open.claim !== undefined);
  if ((!open.tagged && mayBeOther) || open.rivals.length === 0) return undefined;
  // Among the many names of other documents, "x-name" and "y-name" are both meant.
  const offered = open.offered().filter(({ name }) => name.indexOf("-") !== 1);
  const meant = nearMiss(open.name, open.rivals) ?? nearMiss(open.name, offered, 1);
  return meant && undefinedName(open, undefined, meant);
}

function definedOutOfReach(open: Open): Unplaced | undefined {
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

/** The document has said what it means, so nothing is left to mend. */
function explained(open: Open): Unplaced | undefined {
  const doubt = firstOf(open.tagged ? explanations : [...explanations, explainedInProse], open);
  return doubt && { ...undefinedName(open, doubt.reason), severity: "note" };
}

function isVouchedFor(open: Pick<Open, "unchecked" | "uses">): boolean {
  return open.unchecked !== undefined && (isFirm(open.unchecked) || isExtended(open));
}

function isExtended({ uses }: Pick<Open, "uses">): boolean {
  return uses.some(({ start, definition }) => start === definition.start);
}

function doubtOf(open: Open): string | undefined {
  const { tagged, claim, unchecked, inProject } = open;
  if (namedInComment.holds(open)) return namedInComment.reason;
  if (inProject) return "another file has the rule that uses it, so this may be an excerpt";
  if (isExtended(open) && (claim || !tagged)) {
    return '"=/" adds to it, so it may come from another document';
  }
  if (tagged) return undefined;
  const doubt = firstOf(untaggedDoubts, open)?.reason;
  if (doubt) return doubt;
  // A citation that is only near the grammar says little, once it is known what the grammar builds on.
  const buildsOnRfc = () =>
    [...open.grammar.imports.resolved.values()].some(({ source }) => source.kind === "rfc");
  if (unchecked && (unchecked.kind === "near" || !buildsOnRfc())) {
    return `it may come from ${unchecked.citation.label}`;
  }
  if (!claim || claim.kind === "general" || claim.kind === "leading") return undefined;
  return `${claim.citation.label} has no such rule, but may define it in words`;
}

function undefinedName(open: Open, doubt?: string, meant?: Rival): Unplaced {
  const { name, uses, rivals } = open;
  const core = usualWords.get(name.toLowerCase());
  const rfc = meant || core ? undefined : open.elsewhere();
  const suggestion: Rival | undefined =
    meant ?? (core ? { name: core } : nearest(name, rivals)?.candidate);
  const whose = suggestion?.rfc ? ` of ${rfcLabel(suggestion.rfc)}` : "";
  const advice = rfc
    ? `${rfcLabel(rfc)} defines this; cite it`
    : suggestion
      ? `did you mean "${suggestion.name}"${whose}?`
      : "define it, or say which document it comes from";
  const finding: Unplaced = {
    code: "undefined-rule",
    message: `"${name}" is not defined; ${advice}`,
    related: uses
      .slice(1, 4)
      .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
    remedy: remedyFor(open),
    fixes: [
      ...(rfc ? creating(uses[0]!, rfc) : []),
      ...(suggestion ? renaming(uses, suggestion.name) : []),
      ...creating(uses[0]!),
    ],
  };
  return inDoubt(finding, doubt);
}

function remedyFor({ document, name }: Open): string | undefined {
  const directive = spellDirective(document, `external ${name}`);
  return directive && `if it is defined elsewhere, or in words, add: ${directive}`;
}
