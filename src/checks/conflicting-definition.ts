import { nameSpan, ruleSpan } from "../grammar/grammar.js";
import { isIllustration } from "../grammar/illustration.js";
import { compareRestatement } from "../language/copies.js";
import { type Check, inDoubt } from "./check.js";
import { differenceOf, oneLine } from "./wording.js";

/** A rule may be defined again, but only with the same meaning. */
export const conflictingDefinition: Check = function* ({ grammar }) {
  for (const rule of new Set([
    ...grammar.rules,
    ...grammar.collections.flatMap(({ copies }) => copies),
  ])) {
    const first = rule.definitions[0]!;
    for (const again of rule.restatements) {
      const agreement = compareRestatement(rule, again);
      if (!agreement || agreement.kind === "same") continue;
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
      if (agreement.kind === "prose") {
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
      const shown =
        first.fragment !== again.fragment &&
        [first, again].some(({ fragment }) => isIllustration(fragment));
      const doubt =
        agreement.kind === "undecided"
          ? "they differ in form, but no string was found that tells them apart"
          : shown && "one may be only an example, or an old or proposed form";
      yield inDoubt(
        {
          ...about,
          code: "conflicting-definition",
          message,
          ...differenceOf(agreement, { left: "the first", right: "this one" }),
        },
        doubt,
      );
    }
  }
};
