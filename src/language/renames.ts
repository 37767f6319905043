import { print } from "../abnf/print.js";
import { mapLeaves } from "../abnf/tree.js";
import type { Rule } from "../grammar/rule.js";
import { groupBy } from "../source/collections.js";

/**
 * Pairs each removed rule with an added rule that has the same definition under another name.
 * References to those rules may have been renamed too. If several rules have the same definition,
 * they are paired in order.
 */
export function renamesBetween(removed: readonly Rule[], added: readonly Rule[]): Map<Rule, Rule> {
  const changing = new Set([...removed, ...added].map(({ key }) => key));
  const shapeOf = ({ expression }: Rule) =>
    print(
      mapLeaves(expression, (leaf) => {
        if (leaf.kind !== "reference") return leaf;
        const key = leaf.name.toLowerCase();
        return { ...leaf, name: changing.has(key) ? "?" : key };
      }),
    );
  const candidates = groupBy(added, shapeOf);
  return new Map(
    removed.flatMap((rule) => {
      const renamed = candidates.get(shapeOf(rule))?.shift();
      return renamed ? [[rule, renamed] as const] : [];
    }),
  );
}
