// Converts a rule's syntax tree to a term: the simplified form that the algorithms in this folder
// work on. For example, `["a"] DIGIT` becomes a sequence of two terms: a repeat (0 to 1 times) of
// the set {a, A}, and a call of the rule DIGIT.

import { expandList } from "../abnf/lists.js";
import { type Expression, referenceTo } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";

/** Inclusive bounds of code points. */
export type Interval = readonly [low: number, high: number];

/** The meaning of a rule, with names resolved and syntactic sugar removed. */
export type Term =
  /**
   * One character out of a set. Messages show it as `source`: the expression that the author wrote,
   * or the rule name if the set is part of a core rule.
   */
  | { readonly kind: "set"; readonly intervals: readonly Interval[]; readonly source: Expression }
  | { readonly kind: "sequence"; readonly items: readonly Term[] }
  | { readonly kind: "choice"; readonly items: readonly Term[] }
  | { readonly kind: "repeat"; readonly min: number; readonly max: number; readonly item: Term }
  | { readonly kind: "rule"; readonly rule: Rule }
  /**
   * An "unknown": a prose value, an unresolved name or a rule with a syntax error. We cannot tell
   * which strings match it.
   */
  | { readonly kind: "unknown"; readonly name: string; readonly prose?: ProseText };

/** The text of a prose value, and the rule that contains it. */
export interface ProseText {
  readonly text: string;
  readonly rule: Rule;
}

export type TermOf<Kind> = Extract<Term, { kind: Kind }>;

const ruleTermCache = new Cache<Rule, Term>();

/** The term for a rule's definition. For an extension ("=/"), it includes the base rule. */
export function termOf(rule: Rule): Term {
  return cached(ruleTermCache, rule, convertRule);
}

function convertRule(rule: Rule): Term {
  const term = termOfExpression(rule, rule.expression);
  if (!rule.extension) return term;
  const base = rule.scope.baseOf(rule.name);
  return {
    kind: "choice",
    items: [base ? referenceTermOf(base) : { kind: "unknown", name: rule.name }, term],
  };
}

const callTermCache = new Cache<Rule, Term>();

/** The term that refers to a rule. Each rule has only one, so it can be used as a map key. */
export function referenceTermOf(rule: Rule): Term {
  return cached(callTermCache, rule, () => ({ kind: "rule", rule }));
}

const partTermCache = new Cache<Rule, Map<Expression, Term>>();

/**
 * The term for a part of a rule. Each part is converted only once, so the two uses of the item in
 * the expansion of a "#" list share one term.
 */
export function termOfExpression(rule: Rule, expression: Expression): Term {
  const terms = cached(partTermCache, rule, () => new Map());
  const termOfPart = (part: Expression): Term =>
    cached(terms, part, () => convertExpression(rule, part, termOfPart));
  return termOfPart(expression);
}

function convertExpression(
  rule: Rule,
  expression: Expression,
  termOfPart: (part: Expression) => Term,
): Term {
  switch (expression.kind) {
    case "alternation":
      return { kind: "choice", items: expression.items.map(termOfPart) };
    case "concatenation":
      return sequence(expression.items.map(termOfPart));
    case "repetition": {
      const { min, max } = expression;
      if (min > max) return { kind: "choice", items: [] };
      return max === 0
        ? sequence([])
        : { kind: "repeat", min, max, item: termOfPart(expression.item) };
    }
    case "list":
      return termOfPart(expandList(expression, "sender"));
    case "option":
      return { kind: "repeat", min: 0, max: 1, item: termOfPart(expression.item) };
    case "group":
      return termOfPart(expression.item);
    case "string":
      return sequence(
        [...expression.value].map((character) =>
          characterSet(rule, expression, caseVariants(character, expression.exact)),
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
      if (target) return referenceTermOf(target);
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

/**
 * The code points that match one character of a quoted string. The letter case that the author
 * wrote comes first, because it gives the most readable example.
 */
function caseVariants(character: string, exact: boolean): Interval[] {
  const value = character.codePointAt(0)!;
  if (exact || otherCaseOf(value) === value) return [[value, value]];
  return [
    [value, value],
    [otherCaseOf(value), otherCaseOf(value)],
  ];
}

/** Swaps the case of an ASCII letter, and returns any other character unchanged. */
export function otherCaseOf(value: number): number {
  const isLetter = (value | 0x20) >= 0x61 && (value | 0x20) <= 0x7a;
  return isLetter ? value ^ 0x20 : value;
}

/** The terms directly within a term; for a rule, its definition. */
export function subtermsOf(term: Term): readonly Term[] {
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
