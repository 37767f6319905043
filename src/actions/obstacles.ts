// Finds the obstacles to a writer: the findings that make it refuse to write. For example, a syntax
// error in the body is an obstacle to `appendix`, which would copy it.

import { appendix } from "../checks/appendix.js";
import { type Check, runCheckList } from "../checks/check.js";
import { conflictingDefinition } from "../checks/conflicting-definition.js";
import { invalidRange } from "../checks/invalid-range.js";
import { readingFindings } from "../checks/reading.js";
import { syntax } from "../checks/syntax.js";
import { undefinedRule } from "../checks/undefined-rule.js";
import { unknownName } from "../checks/unknown-name.js";
import { unmatchableRule } from "../checks/unmatchable-rule.js";
import type { Draft } from "../grammar/load.js";
import { type RatedFinding, withSeverity, type Writer } from "../source/finding.js";
import { isCopy } from "../writers/stops.js";

/** The checks whose findings can stop each writer. Running only these keeps the writers fast. */
const blockingChecks: Record<Writer, readonly Check[]> = {
  collect: [readingFindings, syntax, conflictingDefinition, appendix],
  appendix: [
    readingFindings,
    syntax,
    conflictingDefinition,
    invalidRange,
    unmatchableRule,
    undefinedRule,
  ],
  refresh: [readingFindings, syntax, conflictingDefinition],
  link: [readingFindings, unknownName],
  format: [readingFindings, syntax],
};

/**
 * The findings that would make a writer's result wrong. Settings and `disable` directives do not
 * turn them off, because those control what is reported, not what is safe to write.
 */
export function obstaclesTo(writer: Writer, draft: Draft): RatedFinding[] {
  return runCheckList(blockingChecks[writer], draft)
    .map(withSeverity)
    .filter(({ stops }) => stops?.includes(writer));
}

/** The obstacles to `collect`, except those in a named grammar other than `name`. */
export function obstaclesToCollecting(draft: Draft, name: string | undefined): RatedFinding[] {
  const { grammar } = draft;
  const others = grammar.fragments.filter(
    (fragment) =>
      name !== undefined && (fragment.block.name ?? name) !== name && !isCopy(grammar, fragment),
  );
  return obstaclesTo("collect", draft).filter(
    ({ at }) => !others.some(({ text }) => text.offsetOf(at.file.path, at.start) !== undefined),
  );
}

/** The findings that prevented the document from being read completely. */
export function readingErrors(draft: Draft): RatedFinding[] {
  return runCheckList([readingFindings], draft)
    .map(withSeverity)
    .filter(({ stops }) => stops);
}

/** The findings that make the meaning of a rule uncertain. */
export function errorsInMeaning(draft: Draft): RatedFinding[] {
  return runCheckList(blockingChecks.refresh, draft)
    .map(withSeverity)
    .filter(({ stops }) => stops);
}

/** The findings that do not stop `collect`, but point to text that its output leaves out. */
export function leftOutFindings(draft: Draft): RatedFinding[] {
  return runCheckList([syntax, conflictingDefinition], draft)
    .map(withSeverity)
    .filter(
      ({ code, stops }) => (code === "syntax" || code === "conflicting-definition") && !stops,
    );
}
