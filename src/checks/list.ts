import type { Grammar } from "../grammar/grammar.js";
import { abnfReference } from "./abnf-reference.js";
import { ambiguous } from "./ambiguous.js";
import { appendix } from "./appendix.js";
import { backslashInString } from "./backslash-in-string.js";
import { caseInsensitive } from "./case-insensitive.js";
import { caseMismatch } from "./case-mismatch.js";
import type { Check } from "./check.js";
import { commentMismatch } from "./comment-mismatch.js";
import { conflictingDefinition } from "./conflicting-definition.js";
import { coreRedefined } from "./core-redefined.js";
import { directives } from "./directives.js";
import { emptyLoop } from "./empty-loop.js";
import { exampleMismatch } from "./example-mismatch.js";
import { exceptedCharacters } from "./exceptions.js";
import { firstMatch } from "./first-match.js";
import { lostGrammar, lostRule, removedRule } from "./history.js";
import { importMismatch } from "./import-mismatch.js";
import { importedRules } from "./imported-rules.js";
import { inferredExamples } from "./inferred-examples.js";
import { invalidRange } from "./invalid-range.js";
import { leftRecursion } from "./left-recursion.js";
import { lineEnds } from "./line-end.js";
import { lineTooLong } from "./line-too-long.js";
import { missingSlash } from "./missing-slash.js";
import { noRules } from "./no-rules.js";
import { olderNotation } from "./older-notation.js";
import { passedOver } from "./passed-over.js";
import { precedence } from "./precedence.js";
import { quotedName } from "./quoted-name.js";
import { readingFindings } from "./reading.js";
import { redundantAlternative } from "./redundant-alternative.js";
import { staleSection } from "./stale-section.js";
import { syntax } from "./syntax.js";
import { undefinedRule } from "./undefined-rule.js";
import { unknownName } from "./unknown-name.js";
import { unlistedRule } from "./unlisted-rule.js";
import { unmatchableRule } from "./unmatchable-rule.js";
import { unreadAbnf } from "./unread-abnf.js";
import { unusedRule } from "./unused-rule.js";
import { unusedTwin } from "./unused-twin.js";

/** The checks to run on a document. Most files in a folder have no ABNF, and need only a few. */
export function checksFor({ fragments, collections }: Grammar): readonly Check[] {
  return fragments.length > 0 || collections.length > 0 ? allChecks : checksWithoutAbnf;
}

/** A new check that can report a document with no ABNF also belongs in `checksWithoutAbnf`. */
const allChecks: readonly Check[] = [
  readingFindings,
  syntax,
  conflictingDefinition,
  directives,
  noRules,
  passedOver,
  unreadAbnf,
  olderNotation,
  undefinedRule,
  lostRule,
  lostGrammar,
  removedRule,
  importedRules,
  importMismatch,
  appendix,
  invalidRange,
  unmatchableRule,
  unknownName,
  exampleMismatch,
  inferredExamples,
  coreRedefined,
  lineTooLong,
  unusedRule,
  precedence,
  commentMismatch,
  exceptedCharacters,
  quotedName,
  redundantAlternative,
  caseInsensitive,
  backslashInString,
  missingSlash,
  unlistedRule,
  unusedTwin,
  lineEnds,
  staleSection,
  abnfReference,
  emptyLoop,
  caseMismatch,
  leftRecursion,
  ambiguous,
  firstMatch,
];

/** Those of `allChecks` that can find something in a document from which no ABNF was read. */
const checksWithoutAbnf: readonly Check[] = [
  readingFindings,
  directives,
  passedOver,
  unreadAbnf,
  olderNotation,
  lostGrammar,
  removedRule,
  unknownName,
  exampleMismatch,
];
