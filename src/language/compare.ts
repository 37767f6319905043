// Decides whether two rules match the same strings. If they do not, it finds a witness: a string
// that only one of them matches. For `*DIGIT` and `1*DIGIT`, the witness is the empty string.

import { sameForm } from "../abnf/normal.js";
import { nodesOf } from "../abnf/tree.js";
import { cycles, dependenciesOf, targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudgetError } from "./automaton.js";
import { charactersOf } from "./characters.js";
import { nodesInContext } from "./contexts.js";
import { Earley } from "./earley.js";
import { generate } from "./generate.js";
import { longest, shortest } from "./lengths.js";
import { unknownsOf } from "./match.js";
import { spellCodePoints } from "./readable.js";
import { atRepeatLimits } from "./repeat-limits.js";
import { searchDifferences, type Side } from "./search.js";
import { shortestMatch } from "./shortest.js";
import { referenceTermOf, type Interval, type Term, termOf } from "./term.js";

/** A string that one rule matches and the other does not. */
export interface Witness {
  /** The string, with `<name>` for each unresolved rule. Absent if it is too long to show. */
  readonly text?: string;
  readonly length: number;
  /** The unresolved rules that appear in the string. */
  readonly through: readonly string[];
  /** Its code points, and the names of those rules. */
  readonly parts?: readonly (number | string)[];
}

/**
 * For each side, what only that side matches: a witness, "nothing" (which is proved), or
 * "undecided" if no answer was found within the budget.
 */
export type Comparison = Record<Side, Witness | "nothing" | "undecided">;

export interface CompareOptions {
  /** Continue after the first witness, to find out whether one rule is a superset of the other. */
  readonly bothWays?: boolean;
  /** Returns a rule that is already known to be equivalent to the given rule. */
  readonly equivalentOf?: (rule: Rule) => Rule | undefined;
  /**
   * For a rule that one side uses, returns a string that it is known to match and that its
   * counterpart on the other side does not.
   */
  readonly witnessOf?: (rule: Rule) => Witness | undefined;
  /** The sides whose language is already known to be a subset of the other side's. */
  readonly subsetSides?: readonly Side[];
  readonly budget?: number;
}

export function isSame({ left, right }: Comparison): boolean {
  return left === "nothing" && right === "nothing";
}

/**
 * Compares the languages of two rules in stages, from the cheapest to the most expensive:
 * 1. Compare their normal forms.
 * 2. Compare automata that treat every rule that both sides use as one opaque symbol.
 * 3. Do the same with only the recursive shared rules as symbols.
 * 4. Do the same with all rules expanded.
 * Equality at any stage is a proof. A difference is only a candidate until the matcher confirms it.
 */
export function compare(left: Rule, right: Rule, options: CompareOptions = {}): Comparison {
  const comparer = new Comparer({ left, right }, options);
  return comparer.run();
}

/** How many possible witnesses to try for each side in one stage. */
const CANDIDATES_PER_STAGE = 20;
const SAMPLES_PER_SIDE = 60;
/** A witness of more characters than this is not built. */
const LONGEST_WITNESS = 100_000;

/**
 * A search through recursive rules rarely finishes. Once a witness is known, more searching only
 * adds detail about the difference, so it gets only this fraction of the budget.
 */
const BUDGET_SHARE_AFTER_WITNESS = 1 / 25;

class Comparer {
  private readonly result: Comparison = { left: "undecided", right: "undecided" };
  /** Symbols take the values -1, -2, ..., below all code points. */
  private readonly symbols: (Rule | string)[] = [];
  private isRecursive = false;
  private matchingSteps = 0;
  private readonly values = new Map<Rule | string, readonly Interval[]>();

  constructor(
    private readonly rules: Record<Side, Rule>,
    private readonly options: CompareOptions,
  ) {}

  run(): Comparison {
    const { left, right } = this.rules;
    if (this.haveSameForm()) return { left: "nothing", right: "nothing" };
    const usedBy = (rule: Rule) =>
      new Set(transitiveNeeds(rule).map((used) => this.representativeOf(used)));
    const [leftRules, rightRules] = [usedBy(left), usedBy(right)];
    const shared = (rule: Rule) =>
      leftRules.has(this.representativeOf(rule)) && rightRules.has(this.representativeOf(rule));
    const recursive = new Set(cycles([left, right], dependenciesOf).flat());

    this.isRecursive = ![...recursive].every(shared);

    for (const side of ["left", "right"] as const) {
      if (this.options.subsetSides?.includes(side)) this.result[side] = "nothing";
      else this.tryWitnessesOfUsedRules(side);
    }
    this.stage(shared, false);
    if (recursive.size > 0) this.stage((rule) => recursive.has(rule) && shared(rule), false);
    this.stage(() => false, true);
    for (const side of ["left", "right"] as const) {
      if (this.needsWitness(side)) this.trySamples(side);
    }
    for (const side of ["left", "right"] as const) {
      if (this.needsWitness(side)) this.tryRepeatCounts(side);
    }
    for (const side of ["left", "right"] as const) {
      if (this.needsWitness(side)) this.compareLengths(side);
    }
    return this.result;
  }

  /**
   * Maps equivalent rules to one representative. The two compared rules also count as one, so that
   * a recursive reference is the same symbol on both sides.
   */
  private representativeOf(rule: Rule): Rule {
    return rule === this.rules.right
      ? this.rules.left
      : (this.options.equivalentOf?.(rule) ?? rule);
  }

  private haveSameForm(): boolean {
    const { left, right } = this.rules;
    if (left.extension !== right.extension || !sameForm(left.expression, right.expression)) {
      return false;
    }
    if (left.scope === right.scope) return true;
    const targets = (rule: Rule) =>
      new Set(
        [
          ...nodesOf(rule.expression).map((node) => targetOf(rule, node)),
          ...dependenciesOf(rule),
        ].flatMap((used) => (used ? this.representativeOf(used) : [])),
      );
    const [ours, theirs] = [targets(left), targets(right)];
    return ours.size === theirs.size && [...ours].every((rule) => theirs.has(rule));
  }

  /** The `last` stage finds the shortest witness, so it runs even if a witness is already known. */
  private stage(isSymbol: (rule: Rule) => boolean, last: boolean): void {
    const { result, rules, options } = this;
    if (isSame(result) || (!last && this.hasWitness && !options.bothWays)) return;
    if (!last && !Object.values(result).includes("undecided")) return;
    const automaton = new Automaton(this.budget * this.budgetShare, (term) =>
      term.kind === "rule" && !isSymbol(term.rule) ? charactersOf(term) : this.valueOf(term),
    );
    const offered = { left: 0, right: 0 };
    const settled = { left: result.left === "nothing", right: result.right === "nothing" };
    const start = () =>
      [automaton.start(termOf(rules.left)), automaton.start(termOf(rules.right))] as const;
    const complete = searchDifferences(automaton, start, (side, values) => {
      if (settled[side] || ++offered[side] > CANDIDATES_PER_STAGE) return false;
      settled[side] = this.confirm(side, values());
      return options.bothWays ? settled.left && settled.right : settled[side];
    });
    for (const side of ["left", "right"] as const) {
      if (complete && offered[side] === 0 && result[side] === "undecided") result[side] = "nothing";
    }
  }

  private get budget(): number {
    return this.options.budget ?? limits.comparisonSteps;
  }

  private get hasWitness(): boolean {
    return Object.values(this.result).some((only) => typeof only !== "string");
  }

  private get budgetShare(): number {
    return this.options.witnessOf && this.isRecursive && this.hasWitness
      ? BUDGET_SHARE_AFTER_WITNESS
      : 1;
  }

  /**
   * A witness for a rule is often a witness for the rules that use it too. This tries each known
   * witness, surrounded by the shortest text that makes it a full match.
   */
  private tryWitnessesOfUsedRules(side: Side): void {
    const { witnessOf } = this.options;
    if (!witnessOf) return;
    const rule = this.rules[side];
    const contexts = [...nodesInContext(rule)];
    const candidates = contexts.flatMap(({ node, before, after }) => {
      const target = targetOf(rule, node);
      const parts = target && witnessOf(target)?.parts;
      return parts ? [[...before(), ...parts, ...after()]] : [];
    });
    this.confirmAny(side, candidates, CANDIDATES_PER_STAGE / 4);
  }

  private confirmAny(
    side: Side,
    candidates: NonNullable<Witness["parts"]>[],
    maxTries: number,
  ): void {
    const limit = this.matchingSteps + this.budget;
    candidates
      .filter(({ length }) => length < LONGEST_WITNESS / 100)
      .sort((a, b) => a.length - b.length)
      .slice(0, maxTries)
      .map((parts) =>
        parts.map((part) => (typeof part === "string" ? this.valueOfUnknown(part) : part)),
      )
      .some((values) => this.matchingSteps > limit || this.confirm(side, values));
  }

  private valueOf(term: Term): readonly Interval[] {
    const symbol =
      term.kind === "rule"
        ? this.representativeOf(term.rule)
        : term.kind === "unknown"
          ? term.name
          : "";
    const key = typeof symbol === "string" ? symbol.toLowerCase() : symbol;
    let intervals = this.values.get(key);
    if (!intervals) {
      const value = -this.symbols.push(symbol);
      this.values.set(key, (intervals = [[value, value]]));
    }
    return intervals;
  }

  private readonly valueOfUnknown = (name: string) =>
    this.valueOf({ kind: "unknown", name })[0]![0];

  /**
   * Replaces each rule symbol in a candidate with that rule's shortest match. Records the result if
   * the matcher confirms that it is a witness.
   */
  private confirm(side: Side, candidate: readonly number[]): boolean {
    const terms = candidate.map((value) => {
      const symbol = this.symbols[-value - 1];
      return typeof symbol === "object"
        ? referenceTermOf(symbol === this.rules.left ? this.rules[side] : symbol)
        : undefined;
    });
    if (
      terms.reduce((sum, term) => sum + (term ? shortest(term).length : 1), 0) > LONGEST_WITNESS
    ) {
      return false;
    }

    const values = candidate.flatMap((value, index) =>
      terms[index] ? shortestMatch(terms[index], this.valueOfUnknown) : value,
    );
    const matches = (rule: Rule) => {
      const earley = new Earley(limits.matchSteps / 10, (term) => this.valueOf(term));
      const { match } = earley.run(rule, values);
      this.matchingSteps += limits.matchSteps / 10 - earley.budget;
      return match !== undefined;
    };
    try {
      if (matches(this.rules[opposite(side)]) || !matches(this.rules[side])) return false;
    } catch (error) {
      if (error instanceof OutOfBudgetError) return false;
      throw error;
    }
    const before = this.result[side];
    if (typeof before === "string" || values.length <= before.length) {
      const parts = values.map((value) =>
        value < 0 ? (this.symbols[-value - 1] as string) : value,
      );
      this.result[side] = { ...spellCodePoints(parts), length: values.length, parts };
    }
    return true;
  }

  private needsWitness(side: Side): boolean {
    return (
      this.result[side] === "undecided" &&
      (this.options.bothWays === true || typeof this.result[opposite(side)] === "string")
    );
  }

  /** A breadth-first search may never get deep into a large grammar, but generated matches do. */
  private trySamples(side: Side): void {
    if (shortest(termOf(this.rules[side])).length > LONGEST_WITNESS / 100) return;
    const rule = this.rules[side];
    const count = Math.ceil(SAMPLES_PER_SIDE * this.budgetShare);
    const samples = generate(rule, count, 1, { terms: 20 * count, steps: 500 * count });
    const shortestSample = shortestMatch(termOf(rule), (name) => name);
    this.confirmAny(side, [shortestSample, ...samples.map(({ parts }) => parts)], count + 1);
  }

  private tryRepeatCounts(side: Side): void {
    const candidates = atRepeatLimits(this.rules[side], this.rules[opposite(side)]);
    this.confirmAny(side, candidates, CANDIDATES_PER_STAGE);
  }

  /**
   * Rules that differ only in a huge repeat count are beyond any search budget. The lengths of
   * their shortest or longest matches can still show the difference.
   */
  private compareLengths(side: Side): void {
    const { result, rules } = this;
    if (unknownsOf(rules.left).length + unknownsOf(rules.right).length > 0) return;
    const [ours, theirs] = [termOf(rules[side]), termOf(rules[opposite(side)])];
    const [most = 0, limit = Infinity] = [longest(ours), longest(theirs)];
    if (shortest(ours).length < shortest(theirs).length) {
      result[side] = { length: shortest(ours).length, through: [] };
    } else if (most > limit && most < Infinity) result[side] = { length: most, through: [] };
    else if (most > limit) result[side] = { length: limit + 1, through: [] };
  }
}

export function opposite(side: Side): Side {
  return side === "left" ? "right" : "left";
}

function transitiveNeeds(rule: Rule): Rule[] {
  return [...reachable(dependenciesOf(rule), dependenciesOf)];
}
