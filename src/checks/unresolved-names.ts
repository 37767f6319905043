// Collects the names that have no known source, with the evidence that the decision table in
// undefined-rule.ts needs. This file is not a check itself. For `pallet = 1*crtae`, it gives
// "crtae" with its uses, the rules that it may be a typo for, and what the prose says about its
// source.

import { coreNames } from "../abnf/core.js";
import { type Grammar, spanIn } from "../grammar/grammar.js";
import type { UnknownSource, Use } from "../grammar/resolution.js";
import { asCandidates } from "../grammar/suggest.js";
import { type Claim, isFirm } from "../judge/claims.js";
import type { UndefinedName } from "../judge/doubts.js";
import { groupBy } from "../source/collections.js";
import { mayHideRules } from "../source/finding.js";
import type { CheckContext } from "./check.js";
import { wasDefinedEarlier } from "./history.js";
import { isMeantAsRules } from "./syntax.js";

export interface UnresolvedName extends UndefinedName, UnknownSource {
  readonly grammar: Grammar;
  readonly uses: readonly Use[];
  readonly tagged: boolean;
  /** The document adds to it with "=/". */
  readonly extended: boolean;
  /** A part of the document could not be read. */
  readonly unread: boolean;
  /** The core rules and the rules of this document, for which the name could be a typo. */
  readonly typoCandidates: readonly SimilarName[];
  /**
   * A statement that this name, or another with the same prefix, comes from a document that could
   * not be checked.
   */
  readonly supportingClaim: Claim | undefined;
}

export interface SimilarName {
  readonly name: string;
  readonly rfc?: string;
}

/** Each search for a similar name scans all rules, so only this many names get a search. */
const MAX_NAMES_WITH_SUGGESTIONS = 200;

export function unresolvedNames({
  grammar,
  findings,
  wants,
  earlier,
}: CheckContext): UnresolvedName[] {
  const { document, fragments, imports, rules } = grammar;
  // A line whose "=" is missing is already reported, and so is a rule that does not parse.
  const strays = fragments.filter(isMeantAsRules).flatMap((fragment) => fragment.strays);
  const reported = new Set(strays.map(({ key }) => key));
  const isReportable = (use: Use) =>
    !use.definition.broken && wants("undefined-rule", spanIn(use.definition, use));
  const needs = [...imports.resolved.values()].flatMap((need) => {
    const { name, source, cited } = need;
    if (source.kind !== "none" || cited || wasDefinedEarlier(need, earlier)) return [];
    const uses = reported.has(name.toLowerCase()) ? [] : need.uses.filter(isReportable);
    const extended = uses.some(({ start, definition }) => start === definition.start);
    const { unchecked } = source;
    const supportingClaim = unchecked && (isFirm(unchecked) || extended) ? unchecked : undefined;
    return uses.length > 0 ? { ...source, name, uses, extended, supportingClaim } : [];
  });
  const byDefinition = groupBy(needs, ({ uses }) => uses[0]!.definition);
  const byPrefix = new Map(
    needs.flatMap((one) => (one.supportingClaim ? [[namePrefixOf(one), one.supportingClaim]] : [])),
  );
  // A prefix is no evidence if it is empty, or if the rules of this document have it too.
  for (const rule of [{ name: "" }, ...rules]) byPrefix.delete(namePrefixOf(rule));
  const typoCandidates = [
    ...rules.filter(({ extension }) => !extension),
    ...asCandidates(coreNames),
  ];
  const unread = findings.some(mayHideRules);

  return needs.map((need, index) => {
    const users = need.uses.map(({ definition }) => definition);
    return {
      ...need,
      grammar,
      document,
      users,
      unread,
      count: needs.length,
      countInSameRule: byDefinition.get(users[0]!)!.length,
      tagged: users.some(({ fragment }) => fragment.tagged && fragment.notation === "abnf"),
      typoCandidates:
        index < MAX_NAMES_WITH_SUGGESTIONS
          ? typoCandidates.filter(({ name }) => name !== users[0]!.name)
          : [],
      supportingClaim: need.supportingClaim ?? byPrefix.get(namePrefixOf(need)),
    };
  });
}

/** The first word of a name, such as "sh-". The names of one document often share it. */
function namePrefixOf({ name }: SimilarName): string {
  return name.slice(0, name.indexOf("-") + 1);
}
