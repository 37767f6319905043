// A search through recursive rules never reaches a high repeat count. So, to distinguish
// `1*255item` from `1*127item`, this builds strings whose number of items is just outside the other
// rule's limits (here, 128).

import { nodesOf } from "../abnf/tree.js";
import type { Rule } from "../grammar/rule.js";
import { nodesInContext } from "./contexts.js";
import { shortest } from "./lengths.js";
import { shortestMatch } from "./shortest.js";
import { termOfExpression, subtermsOf, type Term } from "./term.js";

const MAX_REPEAT_ITEMS = 1000;
const LONGEST_ITEM = 100;

/** Strings that match `rule`, and that may have too few or too many items for `other`. */
export function atRepeatLimits(rule: Rule, other: Rule): (number | string)[][] {
  const pastLimits = nodesOf(other.expression).flatMap((node) =>
    node.kind === "repetition" ? [node.min - 1, node.max + 1] : [],
  );
  return [...nodesInContext(rule)].flatMap(({ node, before, after }) => {
    if (node.kind !== "repetition") return [];
    const counts = [...new Set([...pastLimits, node.max])].filter(
      (count) => node.min <= count && count <= Math.min(node.max, MAX_REPEAT_ITEMS),
    );
    return shortItems(termOfExpression(rule, node.item)).flatMap((item) =>
      counts.map((count) => [
        ...before(),
        ...Array.from({ length: count }, () => item).flat(),
        ...after(),
      ]),
    );
  });
}

/**
 * A shortest match of each alternative. One match is not enough, because several short items in a
 * row may also parse as one long item.
 */
function shortItems(term: Term): (number | string)[][] {
  const [definition = term] = term.kind === "rule" ? subtermsOf(term) : [];
  return (definition.kind === "choice" ? definition.items : [definition])
    .filter((item) => shortest(item).length <= LONGEST_ITEM)
    .map((item) => shortestMatch(item, (name) => name));
}
