// Finds the copies in a collected grammar that must be rewritten or removed after the body was
// edited. For example, if the body renames `host` to `host-name`, the copy of `host` is a leftover,
// and the copies that use it are stale.

import { hasList } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import { referencesOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody, dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { agrees } from "../language/agreement.js";
import { crossCheck, type CopyComparison } from "../language/cross-check.js";
import { reachable } from "../source/collections.js";
import { isStaleText, type UpdateOptions } from "./copy-text.js";

/** The copies to rewrite: those that differ from the body in meaning, names, text or comments. */
export function staleCopies(
  grammar: Grammar,
  collection: Collection,
  options: UpdateOptions,
): Set<Rule> {
  const { pairings, missing, style } = crossCheck(grammar, collection);
  const isNewOrGone = (name: string) =>
    !grammar.body.has(name.toLowerCase()) ||
    missing.includes(grammar.ownRule(name)!) ||
    grammar.ownRule(name)!.name !== name;
  const isStale = ({ original, copy, agreement }: CopyComparison) => {
    if (!original || !agrees(agreement)) return original !== undefined;
    if (original.extension !== copy.extension) return false;
    if (isStaleText({ original, copy, collection }, style, options)) return true;
    const names = differingNames(grammar, original, copy);
    return (
      collection.trust !== "inferred" && names.some((one) => options.prune || isNewOrGone(one))
    );
  };
  return new Set(pairings.filter(isStale).map(({ copy }) => copy));
}

/**
 * The names of this document's rules that appear in only one of the two rules. Letter case counts.
 */
function differingNames(grammar: Grammar, original: Rule, copy: Rule): string[] {
  const namesIn = ({ name, expression }: Rule) =>
    [name, ...referencesOf(expression).map((use) => use.name)].filter(
      (one) => grammar.ownRule(one) && !(/^OWS$/i.test(one) && hasList(original.expression)),
    );
  const [inOriginal, inCopy] = [namesIn(original), namesIn(copy)];
  return [...inOriginal, ...inCopy].filter(
    (name) => inOriginal.includes(name) !== inCopy.includes(name),
  );
}

/**
 * The rules that exist only in the collected grammar and should be removed. Without `prune`, these
 * are the rules that only stale copies used, the old name of a renamed rule, and the rules that the
 * body had at the last commit. `prune` has no effect on an appendix that is only inferred to be the
 * collected grammar.
 */
export function obsoleteCopies(
  grammar: Grammar,
  collection: Collection,
  options: UpdateOptions,
): Rule[] {
  // Other documents may need the rules of a file that is shared.
  if (collection.trust === "shared") return [];
  const { pairings, missing } = crossCheck(grammar, collection);
  const stale = staleCopies(grammar, collection, options);
  const extra = pairings.flatMap(({ copy, original }) => (original ? [] : copy));
  const isObsolete = ({ key, expression }: Rule) =>
    (options.prune && collection.trust === "declared") ||
    options.earlier?.body.has(key) ||
    missing.some((one) => sameForm(one.expression, expression));
  const obsolete = extra.filter(isObsolete);
  const removalCandidates =
    collection.trust === "inferred"
      ? new Set(obsolete)
      : reachable([...stale, ...obsolete], dependenciesOf);
  const staying = pairings.flatMap(({ copy, original }) =>
    (original ? stale.has(copy) : removalCandidates.has(copy)) ? [] : copy,
  );
  const needed = reachable([...neededByBody(grammar), ...staying], dependenciesOf);
  return extra.filter((copy) => !needed.has(copy));
}
