// Pairs the rules of two revisions of a grammar. A rule's counterpart is the old rule that it
// replaces: the one with the same name, or the one that it was renamed from.

import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { dependenciesOf, reverseEdges, usersOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { groupBy, reachable } from "../source/collections.js";
import { withImportsAsNames } from "./agreement.js";
import { renamesBetween } from "./renames.js";

export interface PairedRevisions {
  /** Maps a new rule to its old counterpart. Imported rules are included. */
  readonly counterparts: ReadonlyMap<Rule, Rule>;
  /** Maps an old rule to the new rule that it was renamed to. */
  readonly renames: ReadonlyMap<Rule, Rule>;
}

export function pairRevisions(before: Grammar, after: Grammar): PairedRevisions {
  const pairs = renamesBetween(rulesOnlyIn(before, after), rulesOnlyIn(after, before));
  // If the old rule was used and the new one is not, they only happen to look the same.
  const renames = new Map(
    [...pairs].filter(([old, rule]) => !usersOf(before).has(old) || usersOf(after).has(rule)),
  );
  return { counterparts: pairByName(ownRules(before), ownRules(after), renames), renames };
}

/**
 * The rules that may have been renamed, in the order of their first use. That order pairs rules
 * with the same definition correctly. An extension of an imported rule is left out, because the
 * author cannot rename that rule.
 */
function rulesOnlyIn(grammar: Grammar, other: Grammar): Rule[] {
  const isOnlyHere = (rule: Rule) => !rule.extension && !other.ownRule(rule.name);
  const rules = new Set(ownRules(grammar).filter(isOnlyHere));
  const used = [...usersOf(grammar).keys()].filter((rule) => rules.has(rule));
  return [...new Set([...used, ...rules])];
}

/**
 * Maps each new rule, and each external rule that it reaches, to the old rule of the same name (or
 * of its former name, if it was renamed).
 */
function pairByName(
  oldRules: readonly Rule[],
  newRules: readonly Rule[],
  renames: ReadonlyMap<Rule, Rule>,
): Map<Rule, Rule> {
  const byKey = groupBy(oldRules, ({ key }) => key);
  const counterparts = new Map(Array.from(renames, ([old, renamed]) => [renamed, old]));
  // First pair rules within the same named grammar, then pair the remaining ones by name alone.
  for (const exact of [true, false]) {
    for (const rule of newRules.filter((one) => !counterparts.has(one))) {
      const candidates = byKey.get(rule.key) ?? [];
      const index = candidates.findIndex(
        ({ grammarName }) => !exact || grammarName === rule.grammarName,
      );
      if (index >= 0) counterparts.set(rule, candidates.splice(index, 1)[0]!);
    }
  }
  const wasOwn = new Set(oldRules);
  const own = new Set(newRules);
  for (const [rule, old] of counterparts) {
    for (const used of dependenciesOf(rule).filter((one) => !counterparts.has(one))) {
      const counterpart = dependenciesOf(old).find(
        (one) => one.key === used.key && !(own.has(used) && wasOwn.has(one)),
      );
      if (counterpart) counterparts.set(used, counterpart);
    }
  }
  return counterparts;
}

/** Whether a rule has the same form as before, and its names refer to the corresponding rules. */
export function isUnedited(rule: Rule, old: Rule, counterparts: ReadonlyMap<Rule, Rule>): boolean {
  const [newNeeds, oldNeeds] = [new Set(dependenciesOf(rule)), new Set(dependenciesOf(old))];
  return (
    newNeeds.size === oldNeeds.size &&
    [...newNeeds].every((used) => oldNeeds.has(counterparts.get(used)!)) &&
    rule.extension === old.extension &&
    sameForm(withImportsAsNames(old), withImportsAsNames(rule))
  );
}

/** The rules that have the same form as before, and use only rules of which that is true too. */
export function unchangedRules(counterparts: ReadonlyMap<Rule, Rule>): Map<Rule, Rule> {
  const edited = [...counterparts].filter(([rule, old]) => !isUnedited(rule, old, counterparts));
  const users = reverseEdges(counterparts.keys(), dependenciesOf);
  const affected = reachable(
    edited.map(([rule]) => rule),
    (rule) => users.get(rule) ?? [],
  );
  return new Map([...counterparts].filter(([rule]) => !affected.has(rule)));
}
