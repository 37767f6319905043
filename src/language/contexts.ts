import { childrenOf, type Expression } from "../abnf/tree.js";
import { shortest } from "./lengths.js";
import { shortestMatch } from "./shortest.js";
import type { Term } from "./term.js";

type Filler = () => (number | string)[];

/** Each node that a match can use, with the least that must stand before and after it. */
export function* inContext(
  node: Expression,
  termFor: (node: Expression) => Term,
  before: Filler = () => [],
  after: Filler = () => [],
): Generator<{ node: Expression; before: Filler; after: Filler }> {
  if (shortest(termFor(node)).length > 1000 || ("max" in node && node.max === 0)) return;
  yield { node, before, after };
  const fill = (items: readonly Expression[]) =>
    items.flatMap((item) => shortestMatch(termFor(item), (name) => name));
  if (node.kind === "concatenation") {
    for (const [at, item] of node.items.entries()) {
      const [left, right] = [node.items.slice(0, at), node.items.slice(at + 1)];
      yield* inContext(
        item,
        termFor,
        () => [...before(), ...fill(left)],
        () => [...fill(right), ...after()],
      );
    }
  } else if (node.kind !== "list" || node.min < 2) {
    const rounds = node.kind === "repetition" ? Math.min(Math.max(node.min - 1, 0), 1000) : 0;
    for (const item of childrenOf(node)) {
      yield* inContext(item, termFor, before, () => [
        ...fill(Array<Expression>(rounds).fill(item)),
        ...after(),
      ]);
    }
  }
}
