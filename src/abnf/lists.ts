import { type Expression, nodesOf, type Range, referenceTo } from "./tree.js";

/**
 * The published expansions of "#": RFC 9110, Sections 5.6.1.1 and 5.6.1.2, and the recipient's
 * form of RFC 7230, Section 7.
 */
export const listStyles = ["sender", "recipient", "rfc7230"] as const;
export type ListStyle = (typeof listStyles)[number];

type Repeat = Extract<Expression, { kind: "repetition" | "list" }>;

export function hasList(expression: Expression): boolean {
  return nodesOf(expression).some(({ kind }) => kind === "list");
}

/** Lists within lists share their item, so the result is a graph no larger than the input. */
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
  const all = (...items: Expression[]): Expression => ({ kind: "concatenation", items, ...at });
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
  // RFC 9110 maps all bounds alike for a recipient. RFC 7230 has a form for "#" and "1#" alone.
  if (style === "recipient") {
    return all(optional(item), repeat(all(space, comma, space, optional(item))));
  }
  if (style === "sender" || min > 1 || max < Infinity) {
    const some = all(item, repeat(all(space, comma, space, item), Math.max(min - 1, 0), max - 1));
    return min > 0 ? some : optional(some);
  }
  const rest = repeat(all(space, comma, optional(all(space, item))));
  if (min > 0) return all(repeat(all(comma, space)), item, rest);
  return optional(all({ kind: "alternation", items: [comma, item], ...at }, rest));
}

/** Each level doubles the text of an expansion, so callers that print one must bound this. */
export function listDepth(expression: Expression): number {
  if ("items" in expression) {
    return expression.items.reduce((most, item) => Math.max(most, listDepth(item)), 0);
  }
  return "item" in expression ? listDepth(expression.item) + Number(expression.kind === "list") : 0;
}
