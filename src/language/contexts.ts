// Finds the shortest text that turns a match of one part of a rule into a match of the whole rule.
// For example, the context of `port` in `"x:" port ["/"] ";"` is "x:" before it and ";" after it.

import { childrenOf, type Expression } from "../abnf/tree.js";
import type { Rule } from "../grammar/rule.js";
import { shortest } from "./lengths.js";
import { shortestMatch } from "./shortest.js";
import { termOfExpression } from "./term.js";

type LazyContext = () => (number | string)[];

/** Yields each node that a match can use, with the shortest text needed before and after it. */
export function* nodesInContext(
  rule: Rule,
  node: Expression = rule.expression,
  before: LazyContext = () => [],
  after: LazyContext = () => [],
): Generator<{ node: Expression; before: LazyContext; after: LazyContext }> {
  if (shortest(termOfExpression(rule, node)).length > 1000 || ("max" in node && node.max === 0)) {
    return;
  }
  yield { node, before, after };
  const fill = (items: readonly Expression[]) =>
    items.flatMap((item) => shortestMatch(termOfExpression(rule, item), (name) => name));
  if (node.kind === "concatenation") {
    for (const [at, item] of node.items.entries()) {
      const [left, right] = [node.items.slice(0, at), node.items.slice(at + 1)];
      yield* nodesInContext(
        rule,
        item,
        () => [...before(), ...fill(left)],
        () => [...fill(right), ...after()],
      );
    }
  } else if (node.kind !== "list" || node.min < 2) {
    const extraIterations =
      node.kind === "repetition" ? Math.min(Math.max(node.min - 1, 0), 1000) : 0;
    for (const item of childrenOf(node)) {
      yield* nodesInContext(rule, item, before, () => [
        ...fill(Array<Expression>(extraIterations).fill(item)),
        ...after(),
      ]);
    }
  }
}
