import { appendix } from "./appendix.js";
import { caseMismatch } from "./case-mismatch.js";
import { chanceImport } from "./chance-import.js";
import type { Check } from "./check.js";
import { commentMismatch } from "./comment-mismatch.js";
import { conflictingDefinition } from "./conflicting-definition.js";
import { coreRedefined } from "./core-redefined.js";
import { directives } from "./directives.js";
import { emptyLoop } from "./empty-loop.js";
import { exampleMismatch } from "./example-mismatch.js";
import { importedRules } from "./imported-rules.js";
import { invalidRange } from "./invalid-range.js";
import { leftRecursion } from "./left-recursion.js";
import { lineTooLong } from "./line-too-long.js";
import { noRules } from "./no-rules.js";
import { olderNotation } from "./older-notation.js";
import { passedOver } from "./passed-over.js";
import { precedence } from "./precedence.js";
import { reading } from "./reading.js";
import { syntax } from "./syntax.js";
import { undefinedRule } from "./undefined-rule.js";
import { unknownName } from "./unknown-name.js";
import { unmatchableRule } from "./unmatchable-rule.js";
import { unusedRule } from "./unused-rule.js";

export const checks: readonly Check[] = [
  reading,
  syntax,
  conflictingDefinition,
  directives,
  noRules,
  passedOver,
  olderNotation,
  undefinedRule,
  chanceImport,
  importedRules,
  appendix,
  invalidRange,
  unmatchableRule,
  unknownName,
  exampleMismatch,
  coreRedefined,
  lineTooLong,
  unusedRule,
  precedence,
  commentMismatch,
  emptyLoop,
  caseMismatch,
  leftRecursion,
];
