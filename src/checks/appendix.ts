// Compares the collected grammar (usually an appendix) with the body of the document. It must have
// every rule of the body, with the same meaning.
//
//     seal = "S" 4*HEXDIG   ; in the body
//     seal = "S" 3*HEXDIG   ; in the appendix: reported as "appendix-mismatch"

import { sameForm } from "../abnf/normal.js";
import { type Collection, type Grammar, variantFragments, ruleSpan } from "../grammar/grammar.js";
import { neededByBody, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { outsideCollected } from "../judge/collected.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import {
  reasonNotToConflict,
  isIllustrationOrVariant,
  isIllustration,
  isSetAside,
  quoteIntroduction,
} from "../judge/variants.js";
import { type Agreement, agrees, compareRestatement } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { describeDifference, printRuleTruncated } from "../language/wording.js";
import { lazy } from "../source/collections.js";
import { InputError } from "../source/error.js";
import { type Finding, type Fix, withDoubt, mayHideRules } from "../source/finding.js";
import { updateCollection } from "../writers/appendix.js";
import type { Check } from "./check.js";

export const appendix: Check = function* ({ grammar, findings, earlier, linked }) {
  // If a part of the document could not be read, a rule that seems to be missing may be there.
  const isFullyRead = !findings.some(mayHideRules);
  for (const collection of [...grammar.collections, ...linked]) {
    const { pairings, missing } = crossCheck(grammar, collection);
    const { document } = collection.fragments[0]!;
    const isSameFile = document === grammar.document;
    const [place, copyName] = isSameFile
      ? ["the appendix", "the appendix copy"]
      : [document.file.path, `the copy in ${document.file.path}`];
    const fixes = lazy(() => appendixUpdateFixes(grammar, collection, place));
    for (const { copy, original, agreement } of pairings) {
      const common = { rule: copy.name, at: ruleSpan(copy) };
      if (!original && isFullyRead && collection.trust !== "shared") {
        yield { ...common, ...appendixOnlyFinding(grammar, copy, place, isSameFile && earlier) };
      }
      if (!original || agrees(agreement)) continue;
      const subject = isSameFile
        ? `${copyName} of "${copy.name}"`
        : `the copy of "${copy.name}" in ${place}`;
      const finding = disagreementFinding(agreement, subject, copyName);
      if (!finding) continue;
      yield withDoubt(
        {
          ...common,
          ...finding,
          related: [
            { message: `the body has: ${printRuleTruncated(original)}`, at: ruleSpan(original) },
          ],
          fixes: fixes(),
          ...(linked.includes(collection) && { stops: [] }),
        },
        finding.code === "appendix-mismatch" && doubtAboutCopy(collection, original, copy),
      );
    }
    if (isFullyRead && missing.length > 0) {
      yield* missingFindings(grammar, collection, missing, place, fixes);
    }
  }
};

/**
 * Reports a rule that is only in the appendix. That may be intended, so it is normally a note. It
 * is more severe if the earlier revision had the rule in the body too, because the copy is then
 * probably a leftover.
 */
function appendixOnlyFinding(
  grammar: Grammar,
  copy: Rule,
  place: string,
  earlier: Grammar | false | undefined,
): Omit<Finding, "at"> {
  const hadCopy = earlier && earlier.collections[0]?.copies.some(({ key }) => key === copy.key);
  if (!hadCopy || !earlier.body.has(copy.key)) {
    return { code: "appendix-only", message: `"${copy.name}" is only in ${place}` };
  }
  const isNeeded = neededByBody(grammar).has(copy);
  return {
    code: "appendix-only",
    severity: isNeeded ? "warning" : "error",
    message: `"${copy.name}" was removed from the body, ${isNeeded ? "which still uses it" : "but not from the appendix"}`,
  };
}

function disagreementFinding(
  agreement: Agreement,
  subject: string,
  copyName: string,
): Omit<Finding, "at"> | undefined {
  switch (agreement.kind) {
    case "same":
      return undefined;
    case "prose":
      return { code: "prose-differs", message: `${subject} differs from the body in its prose` };
    case "undecided":
      return agreement.broken
        ? undefined
        : {
            code: "appendix-undecided",
            message: `${subject} differs from the body in form; ${agreement.why}`,
          };
    case "stub":
      return {
        code: "appendix-undecided",
        message:
          agreement.side === "right"
            ? `${subject} is only prose, and the body has a formal definition`
            : `${subject} has a formal definition, and the body has only prose`,
      };
    case "import":
    case "different":
      return {
        code: "appendix-mismatch",
        message: `${subject} differs from the body`,
        ...describeDifference(agreement, { left: "the body", right: copyName }),
        stops: ["collect"],
      };
  }
}

/** Returns a reason why a different or missing copy may not be a mistake, if there is one. */
function doubtAboutCopy({ trust }: Collection, original: Rule, copy?: Rule): string | false {
  const [first] = original.definitions;
  const tagged = first.fragment.tagged && copy?.definitions[0].fragment.tagged;
  if (trust === "other-grammar" && !tagged) return "the appendix may collect some other grammar";
  const isVariant = (other: LocatedDefinition) =>
    !sameForm(first.expression, other.expression) &&
    !isIllustration(other.fragment) &&
    (isIllustrationOrVariant(other.fragment) || !other.fragment.tagged) &&
    reasonNotToConflict({ first, other, count: 2 }) !== undefined;
  if (copy && original.restatements.some(isVariant)) {
    return "the body has variants of the rule, and the appendix may join them";
  }
  return (
    isSetAside(first.fragment) &&
    "the body's definition may be only an example, or an old or proposed form"
  );
}

/**
 * Reports the rules of the body that the collected grammar does not have. If a rule may have
 * been left out on purpose, the finding is a note. It is a warning if a copy uses that rule, except
 * when the rule is only a prose value.
 */
function* missingFindings(
  grammar: Grammar,
  collection: Collection,
  missing: readonly Rule[],
  place: string,
  fixes: () => Fix[],
): Generator<Finding> {
  const used = new Set(collection.copies.flatMap(usesOf));
  const variants = variantFragments(grammar);
  for (const rule of missing) {
    const { fragment } = rule.definitions[0];
    const doubt =
      (collection.trust === "inferred" &&
        "it restates other rules, but may not be meant to have them all") ||
      doubtAboutCopy(collection, rule) ||
      (rule.expression.kind === "prose" && "it is only prose") ||
      (outsideCollected.holds(fragment) && outsideCollected.reason);
    const finding: Finding = {
      code: "appendix-missing",
      ...(doubt && !(used.has(rule) && rule.expression.kind !== "prose") && { severity: "note" }),
      rule: rule.name,
      at: ruleSpan(rule),
      message: `"${rule.name}" is not in ${place}`,
      fixes: fixes(),
    };
    yield withDoubt(finding, doubt || (variants.has(fragment) && quoteIntroduction([fragment])));
  }
}

/** The fix is not marked as safe, because only the author knows which version is right. */
function appendixUpdateFixes(grammar: Grammar, collection: Collection, place: string): Fix[] {
  const isFaulty = (rule: Rule) =>
    rule.broken ||
    rule.restatements.some(
      (restatement) => compareRestatement(rule, restatement).kind === "different",
    );
  const isLinked = !grammar.collections.includes(collection);
  if (isLinked || [...grammar.body.values()].flat().some(isFaulty)) return [];
  try {
    return [
      {
        title: `Update ${place} from the body`,
        safe: false,
        edits: updateCollection(grammar, collection),
        updatesAppendix: true,
      },
    ];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
