// The result that every writer action returns: the revised files, or the reason why there are none.

import { diffLines } from "diff";
import type { Rule } from "../grammar/rule.js";
import type { Edit, Revision } from "../source/edit.js";
import { InputError } from "../source/error.js";
import type { RatedFinding } from "../source/finding.js";
import { throwFirstFinding } from "./results.js";

export interface WriterResult {
  /** The faults that stopped the writer. */
  readonly obstacles: readonly RatedFinding[];
  /** The document has no ABNF to work on. */
  readonly foundNothing?: boolean;
  /** What the user should know about the result. */
  readonly notices: readonly string[];
  readonly revisions: readonly Revision[];
}

export const NOTHING_FOUND: WriterResult = {
  obstacles: [],
  foundNothing: true,
  notices: [],
  revisions: [],
};

export function stoppedBy(obstacles: readonly RatedFinding[]): WriterResult {
  return { obstacles, notices: [], revisions: [] };
}

/** A notice that names some rules, or none if there are no such rules. */
export function noticeListing(words: string, rules: readonly Rule[]): string[] {
  return rules.length > 0 ? [`${words}: ${rules.map(({ name }) => name).join(", ")}`] : [];
}

/** The result as edits of whole lines, for an editor. Throws if the writer was stopped. */
export function editsOf({ obstacles, foundNothing, revisions }: WriterResult): Edit[] {
  throwFirstFinding(obstacles);
  if (foundNothing) throw new InputError("no ABNF was found, so there is nothing to collect");
  return revisions.flatMap(({ before: file, after }) => {
    const edits: Edit[] = [];
    let start = 0;
    for (const { added, removed, value } of diffLines(file.text, after.text)) {
      const end = added ? start : start + value.length;
      if (added || removed) {
        const replaced = edits.at(-1)?.end === start ? edits.pop() : undefined;
        const text = (replaced?.text ?? "") + (added ? value : "");
        edits.push({ file, start: replaced?.start ?? start, end, text });
      }
      start = end;
    }
    return edits;
  });
}
