// Expands the "#" list operator of HTTP into plain ABNF. For example, for a sender, `1#item`
// becomes `item *( OWS "," OWS item )`.

import { type Expression, listsOf, type Range, referenceTo } from "./tree.js";

/**
 * The published expansions of "#": RFC 9110, Sections 5.6.1.1 and 5.6.1.2, and the recipient's
 * form of RFC 7230, Section 7.
 */
export const listStyles = ["sender", "recipient", "rfc7230"] as const;
export type ListStyle = (typeof listStyles)[number];

type Repeat = Extract<Expression, { kind: "repetition" | "list" }>;

export function hasList(expression: Expression): boolean {
  return listsOf(expression).length > 0;
}

/**
 * Expands every list in an expression. An expansion refers to the same item node twice instead of
 * copying it, so nested lists give a graph whose size is proportional to the input.
 */
export function expandLists(expression: Expression, style: ListStyle): Expression {
  if ("items" in expression) {
    return { ...expression, items: expression.items.map((item) => expandLists(item, style)) };
  }
  if (!("item" in expression)) return expression;
  const inner = { ...expression, item: expandLists(expression.item, style) };
  return inner.kind === "list" ? expandList(inner, style) : inner;
}

export function expandList(list: Repeat, style: ListStyle): Expression {
  const { item, min, max } = list;
  const at: Range = { start: list.start, end: list.end };
  const sequence = (...items: Expression[]): Expression => ({
    kind: "concatenation",
    items,
    ...at,
  });
  const optional = (inner: Expression): Expression => ({ kind: "option", item: inner, ...at });
  const repeat = (inner: Expression, low = 0, high = Infinity): Expression => ({
    kind: "repetition",
    min: low,
    max: high,
    item: inner,
    ...at,
  });
  const space: Expression = { ...referenceTo("OWS", at), implied: true };
  const comma: Expression = { kind: "string", value: ",", exact: false, text: '","', ...at };

  if (max === 0) return repeat(item, min, 0);
  // For a recipient, RFC 9110 uses the same expansion whatever the bounds are. RFC 7230 has its own
  // expansion only for "#" and "1#".
  if (style === "recipient") {
    return sequence(optional(item), repeat(sequence(space, comma, space, optional(item))));
  }
  if (style === "sender" || min > 1 || max < Infinity) {
    const nonEmptyList = sequence(
      item,
      repeat(sequence(space, comma, space, item), Math.max(min - 1, 0), max - 1),
    );
    return min > 0 ? nonEmptyList : optional(nonEmptyList);
  }
  const rest = repeat(sequence(space, comma, optional(sequence(space, item))));
  if (min > 0) return sequence(repeat(sequence(comma, space)), item, rest);
  return optional(sequence({ kind: "alternation", items: [comma, item], ...at }, rest));
}

/**
 * How deeply lists are nested. Each level doubles the printed length of the expansion, so a caller
 * that prints one must limit this depth.
 */
export function listDepth(expression: Expression): number {
  if ("items" in expression) {
    return expression.items.reduce((deepest, item) => Math.max(deepest, listDepth(item)), 0);
  }
  return "item" in expression ? listDepth(expression.item) + Number(expression.kind === "list") : 0;
}
