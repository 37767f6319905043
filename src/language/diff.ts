import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules, type Rule } from "../grammar/grammar.js";
import { components, needsOf, usersIn } from "../grammar/graph.js";
import { groupBy, reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { wordingOf } from "./agreement.js";
import { compare, type Comparison, isSame, type Witness } from "./compare.js";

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
}

/** How the language of each rule has changed, each revision read in its own grammar. */
export function diff(before: Grammar, after: Grammar): Difference[] {
  const [olds, news] = [ownRules(before), ownRules(after)];
  const counterparts = counterpartsOf(olds, news);
  const twins = unchanged(counterparts);
  const twinOf = (rule: Rule) => twins.get(rule);
  const results = new Map<Rule, Difference>();
  const own = new Set(news);
  // Users come after what they use, so that a rule proved the same serves as a symbol from then on.
  for (const rule of components(news, needsOf).flat()) {
    const old = counterparts.get(rule);
    if (!old || twins.has(rule)) continue;
    const inherited = sameForm(old.expression, rule.expression);
    const comparison = compare(old, rule, {
      bothWays: true,
      twinOf,
      budget: limits.comparisonSteps / (inherited ? 10 : 1),
    });
    if (isSame(comparison)) twins.set(rule, old);
    else if (own.has(rule)) {
      results.set(rule, {
        ...labelOf(rule),
        ...verdict(comparison),
        ...(inherited && { through: [] }),
      });
    }
  }

  const kept = new Set(counterparts.values());
  const changed = news.map((rule): Difference => {
    const result = results.get(rule);
    const old = counterparts.get(rule);
    if (!old) return { ...labelOf(rule), status: "added" };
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
      .filter((rule) => !kept.has(rule))
      .map((rule) => ({ ...labelOf(rule), status: "removed" as const })),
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
function counterpartsOf(olds: readonly Rule[], news: readonly Rule[]): Map<Rule, Rule> {
  const byKey = groupBy(olds, ({ key }) => key);
  const counterparts = new Map<Rule, Rule>();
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
  const own = new Set(news);
  for (const [rule, old] of counterparts) {
    for (const used of needsOf(rule)) {
      const twin =
        own.has(used) || counterparts.has(used)
          ? undefined
          : needsOf(old).find(({ key }) => key === used.key);
      if (twin) counterparts.set(used, twin);
    }
  }
  return counterparts;
}

/** The rules that have the same form as before, and use only rules of which that is true too. */
function unchanged(counterparts: ReadonlyMap<Rule, Rule>): Map<Rule, Rule> {
  const edited = [...counterparts].filter(([rule, old]) => {
    const [now, then] = [new Set(needsOf(rule)), new Set(needsOf(old))];
    const sameUses =
      now.size === then.size && [...now].every((used) => then.has(counterparts.get(used)!));
    return (
      !sameUses || rule.extension !== old.extension || !sameForm(old.expression, rule.expression)
    );
  });
  const users = usersIn(counterparts.keys(), needsOf);
  const affected = reachable(
    edited.map(([rule]) => rule),
    (rule) => users.get(rule) ?? [],
  );
  return new Map([...counterparts].filter(([rule]) => !affected.has(rule)));
}
