import { coreNames } from "../abnf/core.js";
import type { Document } from "../readers/document.js";
import { cached, lazy } from "../source/collections.js";
import { type Evidence, evidenceOf } from "./evidence.js";
import type { Fragment } from "./grammar.js";

interface Candidate {
  readonly fragment: Fragment;
  /** One for each definition. */
  readonly evidence: readonly Evidence[];
}

/**
 * The blocks that read as rules: those that show ABNF's own notation or are introduced as ABNF,
 * and those that are linked by their names to one that does, or to a tagged block.
 */
export function readAsRules(
  untagged: readonly Fragment[],
  tagged: readonly Fragment[],
  document: Document,
): Set<Fragment> {
  const { text } = document.source;
  const namesAbnf = lazy(() => /ABNF|Backus|\bBNF|RFC ?[245]234/.test(text));
  // Much CDDL is valid ABNF too.
  const namesCddl = lazy(() => /\bCDDL\b/.test(text));
  const isSeed = (candidate: Candidate) => {
    const { fragment, evidence } = candidate;
    if (
      evidence.some(
        ({ marked, spaced }, index) =>
          marked && (!fragment.definitions[index]!.broken || (spaced && namesAbnf())),
      )
    ) {
      return true;
    }
    if (namesCddl()) return false;
    const suggestive = evidence.some(({ hinted }) => hinted) || isIntroduced(fragment);
    return (suggestive && namesAbnf()) || holdsTogether(candidate);
  };

  const candidates = untagged
    .map((fragment) => ({ fragment, evidence: fragment.definitions.map(evidenceOf) }))
    .filter(isPlausible);
  const seeds = [...tagged, ...candidates.filter(isSeed).map(({ fragment }) => fragment)];
  const taken = linkedTo(seeds, candidates);
  const neighbours = new Map(
    untagged.map((fragment, index) => [fragment, [untagged[index - 1], untagged[index + 1]]]),
  );
  const isFlanked = (fragment: Fragment) =>
    isPlainText(fragment) &&
    neighbours
      .get(fragment)!
      .every(
        (other) =>
          other &&
          taken.has(other) &&
          other.definitions[0]?.indent === fragment.definitions[0]!.indent,
      );

  // An example of a value, or CDDL, can have the name of a rule without being a definition of it.
  const sure = new Set(seeds);
  const defined = new Set(
    seeds.flatMap(({ definitions }) =>
      definitions.filter(({ expression }) => expression.kind !== "string").map(({ key }) => key),
    ),
  );
  const onlyShares = (fragment: Fragment) =>
    !sure.has(fragment) &&
    fragment.definitions.every(({ key }) => defined.has(key)) &&
    (isPlainText(fragment) || namesCddl());
  const fragments = candidates.map(({ fragment }) => fragment);
  return new Set(
    fragments.filter(
      (fragment) => (taken.has(fragment) || isFlanked(fragment)) && !onlyShares(fragment),
    ),
  );
}

/** Most of its definitions could be ABNF, or half if one surely is, and it is not mostly other lines. */
function isPlausible({ fragment: { strays, definitions }, evidence }: Candidate): boolean {
  const could = evidence.filter(({ plausible, marked, spaced, uses }, index) => {
    const { broken, name } = definitions[index]!;
    return marked || (plausible && (spaced || (!broken && uses.length > 1 && name.length > 1)));
  });
  const least = evidence.some(({ marked }) => marked)
    ? evidence.length / 2
    : (evidence.length + 1) / 2;
  return could.length >= least && strays.length <= evidence.length;
}

function isPlainText({ definitions }: Fragment): boolean {
  return definitions.every(
    ({ expression }) => expression.kind === "string" && expression.value !== "",
  );
}

/** The sentence before it speaks of ABNF, a syntax or a grammar, and ends in a colon. */
function isIntroduced({ document, block }: Fragment): boolean {
  const before = document.source.text
    .slice(Math.max(block.at - 300, 0), block.at)
    .replace(/<[^<>]*>/g, "")
    .trimEnd();
  return (
    before.endsWith(":") && /\b(A?BNF|syntax|grammar)\b/i.test(before.split(/\.\s|\n\s*\n/).at(-1)!)
  );
}

/** Sound rules that use each other and come down to a choice or a sequence of strings. */
function holdsTogether({ fragment: { definitions }, evidence }: Candidate): boolean {
  const keys = new Set(definitions.map(({ key }) => key));
  const linked = evidence.some(({ uses }, index) =>
    uses.some((key) => keys.has(key) && key !== definitions[index]!.key),
  );
  const sound =
    evidence.every(({ plausible }) => plausible) && !definitions.some(({ broken }) => broken);
  return (
    linked && sound && keys.size === definitions.length && evidence.some(({ hinted }) => hinted)
  );
}

/** The seeds, and each block that defines a name which a taken block uses, or is mostly made of names that those define. */
function linkedTo(seeds: readonly Fragment[], candidates: readonly Candidate[]): Set<Fragment> {
  const taken = new Set(seeds);
  const awaitingUse = new Map<string, Fragment[]>();
  const awaitingDefinition = new Map<string, { fragment: Fragment; lacking: number }[]>();
  for (const { fragment, evidence } of candidates) {
    evidence.forEach(({ plausible, marked, uses }, index) => {
      if (!plausible && !marked) return;
      const { key } = fragment.definitions[index]!;
      const names = [...new Set(uses)].filter((name) => !coreNames.has(name.toUpperCase()));
      const most = { fragment, lacking: Math.floor(names.length / 2) + 1 };
      cached(awaitingUse, key, () => []).push(fragment);
      for (const name of names.filter(({ length }) => length > 1)) {
        cached(awaitingDefinition, name, () => []).push(
          name.includes("-") ? { fragment, lacking: 1 } : most,
        );
      }
      // Saying a rule again is a link too.
      if (uses.length > 0) cached(awaitingDefinition, key, () => []).push({ fragment, lacking: 1 });
    });
  }
  for (const { definitions } of taken) {
    for (const { key, tokens } of definitions) {
      for (const waiter of awaitingDefinition.get(key)?.splice(0) ?? []) {
        if (--waiter.lacking === 0) taken.add(waiter.fragment);
      }
      const names = tokens.slice(1).filter(({ kind }) => kind === "name");
      for (const { text } of names) {
        for (const fragment of awaitingUse.get(text.toLowerCase())?.splice(0) ?? []) {
          taken.add(fragment);
        }
      }
    }
  }
  return taken;
}
