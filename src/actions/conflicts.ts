import { allFragments } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import { type Edit, revise, type Revision } from "../source/edit.js";
import { InputError } from "../source/error.js";

/** Git's marks around two sides, and the common ancestor that it may show between them. */
const CONFLICT = /^(<{7} .*\n)([^]*?)^((?:\|{7}.*\n[^]*?)?^={7}\n)([^]*?)^(>{7} .*\n?)/dgm;

/**
 * Takes git's conflict markers out of the collected grammar, and keeps both sides for the appendix
 * writer to choose from. A conflict anywhere else is the author's to settle.
 */
export async function withoutConflicts(
  draft: Draft,
): Promise<{ draft: Draft; revisions: Revision[] }> {
  const { grammar } = draft;
  const texts = [grammar.document.source, ...allFragments(grammar).map(({ text }) => text)];
  const files = new Set(texts.flatMap(({ segments }) => segments.map(({ file }) => file)));
  const edits = [...files].flatMap((file) =>
    [...file.text.matchAll(CONFLICT)].flatMap(({ indices }) =>
      [1, 3, 5].map((group): Edit => ({ ...file.span(...indices![group]!), text: "" })),
    ),
  );
  if (edits.length === 0) return { draft, revisions: [] };
  const revisions = revise(edits);
  const result = await draft.reread(revisions.map(({ after }) => after));
  const copies = result.grammar.collections.flatMap(({ fragments }) => fragments);
  for (const edit of edits) {
    const above = edits.filter(({ file, start }) => file === edit.file && start < edit.start);
    const offset = above.reduce((at, { start, end }) => at - (end - start), edit.start);
    if (!copies.some(({ text }) => text.offsetOf(edit.file.path, offset) !== undefined)) {
      const advice = "settle it first; one in the appendix alone is then mended for you";
      throw new InputError(`this is a merge conflict outside the appendix; ${advice}`, edit);
    }
  }
  return { draft: result, revisions };
}
