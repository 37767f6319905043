// Compares a collected grammar, such as a "Collected ABNF" appendix, with the rules in the body. It
// finds copies that differ from their originals, and rules that have no copy.

import { expandLists, hasList, type ListStyle, listStyles } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import { anyOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody, dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { copyName, isInSection } from "../judge/collected.js";
import { Cache } from "../source/cache.js";
import { cached, reachable } from "../source/collections.js";
import { type Agreement, agrees, compareCopies } from "./agreement.js";

/** A rule of a collected grammar, compared with the body's rule of that name if there is one. */
export type CopyComparison =
  | { readonly copy: Rule; readonly original: Rule; readonly agreement: Agreement }
  | { readonly copy: Rule; readonly original?: undefined; readonly agreement?: undefined };

export interface CrossCheck {
  readonly pairings: readonly CopyComparison[];
  /** The rules of the body that have no copy. */
  readonly missing: readonly Rule[];
  /** How the collected grammar expands "#" lists. Undefined if it keeps "#" or copies no list. */
  readonly style: ListStyle | undefined;
}

const crossCheckCache = new Cache<Collection, CrossCheck>();

export function crossCheck(grammar: Grammar, collection: Collection): CrossCheck {
  return cached(crossCheckCache, collection, () => {
    const style = prevailingStyle(grammar, collection);
    const styles = [...new Set([style ?? "sender", ...listStyles])];
    const pairings = collection.copies.map((copy) =>
      pair(copy, grammar.body.get(copy.key) ?? [], styles),
    );
    return { pairings, style, missing: missingFrom(grammar, collection, pairings) };
  });
}

function missingFrom(
  grammar: Grammar,
  collection: Collection,
  pairings: readonly CopyComparison[],
) {
  const { trust, topic, copies } = collection;
  const copied = new Set(copies.map(({ key }) => key));
  const uncopied = [...grammar.body.values()].flat().filter(({ key }) => !copied.has(key));
  if (uncopied.length === 0) return [];
  const originals = (some: readonly CopyComparison[]) =>
    some.flatMap(({ original }) => original ?? []);
  const needed =
    trust === "shared" ? reachable(originals(pairings), dependenciesOf) : neededByBody(grammar);
  // A grammar that is not declared to be a copy may define equivalent rules with different helper
  // rules. So the helpers of a rule that agrees need no copy, unless a copy uses them.
  const agreeing =
    trust === "declared" ? [] : pairings.filter(({ agreement }) => agrees(agreement));
  const exempt = reachable(originals(agreeing), (rule) =>
    dependenciesOf(rule).filter(({ key }) => !copied.has(key)),
  );
  for (const used of copies.flatMap(dependenciesOf)) exempt.delete(used);
  return uncopied
    .filter((rule) => needed.has(rule) && !exempt.has(rule))
    .filter(({ definitions }) => !topic || isInSection(definitions[0].fragment, topic));
}

function pair(
  copy: Rule,
  originals: readonly Rule[],
  styles: readonly ListStyle[],
): CopyComparison {
  // A copy in a block that is named after one grammar must agree with that grammar's rule.
  const blockName = copy.definitions[0].fragment.block.name;
  const named = originals.filter(
    ({ grammarName }) => grammarName && copyName(grammarName) === blockName,
  );
  const preferred = (named.length > 0 ? named : originals).toSorted(
    (a, b) =>
      Number(b.grammarName === copy.grammarName) - Number(a.grammarName === copy.grammarName),
  );
  let first: CopyComparison | undefined;
  for (const original of preferred) {
    const agreement: Agreement =
      copy.extension && !original.extension
        ? {
            kind: "undecided",
            why: 'the copy only adds to a rule with "=/", and the body defines it',
          }
        : compareCopies(withBase(original, copy), copy, styles);
    if (agrees(agreement)) return { copy, original, agreement };
    first ??= { copy, original, agreement };
  }
  return first ?? { copy };
}

/**
 * If the body only extends a rule with "=/" and the copy defines the whole rule, the copy must
 * include the extension. This returns the base and the extension together, to compare with it.
 */
function withBase(original: Rule, copy: Rule): Rule {
  if (!original.extension || copy.extension) return original;
  const base = original.scope.baseOf(original.name);
  const inBody =
    base && base.definitions[0].fragment.document === original.definitions[0].fragment.document;
  return {
    ...original,
    expression: anyOf([(inBody ? base : copy).expression, original.expression]),
  };
}

function prevailingStyle(grammar: Grammar, { copies }: Collection): ListStyle | undefined {
  if (copies.some(({ expression }) => hasList(expression))) return undefined;
  const pairs = copies.flatMap((copy) => {
    const original = grammar.body.get(copy.key)?.[0];
    return original && hasList(original.expression) ? { original, copy } : [];
  });
  if (pairs.length === 0) return undefined;
  // A few lists are enough to detect the style.
  const sampled = pairs.slice(0, 5);
  let best: { style: ListStyle; votes: number } = { style: "sender", votes: 0 };
  for (const style of listStyles) {
    const votes = sampled.filter(({ original, copy }) =>
      sameForm(expandLists(original.expression, style), copy.expression),
    ).length;
    if (votes === sampled.length) return style;
    if (votes > best.votes) best = { style, votes };
  }
  return best.style;
}
