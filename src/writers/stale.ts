// What an edit to the body leaves behind in the collected grammar, beside rules that differ.

import { hasList } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import { referencesOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody, needsOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { agrees } from "../language/agreement.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { reachable } from "../source/collections.js";
import { isStaleText, type UpdateOptions } from "./copy-text.js";

/** The copies to write again: those that differ in meaning, in names, in spelling or in comments. */
export function staleCopies(
  grammar: Grammar,
  collection: Collection,
  upkeep: UpdateOptions,
): Set<Rule> {
  const { pairings, missing, style } = crossCheck(grammar, collection);
  const isNewOrGone = (name: string) =>
    !grammar.body.has(name.toLowerCase()) ||
    missing.includes(grammar.own(name)!) ||
    grammar.own(name)!.name !== name;
  const isStale = ({ original, copy, agreement }: Pairing) => {
    if (!original || !agrees(agreement)) return original !== undefined;
    if (original.extension !== copy.extension) return false;
    if (isStaleText({ original, copy, collection }, style, upkeep)) return true;
    const names = differingNames(grammar, original, copy);
    return collection.trust !== "inferred" && names.some((one) => upkeep.prune || isNewOrGone(one));
  };
  return new Set(pairings.filter(isStale).map(({ copy }) => copy));
}

/** The names of this document's rules that only one of the two has, as they are spelt. */
function differingNames(grammar: Grammar, original: Rule, copy: Rule): string[] {
  const namesIn = ({ name, expression }: Rule) =>
    [name, ...referencesOf(expression).map((use) => use.name)].filter(
      (one) => grammar.own(one) && !(/^OWS$/i.test(one) && hasList(original.expression)),
    );
  const [ours, theirs] = [namesIn(original), namesIn(copy)];
  return [...ours, ...theirs].filter((name) => ours.includes(name) !== theirs.includes(name));
}

/**
 * The rules that only the collected grammar has, and that are to go. Without `prune`, those are
 * what only stale copies used, the old name of a rule, and what the body had at the last commit.
 * An appendix that is only inferred to be the collected one is never pruned.
 */
export function leftovers(grammar: Grammar, collection: Collection, upkeep: UpdateOptions): Rule[] {
  // Other documents may need the rules of a file that is shared.
  if (collection.trust === "shared") return [];
  const { pairings, missing } = crossCheck(grammar, collection);
  const stale = staleCopies(grammar, collection, upkeep);
  const extra = pairings.flatMap(({ copy, original }) => (original ? [] : copy));
  const isLeft = ({ key, expression }: Rule) =>
    (upkeep.prune && collection.trust === "declared") ||
    upkeep.earlier?.body.has(key) ||
    missing.some((one) => sameForm(one.expression, expression));
  const left = extra.filter(isLeft);
  const suspects =
    collection.trust === "inferred" ? new Set(left) : reachable([...stale, ...left], needsOf);
  const staying = pairings.flatMap(({ copy, original }) =>
    (original ? stale.has(copy) : suspects.has(copy)) ? [] : copy,
  );
  const needed = reachable([...neededByBody(grammar), ...staying], needsOf);
  return extra.filter((copy) => !needed.has(copy));
}
