// Reports a rule that is defined again with a different meaning. Repeating a definition with the
// same meaning is allowed.
//
//     lane = 1*DIGIT
//     lane = 2DIGIT

import { sameForm } from "../abnf/normal.js";
import { allRules, type Grammar, nameSpan, ruleSpan } from "../grammar/grammar.js";
import { inOneListing, topSectionOf } from "../judge/context.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { Reason } from "../source/signal.js";
import {
  reasonNotToConflict,
  looksLikeOutdatedCopy,
  type RivalDefinitions,
  hasNoExplicitLabel,
  quoteIntroduction,
} from "../judge/variants.js";
import { agrees, compareRestatement, mayConflict } from "../language/agreement.js";
import { describeDifference, printRuleTruncated } from "../language/wording.js";
import { formatDirective } from "../readers/directives.js";
import { cached, groupBy, lazy } from "../source/collections.js";
import { withDoubt } from "../source/finding.js";
import { writersStoppedBy } from "../writers/stops.js";
import type { Check } from "./check.js";

export const conflictingDefinition: Check = function* ({ grammar }) {
  const countSharedRules = lazy(() => sharedRuleCounter(grammar));
  for (const rule of allRules(grammar)) {
    if (rule.restatements.length === 0) continue;
    const first = rule.definitions[0];
    const copiesOfFirstByFragment = groupBy(
      rule.restatements.filter(({ expression }) => sameForm(expression, first.expression)),
      ({ fragment }) => fragment,
    );
    const acceptedVariants: { form: LocatedDefinition["expression"]; reason: Reason }[] = [];
    for (const restatement of rule.restatements) {
      const agreement = compareRestatement(rule, restatement);
      if (agrees(agreement) || (agreement.kind === "undecided" && agreement.broken)) continue;
      const firstLabel =
        first.fragment.block.at <= restatement.fragment.block.at ? "the first" : "the later one";
      const common = {
        rule: restatement.name,
        at: nameSpan(restatement),
        related: [
          {
            message: `${firstLabel} has: ${printRuleTruncated({ ...rule, expression: first.expression })}`,
            at: ruleSpan(rule),
          },
        ],
      };
      if (!mayConflict(agreement)) {
        yield {
          ...common,
          code: "prose-differs",
          message: `the two definitions of "${restatement.name}" differ in their prose`,
        };
        continue;
      }
      const caseNote =
        restatement.name === rule.name
          ? ""
          : `, since names ignore case and the first is "${rule.name}"`;
      const message = `"${restatement.name}" is defined again, differently${caseNote}; make them agree, or add alternatives with "=/"`;
      // If this block also repeats the first definition, compare with that repetition, because it
      // is closer and so gives better evidence.
      const [copyInSameBlock] = copiesOfFirstByFragment.get(restatement.fragment) ?? [];
      const rivals = {
        first: copyInSameBlock ?? first,
        other: restatement,
        count: rule.restatements.length + 1,
        shared: countSharedRules()(first, restatement),
      };
      // If an earlier definition of the same form had a reason not to conflict, that reason applies
      // here too. For example, a summary section may list all the variants again.
      const ownReason = reasonNotToConflict(rivals);
      if (ownReason) acceptedVariants.push({ form: restatement.expression, reason: ownReason });
      const variantReason =
        ownReason ??
        acceptedVariants.find(({ form }) => sameForm(form, restatement.expression))?.reason;
      const isVariantWithoutLabel = ownReason !== undefined && hasNoExplicitLabel(rivals);
      const doubt = isVariantWithoutLabel
        ? quoteIntroduction([restatement.fragment, rivals.first.fragment])
        : variantReason?.reason;
      const directive = formatDirective(restatement.fragment.document, "ignore");
      yield withDoubt(
        {
          ...common,
          code: "conflicting-definition",
          message: variantReason
            ? `"${restatement.name}" has another form here, which is left out of the collected grammar`
            : message,
          ...describeDifference(agreement, { left: firstLabel, right: "this one" }),
          ...(!variantReason &&
            agreement.kind !== "undecided" && {
              stops: writersStoppedBy(grammar, restatement.fragment, restatement.key),
            }),
          ...(variantReason && !isVariantWithoutLabel
            ? { severity: "note" }
            : {
                remedy:
                  directive &&
                  `if this is not part of the grammar, put above its block: ${directive}`,
              }),
        },
        doubt ?? (agreement.kind === "undecided" ? agreement.why : doubtAboutConflict(rivals)),
      );
    }
  }
};

/**
 * For each pair of top-level sections, counts the rules that both define, in the same form and in
 * different forms. Returns a function that looks up the counts for two definitions.
 */
function sharedRuleCounter({
  rules,
}: Grammar): (one: LocatedDefinition, other: LocatedDefinition) => RivalDefinitions["shared"] {
  const keyOf = (...pair: LocatedDefinition[]) =>
    pair
      .map((one) => topSectionOf(one)?.at ?? -1)
      .sort()
      .join();
  const counts = new Map<string, { alike: number; unlike: number }>();
  const countOf = (one: LocatedDefinition, other: LocatedDefinition) =>
    cached(counts, keyOf(one, other), () => ({ alike: 0, unlike: 0 }));
  for (const {
    definitions: [first],
    restatements,
  } of rules) {
    for (const restatement of restatements) {
      countOf(first, restatement)[
        sameForm(first.expression, restatement.expression) ? "alike" : "unlike"
      ]++;
    }
  }
  return countOf;
}

/** Returns a reason why two different definitions may not be a mistake, if there is one. */
function doubtAboutConflict(rivals: RivalDefinitions): string | false {
  const [one, other] = [rivals.first.fragment, rivals.other.fragment];
  if (one.block.conditional || other.block.conditional) {
    return "one is published only under a condition, which is not evaluated";
  }
  if (other.notation === "older" && rivals.first.name !== rivals.other.name) {
    return "in the older notation, names that differ in letter case may be different rules";
  }
  if (inOneListing(one, other) || looksLikeOutdatedCopy.holds(rivals)) {
    return !(one.isCertain && other.isCertain) && "this may not be meant as ABNF";
  }
  if (one.notation === "older" && other.notation === "older" && one.tagged) {
    return "grammars in the older notation often redefine a name";
  }
  return (
    !(one.tagged && other.tagged) &&
    "the blocks are not tagged, and may belong to different grammars"
  );
}
