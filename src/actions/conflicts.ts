// Resolves git merge conflicts in the collected grammar. For example, if two branches each add a
// rule at the same place in the appendix, the markers are removed and both rules are kept.

import { allFragments } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { type Edit, applyEdits, type Revision } from "../source/edit.js";
import { InputError } from "../source/error.js";

/**
 * A merge conflict. The groups capture everything except the two sides:
 *
 *     <<<<<<< HEAD     opening
 *     a = "ours"
 *     ||||||| base     divider (git does not always show the common ancestor)
 *     a = "ancestor"   divider
 *     =======          divider
 *     a = "theirs"
 *     >>>>>>> topic    closing
 */
const CONFLICT =
  /^(?<opening><{7} .*\n)[^]*?^(?<divider>(?:\|{7}.*\n[^]*?)?^={7}\n)[^]*?^(?<closing>>{7} .*\n?)/dgm;

/**
 * Removes git's conflict markers from the collected grammar, and keeps both sides for the appendix
 * writer to choose from. Throws for a conflict anywhere else, which the author must resolve.
 */
export async function withoutConflicts(
  draft: Draft,
): Promise<{ draft: Draft; revisions: Revision[] }> {
  const { grammar } = draft;
  const texts = [grammar.document.source, ...allFragments(grammar).map(({ text }) => text)];
  const files = new Set(texts.flatMap(({ segments }) => segments.map(({ file }) => file)));
  const edits = [...files].flatMap((file) =>
    [...file.text.matchAll(CONFLICT)].flatMap(({ indices }) =>
      Object.values(indices!.groups!).map((range): Edit => ({ ...file.span(...range), text: "" })),
    ),
  );
  if (edits.length === 0) return { draft, revisions: [] };
  const revisions = applyEdits(edits);
  const result = await draft.reread(revisions.map(({ after }) => after));
  const copies = result.grammar.collections.flatMap(({ fragments }) => fragments);
  for (const edit of edits) {
    const above = edits.filter(({ file, start }) => file === edit.file && start < edit.start);
    const offset = above.reduce((at, { start, end }) => at - (end - start), edit.start);
    if (!copies.some(({ text }) => text.offsetOf(edit.file.path, offset) !== undefined)) {
      const advice =
        "resolve it first; conflicts that are only in the appendix are resolved automatically";
      throw new InputError(`this is a merge conflict outside the appendix; ${advice}`, edit);
    }
  }
  return { draft: result, revisions };
}
