import type { Problem } from "../abnf/tree.js";
import { evidenceOf } from "../grammar/evidence.js";
import { allFragments, type Fragment } from "../grammar/grammar.js";
import { isOlderMark } from "../grammar/older.js";
import type { Finding } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import { type Check, inDoubt } from "./check.js";

const UNTAGGED = "the block is not tagged, so this may not be meant as ABNF";

/** Placing an edit takes time in step with its line. */
const MOST_EDITS = 1000;

/** What the parser could not read, and the slips that it read past. */
export const syntax: Check = function* ({ grammar }) {
  const findings = [...problemsIn(allFragments(grammar))];
  const older = findings.filter(({ at }) =>
    isOlderMark({ text: at.file.text.slice(at.start, at.end) }),
  );
  const modern = grammar.rules.filter(
    ({ broken, expression }) => !broken && expression.kind === "alternation",
  );
  if (older.length < 5 || older.length <= modern.length) return yield* findings;

  // A whole grammar in an older notation is one fault.
  const fixes = [
    {
      title: "Rewrite in ABNF",
      safe: true,
      edits: older.flatMap((finding) => finding.fixes?.[0]?.edits ?? []),
    },
  ];
  const message = `this grammar is in an older notation than ABNF, here and in ${older.length - 1} more places: ${older[0]!.message}`;
  const summed = new Set(older);
  yield { code: "syntax", at: older[0]!.at, message, fixes };
  yield* findings.filter((finding) => !summed.has(finding));
};

function* problemsIn(fragments: readonly Fragment[]): Generator<Finding> {
  for (const fragment of fragments) {
    const { definitions, strays, tagged } = fragment;
    for (const definition of definitions) {
      if (definition.problems.length === 0) continue;
      const doubt = !tagged && definition.broken && !evidenceOf(definition).spaced && UNTAGGED;
      for (const problem of definition.problems) {
        // Where rules start on a printed page is the typesetter's doing.
        const ofMargin =
          fragment.document.format === "text" &&
          problem.start === definition.start &&
          !definition.name.includes("_");
        if (problem.kind === "slip" && (definition.broken || ofMargin)) continue;
        yield inDoubt({ ...findingOf(fragment, problem), rule: definition.name }, doubt);
      }
    }
    // A block that defines nothing is reported once, as "no-rules". In a grammar file all must parse.
    if (definitions.length === 0 && fragment.document.format !== "abnf") continue;
    for (const stray of strays) {
      if (!stray.sequel) yield inDoubt(findingOf(fragment, stray), !tagged && UNTAGGED);
    }
  }
}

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
  ) {
    return finding;
  }
  const edits = mend.changes.map((change) => rewrite(text, change));
  // A mend that would take a page break, or the end of a block, with it is not offered.
  const swallows = edits.some(({ file, start, end }) =>
    /\f|\[Page |```|~~~|<\/(sourcecode|artwork)/.test(file.text.slice(start, end)),
  );
  return swallows ? finding : { ...finding, fixes: [{ title: mend.title, safe: true, edits }] };
}
