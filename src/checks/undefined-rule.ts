import { coreNames } from "../abnf/core.js";
import { referencesOf } from "../abnf/tree.js";
import { wordsOf } from "../grammar/directives.js";
import { evidenceOf } from "../grammar/evidence.js";
import {
  allDefinitions,
  type Fragment,
  type Grammar,
  nameSpan,
  type Placed,
  type Rule,
  spanIn,
} from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import { isIllustration } from "../grammar/illustration.js";
import { type Origin, originsOf } from "../grammar/origins.js";
import { nearest } from "../grammar/suggest.js";
import { groupBy, lazy } from "../source/collections.js";
import { type Finding, inDoubt } from "../source/finding.js";
import { creating, renaming, type Use } from "../writers/name-fixes.js";
import { replacesCopy } from "../writers/stops.js";
import type { Check } from "./check.js";
import { allLack, importFinding } from "./imports.js";

/** Looking for the nearest name takes time in step with the grammar, so it is done only so often. */
const MOST_SUGGESTIONS = 200;

/** An author forgets a rule or two. This many are more likely another document's. */
const MANY = 4;

const coreCandidates = Array.from(coreNames, (name) => ({ name }));

/** Each name must be defined, be a core rule, or be said to come from somewhere. */
export const undefinedRule: Check = function* ({ grammar, findings }) {
  const used = lazy(() => new Set(grammar.rules.flatMap(usesOf).map(({ key }) => key)));
  const passedOver = lazy(() => definitionsPassedOver(grammar));
  const unread = findings.some(({ code }) => code === "include") && "an include could not be read";
  let count = 0;

  const unresolved = unresolvedUses(grammar);
  const unexplained = [...unresolved.keys()].filter((key) => !originsOf(grammar).has(key));
  const borrows = unexplained.length >= MANY && grammar.document.references().size > 0;

  for (const [key, uses] of unresolved) {
    const use = uses[0]!;
    const origin = originsOf(grammar).get(key);
    const atHand = grammar.imports.cited.get(key)?.grammars ?? [];
    const near = count++ < MOST_SUGGESTIONS ? nearestName([grammar, ...atHand], use) : undefined;
    const twin = near && isNearMiss(use.name, near) ? grammar.own(near.candidate.name) : undefined;
    const extended = uses.some(({ start, definition }) => start === definition.start);
    const standing = standingOf(
      origin,
      extended,
      twin && (used().has(twin.key) ? "used" : "unused"),
    );
    const about = { rule: use.name, at: spanIn(use.definition, use) };
    const elsewhere = passedOver().get(key);

    if (standing === "imported") {
      yield { ...importFinding(use.name, origin, atHand), ...about };
    } else if (elsewhere) {
      const message = `"${use.name}" is defined only in a block that was passed over; tag that "abnf"`;
      const related = [{ message: "the definition there", at: nameSpan(elsewhere) }];
      yield { code: "undefined-rule", severity: "warning", message, related, ...about };
    } else {
      const borrowed =
        standing === "doubtful" &&
        !allLack(origin!, atHand) &&
        `it may come from ${origin!.citations[0]!.label}`;
      const many =
        borrows && !twin && "with so many undefined, they may come from a cited document";
      const doubt = unread || borrowed || many || doubtOf(grammar, uses);
      const stops = !doubt && uses.some(({ definition }) => replacesCopy(grammar, definition));
      yield inDoubt(
        {
          ...undefinedFinding(uses, near?.candidate.name),
          ...about,
          ...(stops && { stops: ["appendix"] }),
        },
        doubt,
      );
    }
  }
};

/** Weighs what the document says of a name against how like one of its own rules the name is. */
function standingOf(
  origin: Origin | undefined,
  extended: boolean,
  twin: "used" | "unused" | undefined,
): "imported" | "doubtful" | "undefined" {
  const certainty = origin?.certainty;
  if (certainty === "stated") return "imported";
  if (twin === "unused") return "undefined";
  if (certainty === "implied" || extended) return "imported";
  if (certainty === "blanket") return twin ? "doubtful" : "imported";
  return certainty === "guessed" && !twin ? "doubtful" : "undefined";
}

function undefinedFinding(
  uses: readonly Use[],
  suggestion: string | undefined,
): Omit<Finding, "at"> {
  const advice = suggestion
    ? `did you mean "${suggestion}"?`
    : "define it, or say which document it comes from";
  return {
    code: "undefined-rule",
    message: `"${uses[0]!.name}" is not defined; ${advice}`,
    related: uses
      .slice(1, 4)
      .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
    fixes: [...(suggestion ? renaming(uses, suggestion) : []), ...creating(uses[0]!)],
  };
}

/** By key. The name of an "=/" with nothing to add to is a use too. */
function unresolvedUses(grammar: Grammar): Map<string, Use[]> {
  const uses = allDefinitions(grammar).flatMap(({ rule, definition }): Use[] => {
    if (definition.broken) return [];
    const names = referencesOf(definition.expression).filter(
      ({ name }) => !rule.scope.lookup(name),
    );
    const head =
      rule.extension && !rule.scope.baseOf(rule.name)
        ? [{ ...definition.tokens[0]!, name: rule.name }]
        : [];
    return [...head, ...names].map(({ name, start, end }) => ({ name, start, end, definition }));
  });
  const byKey = groupBy(uses, ({ name }) => name.toLowerCase());
  for (const name of wordsOf(grammar.document, "external")) byKey.delete(name.toLowerCase());
  // A line that lacks its "=" has had its finding.
  for (const { key = "" } of grammar.fragments.flatMap(({ strays }) => strays)) byKey.delete(key);
  return byKey;
}

/** Core names are short, and many a borrowed name is like one, so they must be closer. */
function nearestName(grammars: readonly Grammar[], { name, definition }: Use) {
  const rules = grammars.flatMap((grammar) => grammar.rules);
  const own = nearest(
    name,
    rules.filter(({ key }) => key !== name.toLowerCase() && key !== definition.key),
  );
  const core = name.length > 3 ? nearest(name, coreCandidates) : undefined;
  return core?.distance === 1 && own?.distance !== 1 ? core : own;
}

/** "IPv4address" and "IPv6address" are close, and both meant. */
function isNearMiss(
  name: string,
  { candidate, distance }: { candidate: { name: string }; distance: number },
): boolean {
  const letters = (text: string) => text.toLowerCase().replace(/\d/g, "");
  return (
    distance <= (name.length < 12 ? 1 : 2) &&
    name.length > 3 &&
    letters(name) !== letters(candidate.name)
  );
}

function definitionsPassedOver({ passedOver }: Grammar): Map<string, Placed> {
  const definitions = passedOver.flatMap(({ fragment, why }) => {
    if (why === "ignored" || why === "example") return [];
    return fragment.definitions.filter(({ broken }) => why !== "no-evidence" || !broken);
  });
  return new Map(definitions.map((definition) => [definition.key, definition]));
}

function doubtOf(grammar: Grammar, uses: readonly Use[]): string | false {
  const fragments = [...new Set(uses.map(({ definition }) => definition.fragment))];
  const mayBeExample = (fragment: Fragment) =>
    !fragment.tagged && (isIllustration(fragment) || isIsland(fragment, grammar));
  return fragments.every(mayBeExample) && "the block may be only an example";
}

/** Nothing in it is sure to be ABNF, and it neither uses the rest of the grammar nor is used by it. */
function isIsland(fragment: Fragment, grammar: Grammar): boolean {
  const isInside = ({ definitions }: Rule) => definitions[0]!.fragment === fragment;
  const crossing = (rule: Rule) => usesOf(rule).some((used) => isInside(used) !== isInside(rule));
  return (
    !fragment.definitions.some((definition) => evidenceOf(definition).marked) &&
    !grammar.rules.some(crossing)
  );
}
