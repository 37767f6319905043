import { sameForm } from "../abnf/normal.js";
import { allRules, type Grammar, nameSpan, ruleSpan } from "../grammar/grammar.js";
import { inOneListing, topSectionOf } from "../judge/context.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import type { Reason } from "../source/signal.js";
import {
  reasonNotToConflict,
  drift,
  type RivalDefinitions,
  isApartOnlyInWords,
  quoteIntroduction,
} from "../judge/variants.js";
import { agrees, compareRestatement, conflicts } from "../language/agreement.js";
import { differenceOf, printedRule } from "../language/wording.js";
import { spellDirective } from "../readers/directives.js";
import { cached, groupBy, lazy } from "../source/collections.js";
import { inDoubt } from "../source/finding.js";
import { writersStoppedBy } from "../writers/stops.js";
import type { Check } from "./check.js";

/** A rule may be defined again, but only with the same meaning. */
export const conflictingDefinition: Check = function* ({ grammar }) {
  const shared = lazy(() => sharedRules(grammar));
  for (const rule of allRules(grammar)) {
    const first = rule.definitions[0];
    const repeats = groupBy(
      rule.restatements.filter(({ expression }) => sameForm(expression, first.expression)),
      ({ fragment }) => fragment,
    );
    const apartForms: { form: LocatedDefinition["expression"]; reason: Reason }[] = [];
    for (const again of rule.restatements) {
      const agreement = compareRestatement(rule, again);
      if (agrees(agreement) || (agreement.kind === "undecided" && agreement.broken)) continue;
      const earlier =
        first.fragment.block.at <= again.fragment.block.at ? "the first" : "the later one";
      const about = {
        rule: again.name,
        at: nameSpan(again),
        related: [
          {
            message: `${earlier} has: ${printedRule({ ...rule, expression: first.expression })}`,
            at: ruleSpan(rule),
          },
        ],
      };
      if (!conflicts(agreement)) {
        yield {
          ...about,
          code: "prose-differs",
          message: `the two definitions of "${again.name}" differ in their prose`,
        };
        continue;
      }
      const spelling =
        again.name === rule.name ? "" : `, since names ignore case and the first is "${rule.name}"`;
      const message = `"${again.name}" is defined again, differently${spelling}; make them agree, or add alternatives with "=/"`;
      // What counts may be said beside this one too, which is then the closer evidence.
      const [beside] = repeats.get(again.fragment) ?? [];
      const rivals = {
        first: beside ?? first,
        other: again,
        count: rule.restatements.length + 1,
        shared: shared()(first, again),
      };
      // A variant may be given again, as where all of them are gathered.
      const introduced = reasonNotToConflict(rivals);
      if (introduced) apartForms.push({ form: again.expression, reason: introduced });
      const apart =
        introduced ?? apartForms.find(({ form }) => sameForm(form, again.expression))?.reason;
      const isOnlyInWords = introduced !== undefined && isApartOnlyInWords(rivals);
      const doubt = isOnlyInWords
        ? quoteIntroduction([again.fragment, rivals.first.fragment])
        : apart?.reason;
      const directive = spellDirective(grammar.document, "ignore");
      yield inDoubt(
        {
          ...about,
          code: "conflicting-definition",
          message: apart
            ? `"${again.name}" has another form here, which is left out of the collected grammar`
            : message,
          ...differenceOf(agreement, { left: earlier, right: "this one" }),
          ...(!apart &&
            agreement.kind !== "undecided" && {
              stops: writersStoppedBy(grammar, again.fragment, again.key),
            }),
          ...(apart && !isOnlyInWords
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

/** Counts the rules that two top sections both define. */
function sharedRules({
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
    for (const again of restatements) {
      countOf(first, again)[sameForm(first.expression, again.expression) ? "alike" : "unlike"]++;
    }
  }
  return countOf;
}

function doubtAboutConflict(rivals: RivalDefinitions): string | false {
  const [one, other] = [rivals.first.fragment, rivals.other.fragment];
  if (one.block.conditional || other.block.conditional) {
    return "one is published only under a condition, which is not evaluated";
  }
  if (other.notation === "older" && rivals.first.name !== rivals.other.name) {
    return "in the older notation, letter case may tell names apart";
  }
  if (inOneListing(one, other) || drift.holds(rivals)) {
    return !(one.sure && other.sure) && "this may not be meant as ABNF";
  }
  if (one.notation === "older" && other.notation === "older" && one.tagged) {
    return "grammars in the older notation often fill a name in anew";
  }
  return (
    !(one.tagged && other.tagged) &&
    "the blocks are not tagged, and may belong to different grammars"
  );
}
