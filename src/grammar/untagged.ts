import { coreNames } from "../abnf/core.js";
import type { Document } from "../readers/document.js";
import { cached, lazy } from "../source/collections.js";
import { type Evidence, evidenceOf } from "./evidence.js";
import type { Fragment, PassedOver } from "./grammar.js";
import { olderNotation } from "./older.js";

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
  const namesAbnf = lazy(() => /ABNF|Backus|\bBNF|RFC ?[245]234/.test(text));
  // CDDL has "name = "a" / "b"" too.
  const trustsHints = lazy(() => namesAbnf() && !/\bCDDL\b/.test(text));
  const proves = ({ marked, sound, spaced, hinted }: Evidence) =>
    (marked && (sound || (spaced && namesAbnf()))) || (hinted && trustsHints());

  const evidence = new Map(
    untagged.map((fragment) => [fragment, fragment.definitions.map(evidenceOf)]),
  );
  const plausible = untagged.filter((fragment) => isPlausible(fragment, evidence.get(fragment)!));
  const seeds = plausible.filter(
    (fragment) =>
      evidence.get(fragment)!.some(proves) || holdsTogether(fragment, evidence.get(fragment)!),
  );
  const taken = linkedTo([...tagged, ...seeds], plausible, evidence);

  // A plain `name = "text"` shows nothing by itself. It counts where rules stand on both sides of it.
  const flanked = untagged.filter((fragment, index) => {
    const alike = (other?: Fragment) =>
      other && taken.has(other) && other.definitions[0]?.indent === fragment.definitions[0]?.indent;
    const plain = ({ sound, spaced }: Evidence) => sound && spaced;
    const quoted = fragment.definitions.every(
      ({ expression }) => expression.kind === "string" && expression.value !== "",
    );
    return (
      quoted &&
      fragment.strays.length === 0 &&
      evidence.get(fragment)!.every(plain) &&
      alike(untagged[index - 1]) &&
      alike(untagged[index + 1])
    );
  });
  return new Set([...untagged.filter((fragment) => taken.has(fragment)), ...flanked]);
}

/** At least half of its definitions could be ABNF, and it is not mostly other lines. */
function isPlausible({ strays }: Fragment, evidence: readonly Evidence[]): boolean {
  const could = evidence.filter(
    ({ sound, marked, spaced, uses, nearly }) =>
      marked || (spaced ? sound || nearly : sound && uses.length > 1),
  );
  return (
    evidence.length > 0 && could.length >= evidence.length / 2 && strays.length <= evidence.length
  );
}

/** The seeds, and each block that defines a name which a taken block uses, or the other way round. */
function linkedTo(
  seeds: readonly Fragment[],
  others: readonly Fragment[],
  evidence: ReadonlyMap<Fragment, readonly Evidence[]>,
): Set<Fragment> {
  const awaitingUse = new Map<string, Fragment[]>();
  const awaitingDefinition = new Map<string, Fragment[]>();
  for (const fragment of others) {
    evidence.get(fragment)!.forEach(({ sound, marked, uses }, index) => {
      const { key } = fragment.definitions[index]!;
      cached(awaitingUse, key, () => []).push(fragment);
      const links = sound && uses.length > 0 ? [key, ...uses] : sound || marked ? uses : [];
      for (const link of links.filter((one) => one.length > 1 && !coreNames.has(one.toUpperCase())))
        cached(awaitingDefinition, link, () => []).push(fragment);
    });
  }
  const taken = new Set(seeds);
  const wake = (waiting: Map<string, Fragment[]>, key: string) => {
    for (const fragment of waiting.get(key) ?? []) taken.add(fragment);
    waiting.delete(key);
  };
  for (const fragment of taken) {
    for (const { key, tokens } of fragment.definitions) {
      wake(awaitingDefinition, key);
      for (const token of tokens.slice(1))
        if (token.kind === "name") wake(awaitingUse, token.text.toLowerCase());
    }
  }
  return taken;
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
