import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { components, needsOf, usersIn } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { groupBy, reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { wordingOf } from "./agreement.js";
import { compare, type Comparison, isSame, type Witness } from "./compare.js";
import { renamesBetween } from "./renames.js";

export interface Difference {
  readonly rule: string;
  /** The name of its blocks. */
  readonly grammar?: string;
  /** It is the same but for the wording of its prose. */
  readonly proseDiffers?: true;
  readonly status: "added" | "removed" | "same" | "widened" | "narrowed" | "changed" | "undecided";
  readonly onlyOld?: Witness;
  readonly onlyNew?: Witness;
  /** For a rule whose own text means the same: the rules it uses that have changed. */
  readonly through?: readonly string[];
  /** A renamed rule is listed twice: as added with its old name, and as removed with its new one. */
  readonly renamedFrom?: string;
  readonly renamedTo?: string;
}

/** How the language of each rule has changed, each revision read in its own grammar. */
export function diff(before: Grammar, after: Grammar): Difference[] {
  const [olds, news] = [ownRules(before), ownRules(after)];
  const renames = renamesBetween(
    olds.filter(({ name }) => !after.own(name)),
    news.filter(({ name }) => !before.own(name)),
  );
  const counterparts = counterpartsOf(olds, news, renames);
  const twins = unchanged(counterparts);
  const twinOf = (rule: Rule) => twins.get(rule);
  const witnesses = new Map<Rule, Witness>();
  const comparisons = new Map<Rule, Comparison>();
  const results = new Map<Rule, Difference>();
  const own = new Set(news);
  // Users come after what they use, so that a rule proved the same serves as a symbol from then on.
  for (const rule of components(news, needsOf).flat()) {
    const old = counterparts.get(rule);
    if (!old || twins.has(rule)) continue;
    const inherited = sameForm(old.expression, rule.expression);
    // With its own text unchanged, a rule can only grow where all that it uses can only grow.
    const within = (["left", "right"] as const).filter(
      (side) =>
        isUnedited(rule, old, counterparts) &&
        needsOf(rule).every(
          (used) => used === rule || twins.has(used) || comparisons.get(used)?.[side] === "nothing",
        ),
    );
    const comparison = compare(old, rule, {
      within,
      bothWays: true,
      twinOf,
      witnessOf: (used) => witnesses.get(used),
      budget: limits.comparisonSteps / (inherited ? 10 : 1),
    });
    comparisons.set(rule, comparison);
    if (typeof comparison.left !== "string") witnesses.set(old, comparison.left);
    if (typeof comparison.right !== "string") witnesses.set(rule, comparison.right);
    if (isSame(comparison)) twins.set(rule, old);
    else if (own.has(rule)) {
      results.set(rule, {
        ...labelOf(rule),
        ...verdict(comparison),
        ...(inherited && { through: [] }),
      });
    }
  }

  const [kept, wasOwn] = [new Set(counterparts.values()), new Set(olds)];
  const changed = news.map((rule): Difference => {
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
          through: needsOf(rule)
            .filter((used) => used !== rule && !twins.has(used))
            .map(({ name }) => name),
        }
      : result;
  });
  return [
    ...changed,
    ...olds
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

/** For each new rule, and each that it reaches outside the document, the old rule of that name. */
function counterpartsOf(
  olds: readonly Rule[],
  news: readonly Rule[],
  renames: ReadonlyMap<Rule, Rule>,
): Map<Rule, Rule> {
  const byKey = groupBy(olds, ({ key }) => key);
  const counterparts = new Map(Array.from(renames, ([old, renamed]) => [renamed, old]));
  // A rule is paired within its named grammar if it can be, and otherwise with one that is left.
  for (const exact of [true, false]) {
    for (const rule of news.filter((one) => !counterparts.has(one))) {
      const candidates = byKey.get(rule.key) ?? [];
      const index = candidates.findIndex(
        ({ grammarName }) => !exact || grammarName === rule.grammarName,
      );
      if (index >= 0) counterparts.set(rule, candidates.splice(index, 1)[0]!);
    }
  }
  const wasOwn = new Set(olds);
  const own = new Set(news);
  for (const [rule, old] of counterparts) {
    for (const used of needsOf(rule).filter((one) => !counterparts.has(one))) {
      const twin = needsOf(old).find(
        (one) => one.key === used.key && !(own.has(used) && wasOwn.has(one)),
      );
      if (twin) counterparts.set(used, twin);
    }
  }
  return counterparts;
}

/** It has the same form as before, and its names stand for the counterparts of the same rules. */
function isUnedited(rule: Rule, old: Rule, counterparts: ReadonlyMap<Rule, Rule>): boolean {
  const [now, then] = [new Set(needsOf(rule)), new Set(needsOf(old))];
  return (
    now.size === then.size &&
    [...now].every((used) => then.has(counterparts.get(used)!)) &&
    rule.extension === old.extension &&
    sameForm(old.expression, rule.expression)
  );
}

/** The rules that have the same form as before, and use only rules of which that is true too. */
function unchanged(counterparts: ReadonlyMap<Rule, Rule>): Map<Rule, Rule> {
  const edited = [...counterparts].filter(([rule, old]) => !isUnedited(rule, old, counterparts));
  const users = usersIn(counterparts.keys(), needsOf);
  const affected = reachable(
    edited.map(([rule]) => rule),
    (rule) => users.get(rule) ?? [],
  );
  return new Map([...counterparts].filter(([rule]) => !affected.has(rule)));
}
