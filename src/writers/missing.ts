// Decides which block of the collected grammar gets each missing rule. For example, a new rule from
// a block named "uri" goes into the block that has the other copies from "uri".

import type { ListStyle } from "../abnf/lists.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { copyName, isInSection } from "../judge/collected.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { crossCheck, type CopyComparison } from "../language/cross-check.js";
import { ancestry, RFC_WIDTH } from "../readers/document.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { joinLines, surroundingsOf } from "./entries.js";
import { appendToBlock, insertAmong, type Neighbour } from "./insert.js";
import { addBlocks, type NewBlock } from "./new-blocks.js";
import { copyOf, replace } from "./restate.js";

/**
 * Adds the rules that are missing from a collection. They go among the copies of the same grammar
 * if there are any, otherwise into an unused block, otherwise into a new block. If pruning would
 * empty the unused block, its last definition is replaced instead, and is deleted from `pruned`.
 */
export function addMissing(
  grammar: Grammar,
  collection: Collection,
  missing: readonly Rule[],
  kept: readonly Neighbour[],
  pruned: Set<LocatedDefinition>,
): Edit[] {
  const { style } = crossCheck(grammar, collection);
  const edits: Edit[] = [];
  const needNewBlock: Rule[] = [];
  const order = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const usedBlocks = new Set(
    kept.filter(({ original }) => original).map(({ copy }) => copy.definitions[0].fragment),
  );
  const unusedBlocks = collection.fragments.filter(
    (fragment) => !usedBlocks.has(fragment) && hasRoom(fragment),
  );
  for (const [name, rules] of groupBy(
    missing.toSorted((a, b) => order.get(a)! - order.get(b)!),
    ({ grammarName }) => grammarName,
  )) {
    const blocksOfGrammar = new Set(
      kept
        .filter(({ original }) => original?.grammarName === name)
        .map(({ copy }) => copy.definitions[0].fragment),
    );
    const fallback = blocksOfGrammar.size === 0 ? unusedBlocks.shift() : undefined;
    const neighbours = kept.filter(({ copy }) =>
      [...blocksOfGrammar, fallback].includes(copy.definitions[0].fragment),
    );
    if (new Set(Array.from(blocksOfGrammar, ({ block }) => block.section)).size > 1) {
      for (const [fragmentOfUser, group] of groupBy(rules, (rule) =>
        blockOfUser(rule, neighbours),
      )) {
        const near = neighbours.filter(
          ({ copy }) => copy.definitions[0].fragment === fragmentOfUser,
        );
        if (fragmentOfUser) edits.push(...insertAmong(near, group, order, style));
        else needNewBlock.push(...group);
      }
      continue;
    }
    const last = fallback?.definitions.at(-1);
    if (neighbours.length > 0) edits.push(...insertAmong(neighbours, rules, order, style));
    else if (last && pruned.delete(last)) edits.push(replace(last, blockText(rules, style)));
    else if (fallback) edits.push(appendToBlock(fallback, blockText(rules, style)));
    else needNewBlock.push(...rules);
  }
  if (needNewBlock.length === 0) return edits;
  const { document, block } = collection.fragments.at(-1)!;
  if (document.format.layout === "bare") {
    return [...edits, appendToBlock(collection.fragments.at(-1)!, blockText(needNewBlock, style))];
  }
  const section = ancestry(block.section).find((outer) =>
    collection.fragments.every((fragment) => isInSection(fragment, outer)),
  );
  return [...edits, addBlocks(document, newBlocks(needNewBlock, style), section ?? block.section)];
}

/**
 * The block of a copy that uses the rule, directly if possible. When the copies are spread over
 * several sections, that is the only block where the rule is known to belong.
 */
function blockOfUser(rule: Rule, pairings: readonly CopyComparison[]): Fragment | undefined {
  const findUser = (next: (rule: Rule) => Iterable<Rule>) =>
    pairings.find(({ original }) => original && [...next(original)].includes(rule));
  const user = findUser(usesOf) ?? findUser((one) => reachable([one], usesOf));
  return user?.copy.definitions[0].fragment;
}

/** False for a self-closing `<sourcecode/>`, which has no place to insert text. */
function hasRoom({ text, block, document }: Fragment): boolean {
  const end = document.source.after(block.end);
  return text.text !== "" || text.span(0).start !== end.start || text.span(0).file !== end.file;
}

function blockText(rules: readonly Rule[], style: ListStyle | undefined): string {
  const parts = rules.map((rule, index) => ({
    text: copyOf(rule, style, RFC_WIDTH),
    afterEmptyLine:
      rule.definitions[0].tokens[0]!.afterEmptyLine ||
      surroundingsOf(rule.definitions[0]).before.length > 0 ||
      rule.definitions[0].fragment !== rules[index - 1]?.definitions[0].fragment,
  }));
  return joinLines(parts);
}

export function newBlocks(rules: readonly Rule[], style: ListStyle | undefined): NewBlock[] {
  const grammars = groupBy(rules, ({ grammarName }) => grammarName);
  return Array.from(grammars, ([name, group]) => ({
    name: copyName(name),
    text: blockText(group, style),
  }));
}
