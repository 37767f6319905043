import { cached } from "../source/collections.js";
import type { Change } from "../source/edit.js";
import type { Token } from "./tokens.js";

/** Offsets into the text that was parsed. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export type Expression = Range &
  (
    | { readonly kind: "alternation"; readonly items: readonly Expression[] }
    | { readonly kind: "concatenation"; readonly items: readonly Expression[] }
    /** `list` is the "#" operator of RFC 9110, Section 5.6.1. */
    | {
        readonly kind: "repetition" | "list";
        readonly min: number;
        readonly max: number;
        readonly item: Expression;
      }
    | { readonly kind: "group" | "option"; readonly item: Expression }
    /** `implied` marks the OWS of an expanded list, which the author never wrote. */
    | {
        readonly kind: "reference";
        readonly name: string;
        readonly key: string;
        readonly implied?: true;
      }
    | {
        readonly kind: "string";
        readonly value: string;
        readonly exact: boolean;
        readonly text: string;
      }
    | { readonly kind: "values"; readonly values: readonly number[]; readonly text: string }
    | { readonly kind: "range"; readonly min: number; readonly max: number; readonly text: string }
    | { readonly kind: "prose"; readonly value: string }
    /** What could not be read. The names in it still count as used. */
    | { readonly kind: "broken"; readonly items: readonly Expression[] }
  );

export type Reference = Extract<Expression, { kind: "reference" }>;
export type Prose = Extract<Expression, { kind: "prose" }>;

/** One `name = ...` or `name =/ ...`. Its range takes in the comments that follow it. */
export interface Definition extends Range {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly incremental: boolean;
  readonly expression: Expression;
  /** Name, operator, elements and comments. */
  readonly tokens: readonly Token[];
  /** The column of the name, from 0. */
  readonly indent: number;
  readonly problems: readonly SyntaxProblem[];
  /** Whether any problem is an error. */
  readonly broken: boolean;
}

export interface SyntaxProblem extends Range {
  /** A slip has one likely meaning, and is read as that. What is "allowed" is so in its notation. */
  readonly kind: "error" | "slip" | "allowed";
  /** The older notation allows it. */
  readonly older?: true;
  readonly message: string;
  readonly repair?: Repair | undefined;
  /** The mend is to give the rule this name, wherever it stands. */
  readonly rename?: string;
}

export interface Repair {
  readonly title: string;
  readonly changes: readonly Change[];
  /** The text has another possible meaning, so only its author can choose this. */
  readonly guess?: true;
}

/** Text that belongs to no rule. */
export interface StrayText extends SyntaxProblem {
  /** The name that it starts with. */
  readonly key?: string;
  /** It only goes on from the fault before it. */
  readonly sequel?: boolean;
  /** It has the form of a definition, and this is why it was not taken for one. */
  readonly skipped?: string;
}

export interface RuleList {
  readonly definitions: readonly Definition[];
  readonly strays: readonly StrayText[];
  /** Comments that belong to no rule. */
  readonly comments: readonly Token[];
}

export function childrenOf(expression: Expression): readonly Expression[] {
  if ("items" in expression) return expression.items;
  return "item" in expression ? [expression.item] : [];
}

const nodesCache = new WeakMap<Expression, readonly Expression[]>();

/** The expression and all within it, in the order of the text. Most checks ask, so it is kept. */
export function nodesOf(expression: Expression): readonly Expression[] {
  return cached(nodesCache, expression, () => gather(expression, []));
}

function gather(expression: Expression, nodes: Expression[]): Expression[] {
  nodes.push(expression);
  if ("item" in expression) gather(expression.item, nodes);
  else if ("items" in expression) for (const item of expression.items) gather(item, nodes);
  return nodes;
}

/** The expression with each leaf replaced. */
export function mapLeaves(
  expression: Expression,
  by: (leaf: Expression) => Expression,
): Expression {
  if ("item" in expression) return { ...expression, item: mapLeaves(expression.item, by) };
  if (!("items" in expression)) return by(expression);
  return { ...expression, items: expression.items.map((item) => mapLeaves(item, by)) };
}

export function referencesOf(expression: Expression): Reference[] {
  return nodesOf(expression).filter((node) => node.kind === "reference");
}

export function proseValuesOf(expression: Expression): Prose[] {
  return nodesOf(expression).filter((node) => node.kind === "prose");
}

export function alternativesOf(expression: Expression): readonly Expression[] {
  return expression.kind === "alternation" ? expression.items : [expression];
}

/** One expression for a definition and what `=/` adds to it. */
export function anyOf(expressions: readonly Expression[]): Expression {
  const first = expressions[0]!;
  if (expressions.length === 1) return first;
  return {
    kind: "alternation",
    items: expressions.flatMap(alternativesOf),
    start: first.start,
    end: first.end,
  };
}

export function referenceTo(name: string, { start, end }: Range): Reference {
  return { kind: "reference", name, key: name.toLowerCase(), start, end };
}

export function isRuleName(text: string): boolean {
  return /^[A-Za-z][A-Za-z0-9-]*$/.test(text);
}
