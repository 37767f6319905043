import { Cache } from "../source/cache.js";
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
    /** An expression that could not be parsed. The names in it still count as used. */
    | { readonly kind: "broken"; readonly items: readonly Expression[] }
  );

export type Reference = Extract<Expression, { kind: "reference" }>;
export type Prose = Extract<Expression, { kind: "prose" }>;

/** The result of parsing a definition. */
export interface DefinitionSyntax {
  readonly expression: Expression;
  readonly problems: readonly SyntaxProblem[];
  /** Whether any problem is an error. */
  readonly broken: boolean;
}

/**
 * One `name = ...` or `name =/ ...`. Its range includes the comments that follow it.
 *
 * It is parsed on first use. Most lines with "=" in untagged text are not ABNF, and their tokens
 * are enough to show that.
 */
export class Definition implements Range, DefinitionSyntax {
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly incremental: boolean;
  /** The column of the name, from 0. */
  readonly indent: number;
  readonly start: number;
  readonly end: number;
  private syntax: DefinitionSyntax | undefined;

  constructor(
    /** Name, operator, elements and comments. */
    readonly tokens: readonly Token[],
    private readonly parse: () => DefinitionSyntax,
  ) {
    const head = tokens[0]!;
    this.name = definedNameOf(head);
    this.key = this.name.toLowerCase();
    this.incremental = tokens.find(({ kind }) => kind === "operator")!.text.includes("/");
    this.indent = head.indent;
    this.start = head.start;
    this.end = tokens.at(-1)!.end;
  }

  get expression(): Expression {
    return (this.syntax ??= this.parse()).expression;
  }

  get problems(): readonly SyntaxProblem[] {
    return (this.syntax ??= this.parse()).problems;
  }

  get broken(): boolean {
    return (this.syntax ??= this.parse()).broken;
  }
}

/** The name in the first token of a definition, which may be `name` or `<name>`. */
export function definedNameOf({ kind, text }: Token): string {
  return kind === "name" ? text : text.slice(1, -1);
}

export interface SyntaxProblem extends Range {
  /**
   * A "minor" problem is a mistake with one likely meaning, and is parsed with that meaning.
   * "allowed" means that the text is valid in the notation that it is written in.
   */
  readonly kind: "error" | "minor" | "allowed";
  /** The older notation allows it. */
  readonly older?: true;
  readonly message: string;
  readonly repair?: Repair | undefined;
  /** The fix is to rename the rule to this, everywhere that its name occurs. */
  readonly rename?: string;
}

export interface Repair {
  readonly title: string;
  readonly changes: readonly Change[];
  /** The text has another possible meaning, so only the author can decide to apply this repair. */
  readonly guess?: true;
}

/** Text that belongs to no rule. */
export interface StrayText extends SyntaxProblem {
  /** The name that the text starts with, in lower case. */
  readonly key?: string;
  /** True if the text only continues the syntax error before it. */
  readonly continuesError?: boolean;
  /** If the text looks like a definition, the reason why it was not treated as one. */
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

/** The nodes of an expression, in text order. */
interface NodesByKind {
  readonly all: Expression[];
  readonly references: Reference[];
  readonly proseValues: Prose[];
  readonly lists: Expression[];
}

const nodesCache = new Cache<Expression, NodesByKind>();

/** Cached, because most checks need the nodes of every rule. */
function nodesByKind(expression: Expression): NodesByKind {
  return cached(nodesCache, expression, (root) =>
    collectNodes(root, { all: [], references: [], proseValues: [], lists: [] }),
  );
}

function collectNodes(node: Expression, nodes: NodesByKind): NodesByKind {
  nodes.all.push(node);
  if (node.kind === "reference") nodes.references.push(node);
  else if (node.kind === "prose") nodes.proseValues.push(node);
  else if (node.kind === "list") nodes.lists.push(node);
  if ("item" in node) collectNodes(node.item, nodes);
  else if ("items" in node) for (const item of node.items) collectNodes(item, nodes);
  return nodes;
}

/** The expression and all its descendants, in text order. */
export function nodesOf(expression: Expression): readonly Expression[] {
  return nodesByKind(expression).all;
}

export function referencesOf(expression: Expression): readonly Reference[] {
  return nodesByKind(expression).references;
}

export function proseValuesOf(expression: Expression): readonly Prose[] {
  return nodesByKind(expression).proseValues;
}

export function listsOf(expression: Expression): readonly Expression[] {
  return nodesByKind(expression).lists;
}

/** The expression with each leaf replaced. */
export function mapLeaves(
  expression: Expression,
  replace: (leaf: Expression) => Expression,
): Expression {
  if ("item" in expression) return { ...expression, item: mapLeaves(expression.item, replace) };
  if (!("items" in expression)) return replace(expression);
  return { ...expression, items: expression.items.map((item) => mapLeaves(item, replace)) };
}

export function alternativesOf(expression: Expression): readonly Expression[] {
  return expression.kind === "alternation" ? expression.items : [expression];
}

/** Combines a definition and its `=/` additions into one alternation. */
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
