import { commentOn, commentedLinesOf } from "../abnf/remarks.js";
import { proseValuesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { sentenceBefore } from "../judge/context.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { citationsIn, isOfNotation } from "../readers/citations.js";
import { sectionNumbers } from "../readers/sections.js";
import { lazy } from "../source/collections.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

/** A comment cannot hold a cross-reference, so its section numbers stay behind when sections move. */
export const staleSection: Check = function* ({ grammar }) {
  const { document } = grammar;
  const numbers = lazy(() => new Set(sectionNumbers(document.sections).values()));
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    for (const { text, comments } of commentedLinesOf(definition)) {
      const [words, ...cited] = [...text.matchAll(CITED)].at(-1) ?? [];
      if (!words || definition.fragment.document !== document || numbers().size < 3) continue;
      const rest = text.slice(text.indexOf(words) + words.length);
      const isOwn = phrases.ofThisDocument.pattern.test(rest) || !mayCiteAnother(definition);
      const number = cited.find((one) => one && !numbers().has(one));
      const comment = number && comments.find((one) => one.text.includes(number));
      if (!isOwn || !comment) continue;
      const start = comment.start + comment.text.indexOf(number);
      yield {
        code: "stale-section",
        rule: definition.name,
        at: spanIn(definition, { start, end: start + number.length }),
        message: `this document has no section ${number}; correct the number, or say which document is meant`,
      };
    }
  }
};

const CITED = /\bSections? (\d+(?:\.\d+)+)(?: and (\d+(?:\.\d+)+))?/gi;

/** It names a document, says "of" after the number, or stands for a rule that is defined elsewhere. */
function mayCiteAnother(definition: LocatedDefinition): boolean {
  const { fragment } = definition;
  return (
    /\[|RFC|[A-Z]{3},? +\(?[Ss]ection|\d,? (of|in) /.test(commentOn(definition)) ||
    proseValuesOf(definition.expression).length > 0 ||
    !citationsIn(sentenceBefore(fragment), fragment.document).every(isOfNotation)
  );
}
