// Compares two revisions of a grammar, rule by rule. For example, a change from `port = 1*DIGIT` to
// `port = *DIGIT` is reported as "widened", with the empty string as the witness.

import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { components, dependenciesOf, reverseEdges } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { groupBy, reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { wordingOf } from "./agreement.js";
import { compare, type Comparison, isSame, type Witness } from "./compare.js";
import { renamesBetween } from "./renames.js";

export interface Difference {
  readonly rule: string;
  /** The name of the grammar that the rule belongs to, which is the name of its blocks. */
  readonly grammar?: string;
  /** The rule is the same except for the wording of its prose values. */
  readonly proseDiffers?: true;
  readonly status: "added" | "removed" | "same" | "widened" | "narrowed" | "changed" | "undecided";
  readonly onlyOld?: Witness;
  readonly onlyNew?: Witness;
  /** For a rule whose own definition has not changed: the changed rules that it uses. */
  readonly through?: readonly string[];
  /**
   * A renamed rule is listed twice: as added, with `renamedFrom`, and as removed, with
   * `renamedTo`.
   */
  readonly renamedFrom?: string;
  readonly renamedTo?: string;
}

/** How the language of each rule has changed. Each revision resolves names in its own grammar. */
export function diff(before: Grammar, after: Grammar): Difference[] {
  const [oldRules, newRules] = [ownRules(before), ownRules(after)];
  const renames = renamesBetween(
    oldRules.filter(({ name }) => !after.ownRule(name)),
    newRules.filter(({ name }) => !before.ownRule(name)),
  );
  const counterparts = counterpartsOf(oldRules, newRules, renames);
  const equivalents = unchanged(counterparts);
  const equivalentOf = (rule: Rule) => equivalents.get(rule);
  const witnesses = new Map<Rule, Witness>();
  const comparisons = new Map<Rule, Comparison>();
  const results = new Map<Rule, Difference>();
  const own = new Set(newRules);
  // Each rule is compared after the rules that it uses. A rule that is proved unchanged can then be
  // treated as one symbol in later comparisons.
  for (const rule of components(newRules, dependenciesOf).flat()) {
    const old = counterparts.get(rule);
    if (!old || equivalents.has(rule)) continue;
    const hasSameForm = sameForm(old.expression, rule.expression);
    // If a rule was not edited and no rule that it uses has lost a match, it has not lost one
    // either. The same holds for gaining a match.
    const subsetSides = (["left", "right"] as const).filter(
      (side) =>
        isUnedited(rule, old, counterparts) &&
        dependenciesOf(rule).every(
          (used) =>
            used === rule || equivalents.has(used) || comparisons.get(used)?.[side] === "nothing",
        ),
    );
    const comparison = compare(old, rule, {
      subsetSides,
      bothWays: true,
      equivalentOf,
      witnessOf: (used) => witnesses.get(used),
      budget: limits.comparisonSteps / (hasSameForm ? 10 : 1),
    });
    comparisons.set(rule, comparison);
    if (typeof comparison.left !== "string") witnesses.set(old, comparison.left);
    if (typeof comparison.right !== "string") witnesses.set(rule, comparison.right);
    if (isSame(comparison)) equivalents.set(rule, old);
    else if (own.has(rule)) {
      results.set(rule, {
        ...labelOf(rule),
        ...(restsOnSyntaxError(comparison, old, rule)
          ? { status: "undecided" }
          : verdict(comparison)),
        ...(hasSameForm && { through: [] }),
      });
    }
  }

  const [kept, wasOwn] = [new Set(counterparts.values()), new Set(oldRules)];
  const changed = newRules.map((rule): Difference => {
    const result = results.get(rule);
    const old = counterparts.get(rule);
    if (!old || !wasOwn.has(old)) return { ...labelOf(rule), status: "added" };
    if (renames.has(old)) return { ...labelOf(rule), status: "added", renamedFrom: old.name };
    if (!result) {
      return {
        ...labelOf(rule),
        status: "same",
        ...(wordingOf(old) !== wordingOf(rule) && { proseDiffers: true }),
      };
    }
    return result.through
      ? {
          ...result,
          through: dependenciesOf(rule)
            .filter((used) => used !== rule && !equivalents.has(used))
            .map(({ name }) => name),
        }
      : result;
  });
  return [
    ...changed,
    ...oldRules
      .filter((rule) => !kept.has(rule) || renames.has(rule))
      .map((rule): Difference => {
        const renamedTo = renames.get(rule)?.name;
        return { ...labelOf(rule), status: "removed", ...(renamedTo && { renamedTo }) };
      }),
  ];
}

function labelOf({ name, grammarName }: Rule): Pick<Difference, "rule" | "grammar"> {
  return { rule: name, ...(grammarName && { grammar: grammarName }) };
}

/** A rule with a syntax error has no known meaning, so a witness that needs it proves nothing. */
function restsOnSyntaxError({ left, right }: Comparison, ...versions: Rule[]): boolean {
  const unresolved = [left, right].flatMap((side) =>
    typeof side === "string" ? [] : side.through,
  );
  return (
    unresolved.length > 0 &&
    [...reachable(versions, dependenciesOf)].some(
      ({ name, broken }) => broken && unresolved.includes(name),
    )
  );
}

function verdict({ left, right }: Comparison): Omit<Difference, "rule"> {
  const shown = ({ text, through, length }: Witness) => ({
    ...(text !== undefined && { text }),
    through,
    length,
  });
  const witnesses = {
    ...(typeof left !== "string" && { onlyOld: shown(left) }),
    ...(typeof right !== "string" && { onlyNew: shown(right) }),
  };
  if (!witnesses.onlyOld && !witnesses.onlyNew) return { status: "undecided" };
  return {
    status: left === "nothing" ? "widened" : right === "nothing" ? "narrowed" : "changed",
    ...witnesses,
  };
}

/**
 * Maps each new rule, and each external rule that it reaches, to the old rule of the same name (or
 * of its former name, if it was renamed).
 */
function counterpartsOf(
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
function isUnedited(rule: Rule, old: Rule, counterparts: ReadonlyMap<Rule, Rule>): boolean {
  const [newNeeds, oldNeeds] = [new Set(dependenciesOf(rule)), new Set(dependenciesOf(old))];
  return (
    newNeeds.size === oldNeeds.size &&
    [...newNeeds].every((used) => oldNeeds.has(counterparts.get(used)!)) &&
    rule.extension === old.extension &&
    sameForm(old.expression, rule.expression)
  );
}

/** The rules that have the same form as before, and use only rules of which that is true too. */
function unchanged(counterparts: ReadonlyMap<Rule, Rule>): Map<Rule, Rule> {
  const edited = [...counterparts].filter(([rule, old]) => !isUnedited(rule, old, counterparts));
  const users = reverseEdges(counterparts.keys(), dependenciesOf);
  const affected = reachable(
    edited.map(([rule]) => rule),
    (rule) => users.get(rule) ?? [],
  );
  return new Map([...counterparts].filter(([rule]) => !affected.has(rule)));
}
