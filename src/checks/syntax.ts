// Reports the problems that the parser found: "syntax" for text that it could not parse, and
// "nonstandard-syntax" for a small mistake whose meaning is clear.
//
//     size = "s" | "l"     ; syntax: ABNF has "/"
//     crate = "#"1*DIGIT   ; nonstandard-syntax: a space is missing

import { isOlderMark } from "../abnf/notation.js";
import type { SyntaxProblem } from "../abnf/tree.js";
import { allFragments, type Grammar } from "../grammar/grammar.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { traitsOf } from "../judge/traits.js";
import { lazy } from "../source/collections.js";
import { lineEnd } from "../source/file.js";
import { type Finding, withDoubt, type Writer } from "../source/finding.js";
import { fixesFor } from "../writers/syntax-fixes.js";
import { hyphenateFix } from "../writers/name-fixes.js";
import { writersStoppedBy } from "../writers/stops.js";
import type { Check } from "./check.js";

const MAY_NOT_BE_ABNF = "this may not be meant as ABNF";

export const syntax: Check = function* ({ grammar }) {
  const findings = allFragments(grammar).flatMap((fragment) => [...problemsIn(grammar, fragment)]);
  const older = findings.filter(({ at }) =>
    isOlderMark({ text: at.file.text.slice(at.start, at.end) }),
  );
  const validAlternations = grammar.rules.filter(
    ({ broken, expression }) => !broken && expression.kind === "alternation",
  );
  if (older.length < 5 || older.length <= validAlternations.length) return yield* findings;

  // The whole grammar is in an older notation, so merge those findings into one.
  const edits = older
    .flatMap(({ fixes = [] }) => fixes)
    .flatMap((fix) => (fix.safe ? fix.edits : []));
  const message = `this grammar is in an older notation than ABNF, here and in ${older.length - 1} more places: ${older[0]!.message}`;
  const stops = [...new Set(older.flatMap((finding) => finding.stops ?? []))];
  const fixes = edits.length > 0 ? [{ title: "Rewrite in ABNF", safe: true, edits }] : [];
  const merged = new Set(older);
  // If no block is tagged and every rule has ":=" or "::=", the author probably did not mean ABNF.
  const isOtherNotation = grammar.fragments.every(
    ({ tagged, definitions }) =>
      !tagged && definitions.every(({ tokens }) => tokens[1]!.text.startsWith(":")),
  );
  yield withDoubt(
    {
      code: "syntax",
      at: older[0]!.at,
      message,
      fixes,
      stops,
      ...(isOtherNotation && { severity: "note" }),
    },
    isOtherNotation && MAY_NOT_BE_ABNF,
  );
  yield* findings.filter((finding) => !merged.has(finding));
};

function* problemsIn(grammar: Grammar, fragment: Fragment): Generator<Finding> {
  const { definitions, strays, tagged, text, document } = fragment;
  const findingOf = ({ kind, message, start, end }: SyntaxProblem): Finding => ({
    code: kind === "error" ? "syntax" : "nonstandard-syntax",
    message,
    at: text.span(start, end),
  });
  const stops = (key?: string): Writer[] => [...writersStoppedBy(grammar, fragment, key), "format"];
  for (const definition of definitions) {
    if (definition.problems.length === 0) continue;
    const fixes = lazy(() => fixesFor(definition, grammar.scope));
    for (const problem of definition.problems) {
      // On a printed page, the indentation of a rule comes from the typesetter, not the author.
      const isAboutIndentation =
        document.format.layout === "printed" &&
        problem.start === definition.start &&
        !problem.rename;
      if (
        problem.kind === "allowed" ||
        (problem.kind === "minor" && (definition.broken || isAboutIndentation))
      ) {
        continue;
      }
      const fix = problem.rename
        ? hyphenateFix(grammar, definition, problem.rename)
        : fixes().get(problem);
      yield withDoubt(
        {
          ...findingOf(problem),
          rule: definition.name,
          ...(fix && { fixes: [fix] }),
          ...(definition.broken && { stops: stops(definition.key) }),
        },
        problem.kind === "error" && doubtAboutProblem(definition, problem),
      );
    }
  }
  if (!isMeantAsRules(fragment)) return;
  for (const stray of strays.filter(({ continuesError, skipped }) => !continuesError && !skipped)) {
    const line = text.text.slice(stray.start, lineEnd(text.text, stray.start)).trim();
    // An untagged block may have a heading, such as "ABNF:".
    if (!tagged && stray.start < (definitions[0]?.start ?? 0) && /^\w[\w ]*:$/.test(line)) continue;
    const isSure = tagged && fragment.notation === "abnf";
    const isElision = line === "..." || line === "…";
    yield {
      ...findingOf(stray),
      ...(isSure ? { stops: stops() } : { doubt: MAY_NOT_BE_ABNF }),
      // Prose between untagged rules is common, so it is only a note. A line with ABNF punctuation
      // is more likely to be a rule whose "=" is missing.
      ...(!tagged && !/["%/*[(=]/.test(line) && { severity: "note" }),
      ...(isSure && isElision && { doubt: "it may stand for rules that are left out" }),
    };
  }
}

/**
 * Whether every line of a block must parse. That is so in a grammar file, and in a block with a
 * rule, even one with an invalid name, such as `3gpp-id = 1*DIGIT`. Any other block is reported
 * once, as "no-rules".
 */
export function isMeantAsRules({ definitions, strays, text, document }: Fragment): boolean {
  return (
    definitions.length > 0 ||
    document.format.layout === "bare" ||
    strays.some(({ start }) => /^[\w.-]+ +=\/? /.test(text.text.slice(start, start + 100)))
  );
}

/** Returns a reason why a syntax error in an untagged block may not be a mistake, if any. */
function doubtAboutProblem(definition: LocatedDefinition, problem: SyntaxProblem): string | false {
  const { tagged, isCertain, notation, text } = definition.fragment;
  if (tagged) return false;
  if (!isCertain || (traitsOf(definition).objection && !definition.name.includes("-"))) {
    return MAY_NOT_BE_ABNF;
  }
  const isClearMistake =
    (problem.repair !== undefined && definition.tokens[1]!.text !== "::=") ||
    /^[()[\]]$/.test(text.text.slice(problem.start, problem.end));
  return notation === "older" && !isClearMistake && "the older notation is often used loosely";
}
