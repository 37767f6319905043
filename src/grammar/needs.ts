import { nodesOf, type Range } from "../abnf/tree.js";
import { type ProseImport, proseImport } from "../judge/claims.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { allDefinitions, type Grammar } from "./grammar.js";
import type { NeedKey, NeededRule, Use } from "./resolution.js";

const needsCache = new Cache<Grammar, ReadonlyMap<NeedKey, NeededRule>>();

/**
 * The rules that a document uses, but that are not defined by it, by its explicit imports or as
 * core rules. `name =/ ...` also counts as a use of `name`.
 */
export function needsIn(grammar: Grammar): ReadonlyMap<NeedKey, NeededRule> {
  return cached(needsCache, grammar, () => {
    const needs = new Map<NeedKey, NeededRule & { uses: Use[] }>();
    for (const { rule, definition } of allDefinitions(grammar)) {
      const use = (key: NeedKey, name: string, { start, end }: Range, cited?: ProseImport) =>
        cached(needs, key, () => ({ name, uses: [], cited })).uses.push({
          name,
          start,
          end,
          definition,
        });
      if (rule.extension && !rule.scope.baseOf(rule.name)) {
        use(rule.key, rule.name, definition.tokens[0]!);
      }
      for (const node of nodesOf(definition.expression)) {
        if (node.kind === "reference" && !rule.scope.lookup(node.name)) {
          use(node.key, node.name, node);
        }
        const cited =
          node.kind === "prose" && !rule.scope.cited(node) && proseImport(node, definition);
        if (cited) use(node, cited.name, node, cited);
      }
    }
    return needs;
  });
}
