import { appendix } from "../checks/appendix.js";
import { type Check, findingsOf } from "../checks/check.js";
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

/** The checks whose findings can stop a writer. Asking only these keeps the writers quick. */
const guards: Record<Writer, readonly Check[]> = {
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
 * The findings that would make a writer's result wrong. Settings and `disable` do not lift them:
 * they say what to report, not what is safe to write.
 */
export function obstaclesTo(writer: Writer, draft: Draft): RatedFinding[] {
  return findingsOf(guards[writer], draft)
    .map(withSeverity)
    .filter(({ stops }) => stops?.includes(writer));
}

/** Of `collect`'s obstacles, those that are not in some other named grammar. */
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

/** What kept the document from being read in full. */
export function readingErrors(draft: Draft): RatedFinding[] {
  return findingsOf([readingFindings], draft)
    .map(withSeverity)
    .filter(({ stops }) => stops);
}

/** All that leaves the meaning of a rule in doubt. */
export function errorsInMeaning(draft: Draft): RatedFinding[] {
  return findingsOf(guards.refresh, draft)
    .map(withSeverity)
    .filter(({ stops }) => stops);
}

/** No obstacles, but what a collected grammar will not have. */
export function leftOutFindings(draft: Draft): RatedFinding[] {
  return findingsOf([syntax, conflictingDefinition], draft)
    .map(withSeverity)
    .filter(
      ({ code, stops }) => (code === "syntax" || code === "conflicting-definition") && !stops,
    );
}
