// Compares two revisions of a grammar, rule by rule. For example, a change from `port = 1*DIGIT` to
// `port = *DIGIT` is reported as "widened", with the empty string as the witness.

import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { components, dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { wordingOf } from "./agreement.js";
import { compare, type Comparison, isSame, type Witness } from "./compare.js";
import { isUnedited, pairRevisions, unchangedRules } from "./counterparts.js";
import { match, unknownsOf } from "./match.js";
import type { Side } from "./search.js";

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
  const { counterparts, renames } = pairRevisions(before, after);
  const equivalents = unchangedRules(counterparts);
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
          : verdict(withoutFalseWitnesses(comparison, old, rule))),
        ...(hasSameForm && { through: [] }),
      });
    }
  }

  const kept = new Set(newRules.map((rule) => counterparts.get(rule)));
  const wasOwn = new Set(oldRules);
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

/**
 * The comparison treats a prose value as an unknown, but `match` understands one that describes a
 * set of characters, such as `<any CHAR except CR>`. So the other version may match a witness after
 * all. Then that witness is dropped, and so is one that only stands for the prose.
 */
function withoutFalseWitnesses(comparison: Comparison, old: Rule, rule: Rule): Comparison {
  const isMatchedBy = (other: Rule, witness: Comparison[Side]) =>
    typeof witness === "object" &&
    witness.text !== undefined &&
    witness.through.length === 0 &&
    unknownsOf(other).length > 0 &&
    match(other, witness.text).matched === true;
  const isFalse = {
    left: isMatchedBy(rule, comparison.left),
    right: isMatchedBy(old, comparison.right),
  };
  if (!isFalse.left && !isFalse.right) return comparison;
  const checked = (side: Side) => {
    const witness = comparison[side];
    const hasUnknown = typeof witness === "object" && witness.through.length > 0;
    return isFalse[side] || hasUnknown ? "undecided" : witness;
  };
  return { left: checked("left"), right: checked("right") };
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
