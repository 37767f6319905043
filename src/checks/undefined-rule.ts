import { coreNames } from "../abnf/core.js";
import { type Range, referencesOf } from "../abnf/tree.js";
import { wordsOf } from "../grammar/directives.js";
import { evidenceOf } from "../grammar/evidence.js";
import { spansBlocks } from "../grammar/fragments.js";
import {
  allDefinitions,
  type Fragment,
  type Grammar,
  type Placed,
  type Rule,
  spanIn,
} from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import { isIllustration } from "../grammar/illustration.js";
import { originsOf } from "../grammar/origins.js";
import { groupBy, lazy } from "../source/collections.js";
import { lineEnd } from "../source/file.js";
import type { Finding, Fix } from "../source/finding.js";
import { canRewrite, rewrite } from "../source/rewrite.js";
import { type Check, inDoubt } from "./check.js";
import { importFinding } from "./imports.js";
import { nearest } from "./suggest.js";

interface Use extends Range {
  readonly name: string;
  readonly definition: Placed;
  /** The name is that of an "=/" with nothing to add to. */
  readonly extended?: true;
}

/** Looking for the nearest name takes time in step with the grammar, so it is done only so often. */
const MOST_SUGGESTIONS = 200;

/** Each name must be defined, be a core rule, or be said to come from somewhere. */
export const undefinedRule: Check = function* ({ grammar, findings }) {
  const excused = new Set(
    [
      ...wordsOf(grammar.document, "external"),
      ...grammar.fragments.flatMap(({ strays }) => strays.flatMap(({ key }) => key ?? [])),
    ].map((name) => name.toLowerCase()),
  );

  const used = lazy(() => new Set(grammar.rules.flatMap(usesOf).map(({ key }) => key)));
  const unread = findings.some(({ code }) => code === "include") && "an include could not be read";
  let count = 0;

  for (const [key, uses] of groupBy(unresolvedUses(grammar), ({ name }) => name.toLowerCase())) {
    if (excused.has(key)) continue;
    const { name, definition } = uses[0]!;
    const at = spanIn(definition, uses[0]!);
    const near = count++ < MOST_SUGGESTIONS ? nearestName(grammar, name, definition) : undefined;
    const suggestion = near?.candidate.name;
    const origin = originsOf(grammar).get(key);
    const extended = uses.some((use) => use.extended);
    const close = near !== undefined && isNearMiss(name, near.candidate.name, near.distance);
    const misspelt =
      close && grammar.own(near.candidate.name) && !used().has(near.candidate.name.toLowerCase());
    const guessed = origin?.certainty === "guessed" || (origin?.certainty === "blanket" && close);
    if (origin?.certainty === "stated" || (((origin && !guessed) || extended) && !misspelt)) {
      yield {
        ...importFinding(name, origin, grammar.imports.cited.get(key)?.grammars),
        at,
        rule: name,
      };
      continue;
    }
    const advice = suggestion
      ? `did you mean "${suggestion}"?`
      : "define it, or say which document it comes from";
    const finding: Finding = {
      code: "undefined-rule",
      rule: name,
      at,
      message: `"${name}" is not defined; ${advice}`,
      related: uses
        .slice(1, 4)
        .map((use) => ({ message: "also used here", at: spanIn(use.definition, use) })),
      fixes: [...(suggestion ? renaming(uses, suggestion) : []), ...creating(uses[0]!)],
    };
    const borrowed = guessed && !misspelt && `it may come from ${origin.citations[0]!.label}`;
    yield inDoubt(finding, unread || borrowed || doubtOf(grammar, key, uses));
  }
};

function* unresolvedUses(grammar: Grammar): Generator<Use> {
  for (const { rule, definition } of allDefinitions(grammar)) {
    if (definition.broken) continue;
    if (rule.extension && !rule.scope.baseOf(rule.name))
      yield { ...definition.tokens[0]!, name: rule.name, definition, extended: true };
    for (const { name, start, end } of referencesOf(definition.expression)) {
      if (!rule.scope.lookup(name)) yield { name, start, end, definition };
    }
  }
}

/** Core names are short, and many a borrowed name is like one, so they must be closer. */
function nearestName({ rules }: Grammar, name: string, user: Placed) {
  const core =
    name.length > 3
      ? nearest(
          name,
          Array.from(coreNames, (one) => ({ name: one })),
        )
      : undefined;
  const own = nearest(
    name,
    rules.filter(({ key }) => key !== name.toLowerCase() && key !== user.key),
  );
  return core?.distance === 1 && own?.distance !== 1 ? core : own;
}

/** "IPv4address" and "IPv6address" are close, and both meant. */
function isNearMiss(name: string, other: string, distance: number): boolean {
  const letters = (text: string) => text.toLowerCase().replace(/\d/g, "");
  return (
    distance <= (name.length < 12 ? 1 : 2) && name.length > 3 && letters(name) !== letters(other)
  );
}

function doubtOf(grammar: Grammar, key: string, uses: readonly Use[]): string | false {
  const elsewhere = grammar.passedOver.some(
    ({ fragment, why }) =>
      why !== "ignored" &&
      why !== "example" &&
      fragment.definitions.some((one) => one.key === key && (why !== "no-evidence" || !one.broken)),
  );
  if (elsewhere) return "a block that was passed over defines it";
  const fragments = [...new Set(uses.map(({ definition }) => definition.fragment))];
  return (
    fragments.every(
      (fragment) => !fragment.tagged && (isIllustration(fragment) || isIsland(fragment, grammar)),
    ) && "the block may be only an example"
  );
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

function renaming(uses: readonly Use[], text: string): Fix[] {
  const changes = uses.map(
    ({ definition, start, end }) => [definition.fragment.text, { start, end, text }] as const,
  );
  if (!changes.every((change) => canRewrite(...change))) return [];
  return [
    {
      title: `Change to "${text}"`,
      safe: false,
      edits: changes.map((change) => rewrite(...change)),
    },
  ];
}

function creating({ name, definition }: Use): Fix[] {
  const { text } = definition.fragment;
  const end = lineEnd(text.text, definition.end);
  const change = {
    start: end,
    end,
    text: `\n${" ".repeat(definition.indent)}${name} = <to be defined>`,
  };
  return canRewrite(text, change) && !spansBlocks(definition)
    ? [{ title: `Create the rule "${name}"`, safe: false, edits: [rewrite(text, change)] }]
    : [];
}
