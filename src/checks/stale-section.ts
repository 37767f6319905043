// Reports a comment that cites a section which the document does not have. An ABNF comment cannot
// contain a cross-reference, so its section numbers are not updated when sections move.
//
//     size = 1*DIGIT   ; see Section 2.1

import { commentOn, commentedLinesOf } from "../abnf/remarks.js";
import { proseValuesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { sentenceBefore } from "../judge/context.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { citationsIn, citesAbnfOrKeywords } from "../readers/citations.js";
import { sectionNumbers } from "../readers/sections.js";
import { lazy } from "../source/collections.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

export const staleSection: Check = function* ({ grammar }) {
  const { document } = grammar;
  const numbers = lazy(() => new Set(sectionNumbers(document.sections()).values()));
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    for (const { text, comments } of commentedLinesOf(definition)) {
      const citation = [...text.matchAll(phrases.citesSubsections.pattern)].at(-1);
      if (!citation || definition.fragment.document !== document || numbers().size < 3) continue;
      const [words] = citation;
      const { first, second } = citation.groups ?? {};
      const rest = text.slice(citation.index + words.length);
      const isOwn = phrases.ofThisDocument.pattern.test(rest) || !mayCiteAnother(definition);
      const number = [first, second].find((one) => one && !numbers().has(one));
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

/**
 * Whether the section number may belong to another document: the comment hints at one, the rule has
 * a prose value and so is defined elsewhere, or the sentence before the block cites a document for
 * something other than the notation.
 */
function mayCiteAnother(definition: LocatedDefinition): boolean {
  const { fragment } = definition;
  return (
    phrases.mayCiteOtherDocument.pattern.test(commentOn(definition)) ||
    proseValuesOf(definition.expression).length > 0 ||
    !citationsIn(sentenceBefore(fragment), fragment.document).every(citesAbnfOrKeywords)
  );
}
