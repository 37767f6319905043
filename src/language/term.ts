import { expandList } from "../abnf/lists.js";
import { type Expression, referenceTo } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";

/** Inclusive bounds of code points. */
export type Interval = readonly [low: number, high: number];

/** A rule's meaning, with names resolved and the notation's sugar gone. */
export type Term =
  /** `source` is what a message shows for it: as the author wrote it, or the name of its core rule. */
  | { readonly kind: "set"; readonly intervals: readonly Interval[]; readonly source: Expression }
  | { readonly kind: "sequence"; readonly items: readonly Term[] }
  | { readonly kind: "choice"; readonly items: readonly Term[] }
  | { readonly kind: "repeat"; readonly min: number; readonly max: number; readonly item: Term }
  | { readonly kind: "rule"; readonly rule: Rule }
  /** A prose value, an unresolved name or a broken rule: anything might match it. */
  | { readonly kind: "unknown"; readonly name: string; readonly prose?: ProseText };

/** The text of a prose value, and the rule that it stands in. */
export interface ProseText {
  readonly text: string;
  readonly rule: Rule;
}

export type TermOf<Kind> = Extract<Term, { kind: Kind }>;

const terms = new WeakMap<Rule, Term>();

export function termOf(rule: Rule): Term {
  return cached(terms, rule, () => {
    const term = termOfExpression(rule, rule.expression, new Map());
    if (!rule.extension) return term;
    const base = rule.scope.baseOf(rule.name);
    return {
      kind: "choice",
      items: [base ? callOf(base) : { kind: "unknown", name: rule.name }, term],
    };
  });
}

const calls = new WeakMap<Rule, Term>();

export function callOf(rule: Rule): Term {
  return cached(calls, rule, () => ({ kind: "rule", rule }));
}

/** The meaning of a part of a rule. `made` keeps the item of a list, which is used twice, as one. */
export function termOfExpression(
  rule: Rule,
  expression: Expression,
  made: Map<Expression, Term>,
): Term {
  let term = made.get(expression);
  if (!term) made.set(expression, (term = meaningOf(rule, expression, made)));
  return term;
}

function meaningOf(rule: Rule, expression: Expression, made: Map<Expression, Term>): Term {
  const inner = (item: Expression) => termOfExpression(rule, item, made);
  switch (expression.kind) {
    case "alternation":
      return { kind: "choice", items: expression.items.map(inner) };
    case "concatenation":
      return sequence(expression.items.map(inner));
    case "repetition": {
      const { min, max } = expression;
      if (min > max) return { kind: "choice", items: [] };
      return max === 0 ? sequence([]) : { kind: "repeat", min, max, item: inner(expression.item) };
    }
    case "list":
      return inner(expandList(expression, "sender"));
    case "option":
      return { kind: "repeat", min: 0, max: 1, item: inner(expression.item) };
    case "group":
      return inner(expression.item);
    case "string":
      return sequence(
        [...expression.value].map((character) =>
          characterSet(rule, expression, spellings(character, expression.exact)),
        ),
      );
    case "values":
      return sequence(
        expression.values.map((value) => characterSet(rule, expression, [[value, value]])),
      );
    case "range":
      return expression.min > expression.max
        ? { kind: "choice", items: [] }
        : characterSet(rule, expression, [[expression.min, expression.max]]);
    case "reference":
    case "prose":
    case "broken": {
      const target = targetOf(rule, expression);
      if (target) return callOf(target);
      if (expression.kind === "prose") {
        return { kind: "unknown", name: rule.name, prose: { text: expression.value, rule } };
      }
      return {
        kind: "unknown",
        name: expression.kind === "reference" ? expression.name : rule.name,
      };
    }
  }
}

function characterSet(rule: Rule, expression: Expression, intervals: readonly Interval[]): Term {
  return {
    kind: "set",
    intervals,
    source: isBuiltIn(rule) ? referenceTo(rule.name, expression) : expression,
  };
}

function sequence(items: readonly Term[]): Term {
  return items.length === 1 ? items[0]! : { kind: "sequence", items };
}

/** The spelling as written comes first, since it makes the most readable example. */
function spellings(character: string, exact: boolean): Interval[] {
  const value = character.codePointAt(0)!;
  const isLetter = (value | 0x20) >= 0x61 && (value | 0x20) <= 0x7a;
  if (exact || !isLetter) return [[value, value]];
  return [
    [value, value],
    [value ^ 0x20, value ^ 0x20],
  ];
}

/** The terms directly within a term; for a rule, its definition. */
export function partsOf(term: Term): readonly Term[] {
  if ("items" in term) return term.items;
  if (term.kind === "repeat") return [term.item];
  return term.kind === "rule" ? [termOf(term.rule)] : [];
}

export function contains(intervals: readonly Interval[], value: number): boolean {
  for (let at = 0; at < intervals.length; at++) {
    if (intervals[at]![0] <= value && value <= intervals[at]![1]) return true;
  }
  return false;
}
