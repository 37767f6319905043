import { sameForm } from "../abnf/normal.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { cycles, needsOf, targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudget } from "./automaton.js";
import { charactersOf } from "./characters.js";
import { inContext } from "./contexts.js";
import { Earley } from "./earley.js";
import { generate } from "./generate.js";
import { longest, shortest } from "./lengths.js";
import { unknownsOf } from "./match.js";
import { spellCodePoints } from "./readable.js";
import { atRepeatLimits } from "./repeat-limits.js";
import { search, type Side } from "./search.js";
import { shortestMatch } from "./shortest.js";
import { callOf, termOfExpression, type Interval, type Term, termOf } from "./term.js";

/** A string that one rule matches and the other does not. */
export interface Witness {
  /** An unresolved rule stands in it as `<name>`. Absent for a string too long to show. */
  readonly text?: string;
  readonly length: number;
  /** The unresolved rules that it passes through. */
  readonly through: readonly string[];
  /** Its code points, and the names of those rules. */
  readonly parts?: readonly (number | string)[];
}

/** What only each side matches: a witness, provably nothing, or no answer within the budget. */
export type Comparison = Record<Side, Witness | "nothing" | "undecided">;

export interface CompareOptions {
  /** Go on after the first witness, to tell wider from narrower. */
  readonly bothWays?: boolean;
  /** For a rule that is known to mean the same as another, that other. */
  readonly twinOf?: (rule: Rule) => Rule | undefined;
  /** For a rule that one side uses, a string that its counterpart on the other side is known to lack. */
  readonly witnessOf?: (rule: Rule) => Witness | undefined;
  /** The sides that are known to match nothing that the other does not. */
  readonly within?: readonly Side[];
  readonly budget?: number;
}

export function isSame({ left, right }: Comparison): boolean {
  return left === "nothing" && right === "nothing";
}

/**
 * Compares the languages of two rules, by ever dearer means: their form; automata with every shared
 * rule as a symbol; with only the recursive ones as symbols; and with none. Equality at any stage
 * is a proof. A difference is only a candidate, until the matcher has confirmed it.
 */
export function compare(left: Rule, right: Rule, options: CompareOptions = {}): Comparison {
  const comparer = new Comparer({ left, right }, options);
  return comparer.run();
}

/** Candidates to try in one stage, generated matches to try, and the longest witness worth spelling out. */
const CANDIDATES = 20;
const SAMPLES_PER_SIDE = 60;
const LONGEST_WITNESS = 100_000;

/**
 * A search through recursive rules seldom ends. Once they are known to differ, it only tells more
 * of how, and gets this part of its budget.
 */
const AFTER_A_WITNESS = 1 / 25;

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
    if (this.alikeInForm()) return { left: "nothing", right: "nothing" };
    const [leftRules, rightRules] = [left, right].map(
      (rule) => new Set(needsClosure(rule).map((used) => this.identity(used))),
    );
    const shared = (rule: Rule) =>
      leftRules!.has(this.identity(rule)) && rightRules!.has(this.identity(rule));
    const recursive = new Set(cycles([left, right], needsOf).flat());

    this.isRecursive = ![...recursive].every(shared);

    for (const side of ["left", "right"] as const) {
      if (this.options.within?.includes(side)) this.result[side] = "nothing";
      else this.tryInherited(side);
    }
    this.stage(shared, false);
    if (recursive.size > 0) this.stage((rule) => recursive.has(rule) && shared(rule), false);
    this.stage(() => false, true);
    for (const side of ["left", "right"] as const) if (this.isOpen(side)) this.trySamples(side);
    for (const side of ["left", "right"] as const) {
      if (this.isOpen(side)) this.tryRepeatCounts(side);
    }
    for (const side of ["left", "right"] as const) if (this.isOpen(side)) this.compareLengths(side);
    return this.result;
  }

  /** Within a comparison, each rule's own name means the same on both sides. */
  private identity(rule: Rule): Rule {
    return rule === this.rules.right ? this.rules.left : (this.options.twinOf?.(rule) ?? rule);
  }

  private alikeInForm(): boolean {
    const { left, right } = this.rules;
    if (left.extension !== right.extension || !sameForm(left.expression, right.expression)) {
      return false;
    }
    if (left.scope === right.scope) return true;
    const targets = (rule: Rule) =>
      new Set(
        [...nodesOf(rule.expression).map((node) => targetOf(rule, node)), ...needsOf(rule)].flatMap(
          (used) => (used ? this.identity(used) : []),
        ),
      );
    const [ours, theirs] = [targets(left), targets(right)];
    return ours.size === theirs.size && [...ours].every((rule) => theirs.has(rule));
  }

  /** `last` is the stage that finds the shortest witness, so it runs even when one is known. */
  private stage(isSymbol: (rule: Rule) => boolean, last: boolean): void {
    const { result, rules, options } = this;
    if (isSame(result) || (!last && this.hasWitness && !options.bothWays)) return;
    if (!last && !Object.values(result).includes("undecided")) return;
    const automaton = new Automaton(this.budget * this.effort, (term) =>
      term.kind === "rule" && !isSymbol(term.rule) ? charactersOf(term) : this.valueOf(term),
    );
    const offered = { left: 0, right: 0 };
    const settled = { left: result.left === "nothing", right: result.right === "nothing" };
    const start = () =>
      [automaton.start(termOf(rules.left)), automaton.start(termOf(rules.right))] as const;
    const complete = search(automaton, start, (side, values) => {
      if (settled[side] || ++offered[side] > CANDIDATES) return false;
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

  private get effort(): number {
    return this.options.witnessOf && this.isRecursive && this.hasWitness ? AFTER_A_WITNESS : 1;
  }

  /** What tells two rules apart often does so for those that use them, with the least around it. */
  private tryInherited(side: Side): void {
    const { witnessOf } = this.options;
    if (!witnessOf) return;
    const rule = this.rules[side];
    const made = new Map<Expression, Term>();
    const places = [...inContext(rule.expression, (node) => termOfExpression(rule, node, made))];
    const candidates = places.flatMap(({ node, before, after }) => {
      const target = targetOf(rule, node);
      const parts = target && witnessOf(target)?.parts;
      return parts ? [[...before(), ...parts, ...after()]] : [];
    });
    this.confirmAny(side, candidates, CANDIDATES / 4);
  }

  private confirmAny(side: Side, candidates: NonNullable<Witness["parts"]>[], most: number): void {
    const limit = this.matchingSteps + this.budget;
    candidates
      .filter(({ length }) => length < LONGEST_WITNESS / 100)
      .sort((a, b) => a.length - b.length)
      .slice(0, most)
      .map((parts) => parts.map((part) => (typeof part === "string" ? this.unknown(part) : part)))
      .some((values) => this.matchingSteps > limit || this.confirm(side, values));
  }

  private valueOf(term: Term): readonly Interval[] {
    const symbol =
      term.kind === "rule" ? this.identity(term.rule) : term.kind === "unknown" ? term.name : "";
    const key = typeof symbol === "string" ? symbol.toLowerCase() : symbol;
    let intervals = this.values.get(key);
    if (!intervals) {
      const value = -this.symbols.push(symbol);
      this.values.set(key, (intervals = [[value, value]]));
    }
    return intervals;
  }

  private readonly unknown = (name: string) => this.valueOf({ kind: "unknown", name })[0]![0];

  /** Spells out the rules in a candidate, and keeps it if the matcher agrees that it is a witness. */
  private confirm(side: Side, candidate: readonly number[]): boolean {
    const terms = candidate.map((value) => {
      const symbol = this.symbols[-value - 1];
      return typeof symbol === "object"
        ? callOf(symbol === this.rules.left ? this.rules[side] : symbol)
        : undefined;
    });
    if (
      terms.reduce((sum, term) => sum + (term ? shortest(term).length : 1), 0) > LONGEST_WITNESS
    ) {
      return false;
    }

    const values = candidate.flatMap((value, index) =>
      terms[index] ? shortestMatch(terms[index], this.unknown) : value,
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
      if (error instanceof OutOfBudget) return false;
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

  private isOpen(side: Side): boolean {
    return (
      this.result[side] === "undecided" &&
      (this.options.bothWays === true || typeof this.result[opposite(side)] === "string")
    );
  }

  /** Breadth first, a search may never get far into a large grammar. Generated matches do. */
  private trySamples(side: Side): void {
    if (shortest(termOf(this.rules[side])).length > LONGEST_WITNESS / 100) return;
    const rule = this.rules[side];
    const count = Math.ceil(SAMPLES_PER_SIDE * this.effort);
    const samples = generate(rule, count, 1, { terms: 20 * count, steps: 500 * count });
    const least = shortestMatch(termOf(rule), (name) => name);
    this.confirmAny(side, [least, ...samples.map(({ parts }) => parts)], count + 1);
  }

  private tryRepeatCounts(side: Side): void {
    const candidates = atRepeatLimits(this.rules[side], this.rules[opposite(side)]);
    this.confirmAny(side, candidates, CANDIDATES);
  }

  /** Rules that differ only past any budget, in a vast repeat count, still differ in their lengths. */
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

function needsClosure(rule: Rule): Rule[] {
  return [...reachable(needsOf(rule), needsOf)];
}
