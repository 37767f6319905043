import { coreNames } from "../abnf/core.js";
import type { Document } from "../readers/document.js";
import { cached, lazy } from "../source/collections.js";
import { type Evidence, evidenceOf } from "./evidence.js";
import type { Fragment, PassedOver, Placed } from "./grammar.js";

type Verdicts = Map<Fragment, PassedOver["why"]>;

/**
 * Says which untagged blocks to pass over, and why. A block reads as rules when it shows ABNF's own
 * notation, or when it defines or uses a name of a block that does. It is then taken unless the
 * author mostly tags, or the document is in a notation that came before ABNF.
 */
export function judge(candidates: readonly Fragment[], document: Document): Verdicts {
  const verdicts: Verdicts = new Map();
  const tagged = candidates.filter((fragment) => fragment.tagged);
  const untagged = candidates.filter((fragment) => !fragment.tagged);
  if (untagged.length === 0) return verdicts;

  const older = olderNotation(untagged);
  const modern = untagged.filter((fragment) => !older.fragments.has(fragment));
  const rules = readAsRules(modern, tagged, document);
  const mostlyTags = tagged.length >= rules.size;
  for (const fragment of untagged) {
    if (older.fragments.has(fragment)) verdicts.set(fragment, "older-notation");
    else if (!rules.has(fragment)) verdicts.set(fragment, "no-evidence");
    else if (older.throughout) verdicts.set(fragment, "older-notation");
    else if (mostlyTags) verdicts.set(fragment, "untagged");
  }
  return verdicts;
}

function readAsRules(
  untagged: readonly Fragment[],
  tagged: readonly Fragment[],
  document: Document,
): Set<Fragment> {
  const { text } = document.source;
  const trustsHints = lazy(
    () => /ABNF|Backus|\bBNF|RFC ?[245]234/.test(text) && !/\bCDDL\b/.test(text),
  );
  const namesAbnf = lazy(() => /ABNF|Backus/.test(text));
  const taken = new Set(tagged);
  /** The blocks that wait for a taken block to use or define a name. */
  const onUse = new Map<string, Fragment[]>();
  const onDefinition = new Map<string, Fragment[]>();

  for (const fragment of untagged) {
    const evidence = fragment.definitions.map(evidenceOf);
    const plausible = evidence.filter(
      ({ sound, marked, spaced }) => marked || (sound && spaced),
    ).length;
    const mostly = plausible >= evidence.length / 2 && fragment.strays.length <= evidence.length;
    const proves = (one: Evidence) =>
      (one.marked && (one.sound || (one.spaced && namesAbnf()))) || (one.hinted && trustsHints());
    if (mostly && (evidence.some(proves) || holdsTogether(fragment, evidence))) taken.add(fragment);
    if (fragment.strays.length > evidence.length) continue;
    fragment.definitions.forEach((definition, index) => {
      const { sound, spaced, marked, uses } = evidence[index]!;
      if (!spaced && !marked && !(sound && uses.length > 1)) return;
      if (sound ? mostly || !spaced : isNearMiss(definition))
        cached(onUse, definition.key, () => []).push(fragment);
      if (!mostly || !(sound || marked)) return;
      for (const key of sound && uses.length > 0 ? [definition.key, ...uses] : uses) {
        if (key.length > 1 && !coreNames.has(key.toUpperCase()))
          cached(onDefinition, key, () => []).push(fragment);
      }
    });
  }

  const wake = (waiting: Map<string, Fragment[]>, key: string) => {
    for (const fragment of waiting.get(key) ?? []) taken.add(fragment);
    waiting.delete(key);
  };
  for (const fragment of taken) {
    for (const { key, tokens } of fragment.definitions) {
      wake(onDefinition, key);
      for (const token of tokens.slice(1))
        if (token.kind === "name") wake(onUse, token.text.toLowerCase());
    }
  }
  return new Set(untagged.filter((fragment) => taken.has(fragment)));
}

/** A broken definition that is still mostly in ABNF's alphabet. */
function isNearMiss({ tokens, problems }: Placed): boolean {
  const foreign = tokens.filter(({ kind }) => kind === "other" || kind === "repeat").length;
  return foreign <= tokens.length / 4 && !problems.some(({ older }) => older?.includes(":"));
}

/** Sound rules that use each other and come down to a choice or a sequence of strings. */
function holdsTogether({ definitions }: Fragment, evidence: readonly Evidence[]): boolean {
  const keys = new Set(definitions.map(({ key }) => key));
  const linked = evidence.some(({ uses }, index) =>
    uses.some((key) => keys.has(key) && key !== definitions[index]!.key),
  );
  return (
    linked &&
    keys.size === definitions.length &&
    evidence.every(({ sound }) => sound) &&
    evidence.some(({ hinted }) => hinted)
  );
}

/**
 * A grammar in an older notation has three or more rules with ":=", "::=" or "|", and is linked by
 * its names, as assignments in pseudocode seldom are. Braces and commas tell ASN.1 from it.
 */
function olderNotation(untagged: readonly Fragment[]): {
  fragments: Set<Fragment>;
  throughout: boolean;
} {
  const definitions = untagged.flatMap((fragment) => fragment.definitions);
  const isOlder = ({ problems, tokens }: Placed) =>
    (problems.some(({ older }) => older) || tokens.some(({ text }) => text === "|")) &&
    !tokens.some(({ kind, text }) => kind === "other" && /[{},+]/.test(text));
  const older = definitions.filter(isOlder);
  const used = new Set(
    definitions.flatMap(({ key, tokens }) =>
      tokens
        .slice(2)
        .map(({ text }) => text.replace(/[<>]/g, "").toLowerCase())
        .filter((name) => name !== key),
    ),
  );
  const grammatical = older.filter(({ tokens }) =>
    tokens.slice(2).some(({ kind }) => /^(slash|string|prose)$/.test(kind)),
  );
  if (older.length < 3 || grammatical.length < 2 || !older.some(({ key }) => used.has(key)))
    return { fragments: new Set(), throughout: false };
  const modern = definitions.filter(
    ({ broken, expression }) => !broken && expression.kind === "alternation",
  );
  const throughout = older.length > modern.length;
  // In a grammar that is otherwise ABNF, a stray "|" is a syntax error like any other.
  const apart = older.filter(({ tokens }) => throughout || tokens[1]!.text.includes(":"));
  return { fragments: new Set(apart.map(({ fragment }) => fragment)), throughout };
}
