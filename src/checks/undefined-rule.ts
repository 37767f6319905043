import { coreNames } from "../abnf/core.js";
import { type Grammar, nameSpan, ruleSpan, spanIn } from "../grammar/grammar.js";
import { usersOf } from "../grammar/graph.js";
import type { Resolution, Source, Use } from "../grammar/needs.js";
import { rfcLabel } from "../grammar/published.js";
import { isNearMiss, nearest } from "../grammar/suggest.js";
import { missingImport, uncheckedImport } from "../grammar/wording.js";
import { excuses, explanations } from "../judge/explained.js";
import type { Placed } from "../judge/fragment.js";
import { firstOf } from "../judge/signal.js";
import { groupBy, lazy } from "../source/collections.js";
import { type Finding, inDoubt } from "../source/finding.js";
import { creating, renaming } from "../writers/name-fixes.js";
import { replacesCopy } from "../writers/stops.js";
import type { Check } from "./check.js";

/** Looking for the nearest name takes time in step with the grammar, so it is done only so often. */
const MOST_SUGGESTIONS = 200;

const coreCandidates = Array.from(coreNames, (name) => ({ name }));

type Open = Resolution & { readonly source: Extract<Source, { kind: "unknown" | "none" }> };

/** Each name must be defined: here, as a core rule, or by a document that is cited. */
export const undefinedRule: Check = function* ({ grammar, findings }) {
  // A line that lacks its "=" has had its finding, and so has a rule that does not parse.
  const reported = new Set(grammar.fragments.flatMap(({ strays }) => strays).map(({ key }) => key));
  const open = [...grammar.imports.resolved.values()]
    .filter(
      (one): one is Open =>
        !one.cited && (one.source.kind === "unknown" || one.source.kind === "none"),
    )
    .map((one) => ({ ...one, uses: one.uses.filter(({ definition }) => !definition.broken) }))
    .filter(({ name, uses }) => uses.length > 0 && !reported.has(name.toLowerCase()));
  const used = lazy(() => new Set(Array.from(usersOf(grammar).keys(), ({ key }) => key)));
  const byDefinition = groupBy(open, ({ uses }) => uses[0]!.definition);
  const sourcesKnown = [...grammar.imports.resolved.values()].some(
    ({ source }) => source.kind === "rfc",
  );
  const passedOver = lazy(() => definitionsPassedOver(grammar));
  const unread = findings.some(({ code }) => code === "include") && "an include could not be read";

  for (const [index, need] of open.entries()) {
    const { name, uses, source } = need;
    const { claim } = source;
    const use = uses[0]!;
    const about = { rule: name, at: spanIn(use.definition, use) };
    const extended = uses.some(({ start, definition }) => start === definition.start);
    const near = index < MOST_SUGGESTIONS ? nearestName(grammar, use) : undefined;
    const twin = near !== undefined && isNearMiss(name, near);
    const orphan =
      twin &&
      grammar.own(near.candidate.name) !== undefined &&
      !used().has(near.candidate.name.toLowerCase());
    // A rule of nearly that name is evidence of a slip: enough if nothing uses it, or if the name is long.
    const misspelt = !extended && (orphan || (twin && (name.length > 5 || !claim)));
    const firm =
      claim?.strength === "stated" || (!misspelt && (claim?.strength === "blanket" || extended));
    const elsewhere = passedOver().get(name.toLowerCase());
    const missing = source.kind === "none" && !misspelt && missingImport(name, source);
    if (source.kind === "unknown" && firm) {
      yield { ...about, ...uncheckedImport(name, source.claim) };
    } else if (elsewhere) {
      const related = [{ message: "the definition there", at: nameSpan(elsewhere) }];
      const message = `"${name}" is defined only in a block that was passed over`;
      yield {
        ...about,
        code: "undefined-rule",
        message,
        related,
        doubt: elsewhere.fragment.reason.reason,
      };
    } else if (source.kind === "none" && source.inProject && !orphan) {
      const at = ruleSpan(source.inProject);
      const message = `"${name}" is not defined here; if the rule in ${at.file.path} is meant, import that file`;
      yield {
        ...about,
        code: "undefined-rule",
        message,
        related: [{ message: "that rule", at }],
        doubt: "this may be an excerpt",
      };
    } else if (missing) {
      yield { ...about, ...missing };
    } else {
      const subject = {
        name,
        users: uses.map(({ definition }) => definition),
        unexplained: open.length,
        beside: byDefinition.get(use.definition)!.length,
      };
      const doubt =
        unread ||
        firstOf(excuses, subject)?.reason ||
        (!misspelt &&
          ((!extended && firstOf(explanations, subject)?.reason) ||
            doubtOf(need, extended, sourcesKnown)));
      const stops = !doubt && uses.some(({ definition }) => replacesCopy(grammar, definition));
      const finding = { ...about, ...undefinedFinding(need, near?.candidate.name, misspelt) };
      yield inDoubt(stops ? { ...finding, stops: ["appendix"] } : finding, doubt);
    }
  }
};

function doubtOf({ source }: Open, extended: boolean, sourcesKnown: boolean): string | undefined {
  const { kind, claim } = source;
  if (source.kind === "none" && source.isExcerpt) {
    return "another file of the project has the rule that uses it, so this may be an excerpt";
  }
  if (extended) return '"=/" adds to it, so it may come from a document that is not cited';
  // A citation that is only near the grammar says little, once it is known what the grammar builds on.
  if (
    !claim ||
    (claim.strength === "general" &&
      (kind === "none" || (sourcesKnown && !claim.citation.document)))
  ) {
    return undefined;
  }
  const { label } = claim.citation;
  return kind === "unknown"
    ? `it may come from ${label}`
    : `${label} has no such rule, but may define it in words`;
}

function undefinedFinding(
  { name, uses, source }: Open,
  suggestion: string | undefined,
  misspelt: boolean,
): Omit<Finding, "at"> {
  const rfc = source.kind === "none" && !misspelt ? source.elsewhere : undefined;
  const advice = rfc
    ? `${rfcLabel(rfc)} defines this; cite it`
    : suggestion
      ? `did you mean "${suggestion}"?`
      : "define it, or say which document it comes from";
  return {
    code: "undefined-rule",
    message: `"${name}" is not defined; ${advice}`,
    related: uses
      .slice(1, 4)
      .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
    fixes: [
      ...(rfc ? creating(uses[0]!, rfc) : []),
      ...(suggestion ? renaming(uses, suggestion) : []),
      ...creating(uses[0]!),
    ],
  };
}

/**
 * A rule that is only extended here is not what another name misspells. Core names are short, and
 * many a borrowed name is like one, so they must be closer.
 */
function nearestName({ rules }: Grammar, { name, definition }: Use) {
  const own = nearest(
    name,
    rules.filter(({ key, extension }) => !extension && key !== definition.key),
  );
  const core = name.length > 3 ? nearest(name, coreCandidates) : undefined;
  return core?.distance === 1 && own?.distance !== 1 ? core : own;
}

function definitionsPassedOver({ passedOver }: Grammar): Map<string, Placed> {
  const definitions = passedOver.flatMap(({ fragment, why }) =>
    why === "directive"
      ? []
      : fragment.definitions.filter(({ broken }) => why !== "no-evidence" || !broken),
  );
  return new Map(definitions.map((definition) => [definition.key, definition]));
}
