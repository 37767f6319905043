import { sameForm } from "../abnf/normal.js";
import { nodesOf } from "../abnf/tree.js";
import type { Rule } from "../grammar/grammar.js";
import { cycles, needsOf, reachable, targetOf } from "../grammar/graph.js";
import { limits } from "../source/limits.js";
import { Automaton, OutOfBudget } from "./automaton.js";
import { Earley } from "./earley.js";
import { longest, shortest } from "./lengths.js";
import { unknownsOf } from "./match.js";
import { characterOf } from "./readable.js";
import { search, type Side } from "./search.js";
import { shortestMatch } from "./shortest.js";
import { callOf, type Interval, type Term, termOf } from "./term.js";

/** A string that one rule matches and the other does not. */
export interface Witness {
  /** An unresolved rule stands in it as `<name>`. Absent for a string too long to show. */
  readonly text?: string;
  readonly length: number;
  /** The unresolved rules that it passes through. */
  readonly through: readonly string[];
}

/** What only each side matches: a witness, provably nothing, or no answer within the budget. */
export type Comparison = Record<Side, Witness | "nothing" | "undecided">;

export interface CompareOptions {
  /** Go on after the first witness, to tell wider from narrower. */
  readonly bothWays?: boolean;
  /** For a rule that is known to mean the same as another, that other. */
  readonly twinOf?: (rule: Rule) => Rule | undefined;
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

/** Candidates to try in one stage, and the longest witness worth spelling out. */
const CANDIDATES = 20;
const LONGEST_WITNESS = 100_000;

class Comparer {
  private readonly result: Comparison = { left: "undecided", right: "undecided" };
  /** Symbols take the values -1, -2, ..., below all code points. */
  private readonly symbols: (Rule | string)[] = [];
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

    this.stage(shared, false);
    if (recursive.size > 0) this.stage((rule) => recursive.has(rule) && shared(rule), false);
    this.stage(() => false, true);
    this.compareLengths();
    return this.result;
  }

  /** Within a comparison, each rule's own name means the same on both sides. */
  private identity(rule: Rule): Rule {
    return rule === this.rules.right ? this.rules.left : (this.options.twinOf?.(rule) ?? rule);
  }

  private alikeInForm(): boolean {
    const { left, right } = this.rules;
    if (left.extension !== right.extension || !sameForm(left.expression, right.expression))
      return false;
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
    const found = () =>
      [result.left, result.right].filter((only) => typeof only !== "string").length;
    if (isSame(result) || (!last && found() > 0 && !options.bothWays)) return;
    const automaton = new Automaton(options.budget ?? limits.comparisonSteps, (term) =>
      term.kind === "rule" && !isSymbol(term.rule) ? undefined : this.valueOf(term),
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

  /** Spells out the rules in a candidate, and keeps it if the matcher agrees that it is a witness. */
  private confirm(side: Side, candidate: readonly number[]): boolean {
    const terms = candidate.map((value) => {
      const symbol = this.symbols[-value - 1];
      return typeof symbol === "object"
        ? callOf(symbol === this.rules.left ? this.rules[side] : symbol)
        : undefined;
    });
    if (terms.reduce((sum, term) => sum + (term ? shortest(term).length : 1), 0) > LONGEST_WITNESS)
      return false;
    const unknown = (name: string) => this.valueOf({ kind: "unknown", name })[0]![0];
    const values = candidate.flatMap((value, index) =>
      terms[index] ? shortestMatch(terms[index], unknown) : value,
    );
    const matches = (rule: Rule) =>
      new Earley(limits.matchSteps / 10, (term) => this.valueOf(term)).run(rule, values).match !==
      undefined;
    try {
      if (!matches(this.rules[side]) || matches(this.rules[side === "left" ? "right" : "left"]))
        return false;
    } catch (error) {
      if (error instanceof OutOfBudget) return false;
      throw error;
    }
    const nameOf = (value: number) => this.symbols[-value - 1] as string;
    const text = values
      .map((value) => (value < 0 ? `<${nameOf(value)}>` : characterOf(value)))
      .join("");
    const before = this.result[side];
    if (typeof before === "string" || values.length <= before.length) {
      this.result[side] = {
        text,
        length: values.length,
        through: [...new Set(values.filter((value) => value < 0).map(nameOf))],
      };
    }
    return true;
  }

  /** Rules that differ only past any budget, in a vast repeat count, still differ in their lengths. */
  private compareLengths(): void {
    const { result, rules } = this;
    if (
      !this.options.bothWays &&
      (typeof result.left !== "string" || typeof result.right !== "string")
    )
      return;
    for (const [side, other] of [
      ["left", "right"],
      ["right", "left"],
    ] as const) {
      if (
        result[side] !== "undecided" ||
        unknownsOf(rules.left).length + unknownsOf(rules.right).length > 0
      )
        continue;
      const [ours, theirs] = [termOf(rules[side]), termOf(rules[other])];
      const [most, limit] = [longest(ours), longest(theirs)];
      if (shortest(ours).length < shortest(theirs).length)
        result[side] = { length: shortest(ours).length, through: [] };
      else if (most !== undefined && limit !== undefined && most > limit)
        result[side] = { length: most === Infinity ? limit + 1 : most, through: [] };
    }
  }
}

function needsClosure(rule: Rule): Rule[] {
  return [...reachable(needsOf(rule), needsOf)];
}
