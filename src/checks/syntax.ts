import { isOlderMark } from "../abnf/notation.js";
import type { SyntaxProblem } from "../abnf/tree.js";
import { allFragments, type Grammar } from "../grammar/grammar.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { traitsOf } from "../judge/traits.js";
import { lazy } from "../source/collections.js";
import { lineEnd } from "../source/file.js";
import { type Finding, inDoubt, type Writer } from "../source/finding.js";
import { fixesFor } from "../writers/syntax-fixes.js";
import { hyphenateFix } from "../writers/name-fixes.js";
import { writersStoppedBy } from "../writers/stops.js";
import type { Check } from "./check.js";

const UNSURE = "this may not be meant as ABNF";

/** What the parser could not read, and the slips that it read past. */
export const syntax: Check = function* ({ grammar }) {
  const findings = allFragments(grammar).flatMap((fragment) => [...problemsIn(grammar, fragment)]);
  const older = findings.filter(({ at }) =>
    isOlderMark({ text: at.file.text.slice(at.start, at.end) }),
  );
  const modern = grammar.rules.filter(
    ({ broken, expression }) => !broken && expression.kind === "alternation",
  );
  if (older.length < 5 || older.length <= modern.length) return yield* findings;

  // A whole grammar in an older notation is one fault.
  const edits = older
    .flatMap(({ fixes = [] }) => fixes)
    .flatMap((fix) => (fix.safe ? fix.edits : []));
  const message = `this grammar is in an older notation than ABNF, here and in ${older.length - 1} more places: ${older[0]!.message}`;
  const stops = [...new Set(older.flatMap((finding) => finding.stops ?? []))];
  const fixes = edits.length > 0 ? [{ title: "Rewrite in ABNF", safe: true, edits }] : [];
  const summed = new Set(older);
  // Nobody who means ABNF gets its "=" wrong every time, in blocks that do not say what they are.
  const isOtherNotation = grammar.fragments.every(
    ({ tagged, definitions }) =>
      !tagged && definitions.every(({ tokens }) => tokens[1]!.text.startsWith(":")),
  );
  yield inDoubt(
    {
      code: "syntax",
      at: older[0]!.at,
      message,
      fixes,
      stops,
      ...(isOtherNotation && { severity: "note" }),
    },
    isOtherNotation && UNSURE,
  );
  yield* findings.filter((finding) => !summed.has(finding));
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
      // Where rules start on a printed page is the typesetter's doing.
      const ofMargin =
        document.format.layout === "printed" &&
        problem.start === definition.start &&
        !problem.rename;
      if (
        problem.kind === "allowed" ||
        (problem.kind === "slip" && (definition.broken || ofMargin))
      ) {
        continue;
      }
      const fix = problem.rename
        ? hyphenateFix(grammar, definition, problem.rename)
        : fixes().get(problem);
      yield inDoubt(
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
  // A block that defines nothing is reported once, as "no-rules". In a grammar file all must parse.
  if (definitions.length === 0 && document.format.layout !== "bare") return;
  for (const stray of strays.filter(({ sequel, skipped }) => !sequel && !skipped)) {
    const line = text.text.slice(stray.start, lineEnd(text.text, stray.start)).trim();
    // An untagged block may have a heading, such as "ABNF:".
    if (!tagged && stray.start < (definitions[0]?.start ?? 0) && /^\w[\w ]*:$/.test(line)) continue;
    const isSure = tagged && fragment.notation === "abnf";
    const isElision = line === "..." || line === "…";
    yield {
      ...findingOf(stray),
      ...(isSure ? { stops: stops() } : { doubt: UNSURE }),
      // Prose among untagged rules is common. A rule that has lost its "=" has some notation.
      ...(!tagged && !/["%/*[(=]/.test(line) && { severity: "note" }),
      ...(isSure && isElision && { doubt: "it may stand for rules that are left out" }),
    };
  }
}

function doubtAboutProblem(definition: LocatedDefinition, problem: SyntaxProblem): string | false {
  const { tagged, sure, notation, text } = definition.fragment;
  if (tagged) return false;
  if (!sure || (traitsOf(definition).objection && !definition.name.includes("-"))) return UNSURE;
  const plain =
    (problem.repair !== undefined && definition.tokens[1]!.text !== "::=") ||
    /^[()[\]]$/.test(text.text.slice(problem.start, problem.end));
  return notation === "older" && !plain && "the older notation is often used loosely";
}
