import { allRules, type Fragment, nameSpan, ruleSpan } from "../grammar/grammar.js";
import { isIllustration } from "../grammar/illustration.js";
import { agrees, compareRestatement, conflicts } from "../language/agreement.js";
import { differenceOf, oneLine } from "../language/wording.js";
import { ancestry } from "../readers/document.js";
import { inDoubt } from "../source/finding.js";
import { spreaders } from "../writers/stops.js";
import type { Check } from "./check.js";

/** A rule may be defined again, but only with the same meaning. */
export const conflictingDefinition: Check = function* ({ grammar }) {
  for (const rule of allRules(grammar)) {
    const first = rule.definitions[0]!;
    for (const again of rule.restatements) {
      const agreement = compareRestatement(rule, again);
      if (agrees(agreement) || (agreement.kind === "undecided" && agreement.broken)) continue;
      const about = {
        rule: again.name,
        at: nameSpan(again),
        related: [
          {
            message: `the first has: ${oneLine({ ...rule, expression: first.expression })}`,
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
      const doubt =
        agreement.kind === "undecided" ? agreement.why : doubtOf(first.fragment, again.fragment);
      yield inDoubt(
        {
          ...about,
          code: "conflicting-definition",
          message,
          ...differenceOf(agreement, { left: "the first", right: "this one" }),
          ...(agreement.kind !== "undecided" && {
            stops: spreaders(grammar, again.fragment, again.key),
          }),
        },
        doubt,
      );
    }
  }
};

function doubtOf(one: Fragment, other: Fragment): string | false {
  if (one === other) return false;
  if (isIllustration(one) || isIllustration(other)) {
    return "one may be only an example, or an old or proposed form";
  }
  // Blocks without a tag have no names either, so their chapters are all that can tell grammars apart.
  const chapterOf = ({ block }: Fragment) => ancestry(block.section).at(-1);
  return (
    !one.tagged &&
    !other.tagged &&
    chapterOf(one) !== chapterOf(other) &&
    "they are in different chapters, and may belong to different grammars"
  );
}
