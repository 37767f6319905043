import type { Problem } from "../abnf/tree.js";
import { evidenceOf } from "../grammar/evidence.js";
import { allFragments, type Fragment } from "../grammar/grammar.js";
import type { Finding } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import { type Check, inDoubt } from "./check.js";

const UNTAGGED = "the block is not tagged, so this may not be meant as ABNF";

/** Placing an edit takes time in step with its line. */
const MOST_EDITS = 1000;

/** What the parser could not read, and the slips that it read past. */
export const syntax: Check = function* ({ grammar }) {
  for (const fragment of allFragments(grammar)) {
    const { definitions, strays, tagged } = fragment;
    for (const definition of definitions) {
      if (definition.problems.length === 0) continue;
      const doubt = !tagged && definition.broken && !evidenceOf(definition).spaced && UNTAGGED;
      for (const problem of definition.problems) {
        if (definition.broken && problem.kind === "slip") continue;
        yield inDoubt({ ...findingOf(fragment, problem), rule: definition.name }, doubt);
      }
    }
    // A block that defines nothing is reported once, as "no-rules". In a grammar file all must parse.
    if (definitions.length === 0 && fragment.document.format !== "abnf") continue;
    for (const stray of strays)
      if (!stray.sequel) yield inDoubt(findingOf(fragment, stray), !tagged && UNTAGGED);
  }
};

function findingOf({ text }: Fragment, { kind, message, start, end, mend }: Problem): Finding {
  const finding = {
    code: kind === "error" ? "syntax" : "nonstandard-syntax",
    message,
    at: text.span(start, end),
  } as const;
  if (
    !mend ||
    mend.changes.length > MOST_EDITS ||
    !mend.changes.every((change) => canRewrite(text, change))
  )
    return finding;
  const edits = mend.changes.map((change) => rewrite(text, change));
  // A mend that would take a page break, or the end of a block, with it is not offered.
  const swallows = edits.some(({ file, start, end }) =>
    /\f|\[Page |```|~~~|<\/(sourcecode|artwork)/.test(file.text.slice(start, end)),
  );
  return swallows ? finding : { ...finding, fixes: [{ title: mend.title, safe: true, edits }] };
}
