// The names that nothing supplies, each with the evidence that the table of undefined-rule.ts weighs.

import { coreNames } from "../abnf/core.js";
import { type Grammar, spanIn } from "../grammar/grammar.js";
import type { UnknownSource, Use } from "../grammar/resolution.js";
import { asCandidates } from "../grammar/suggest.js";
import { type Claim, isFirm } from "../judge/claims.js";
import type { UndefinedName } from "../judge/doubts.js";
import { groupBy } from "../source/collections.js";
import { mayHideRules } from "../source/finding.js";
import type { CheckContext } from "./check.js";
import { isLost } from "./history.js";

export interface UnresolvedName extends UndefinedName, UnknownSource {
  readonly grammar: Grammar;
  readonly uses: readonly Use[];
  readonly tagged: boolean;
  /** The document adds to it with "=/". */
  readonly extended: boolean;
  /** A part of the document could not be read. */
  readonly unread: boolean;
  /** The own and core rules that it could be a misspelling of. */
  readonly rivals: readonly SimilarName[];
  /** The claim that speaks for it, or for another name with its prefix. */
  readonly voucher: Claim | undefined;
}

export interface SimilarName {
  readonly name: string;
  readonly rfc?: string;
}

/** Looking for the nearest name takes time in step with the grammar, so it is done only so often. */
const MOST_SUGGESTIONS = 200;

export function unresolvedNames({
  grammar,
  findings,
  wants,
  earlier,
}: CheckContext): UnresolvedName[] {
  const { document, fragments, imports, rules } = grammar;
  // A line that lacks its "=" has had its finding, and so has a rule that does not parse.
  const reported = new Set(fragments.flatMap(({ strays }) => strays).map(({ key }) => key));
  const counts = (use: Use) =>
    !use.definition.broken && wants("undefined-rule", spanIn(use.definition, use));
  const needs = [...imports.resolved.values()].flatMap((need) => {
    const { name, source, cited } = need;
    if (source.kind !== "none" || cited || isLost(need, earlier)) return [];
    const uses = reported.has(name.toLowerCase()) ? [] : need.uses.filter(counts);
    const extended = uses.some(({ start, definition }) => start === definition.start);
    const { unchecked } = source;
    const voucher = unchecked && (isFirm(unchecked) || extended) ? unchecked : undefined;
    return uses.length > 0 ? { ...source, name, uses, extended, voucher } : [];
  });
  const byDefinition = groupBy(needs, ({ uses }) => uses[0]!.definition);
  const byPrefix = new Map(
    needs.flatMap((one) => (one.voucher ? [[namePrefixOf(one), one.voucher]] : [])),
  );
  for (const rule of [{ name: "" }, ...rules]) byPrefix.delete(namePrefixOf(rule));
  const rivals = [...rules.filter(({ extension }) => !extension), ...asCandidates(coreNames)];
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
      beside: byDefinition.get(users[0]!)!.length,
      tagged: users.some(({ fragment }) => fragment.tagged && fragment.notation === "abnf"),
      rivals: index < MOST_SUGGESTIONS ? rivals.filter(({ name }) => name !== users[0]!.name) : [],
      voucher: need.voucher ?? byPrefix.get(namePrefixOf(need)),
    };
  });
}

/** Another document's names often share one, such as "sh-". */
function namePrefixOf({ name }: SimilarName): string {
  return name.slice(0, name.indexOf("-") + 1);
}
