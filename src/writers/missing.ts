import type { ListStyle } from "../abnf/lists.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { copyName, isInSection } from "../judge/collected.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { ancestry, RFC_WIDTH } from "../readers/document.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { joinLines, surroundingsOf } from "./entries.js";
import { fill, insertAmong, type Neighbour } from "./insert.js";
import { addBlocks, type NewBlock } from "./new-blocks.js";
import { copyOf, replace } from "./restate.js";

/**
 * Puts the rules that a collection lacks among the copies of the same grammar, else in a spare
 * block, else in a new one. A block that pruning would empty has its last rule replaced instead,
 * which is then taken out of `pruned`.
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
  const homeless: Rule[] = [];
  const order = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const claimed = new Set(
    kept.filter(({ original }) => original).map(({ copy }) => copy.definitions[0].fragment),
  );
  const spare = collection.fragments.filter(
    (fragment) => !claimed.has(fragment) && hasRoom(fragment),
  );
  for (const [name, rules] of groupBy(
    missing.toSorted((a, b) => order.get(a)! - order.get(b)!),
    ({ grammarName }) => grammarName,
  )) {
    const homes = new Set(
      kept
        .filter(({ original }) => original?.grammarName === name)
        .map(({ copy }) => copy.definitions[0].fragment),
    );
    const fallback = homes.size === 0 ? spare.shift() : undefined;
    const neighbours = kept.filter(({ copy }) =>
      [...homes, fallback].includes(copy.definitions[0].fragment),
    );
    if (new Set(Array.from(homes, ({ block }) => block.section)).size > 1) {
      for (const [home, group] of groupBy(rules, (rule) => blockOfUser(rule, neighbours))) {
        const near = neighbours.filter(({ copy }) => copy.definitions[0].fragment === home);
        if (home) edits.push(...insertAmong(near, group, order, style));
        else homeless.push(...group);
      }
      continue;
    }
    const last = fallback?.definitions.at(-1);
    if (neighbours.length > 0) edits.push(...insertAmong(neighbours, rules, order, style));
    else if (last && pruned.delete(last)) edits.push(replace(last, blockText(rules, style)));
    else if (fallback) edits.push(fill(fallback, blockText(rules, style)));
    else homeless.push(...rules);
  }
  if (homeless.length === 0) return edits;
  const { document, block } = collection.fragments.at(-1)!;
  if (document.format.layout === "bare") {
    return [...edits, fill(collection.fragments.at(-1)!, blockText(homeless, style))];
  }
  const section = ancestry(block.section).find((outer) =>
    collection.fragments.every((fragment) => isInSection(fragment, outer)),
  );
  return [...edits, addBlocks(document, newBlocks(homeless, style), section ?? block.section)];
}

/** Where the copies stand under several headings, a rule fits only beside one that needs it. */
function blockOfUser(rule: Rule, pairings: readonly Pairing[]): Fragment | undefined {
  const isUsedBy = (next: (rule: Rule) => Iterable<Rule>) =>
    pairings.find(({ original }) => original && [...next(original)].includes(rule));
  const user = isUsedBy(usesOf) ?? isUsedBy((one) => reachable([one], usesOf));
  return user?.copy.definitions[0].fragment;
}

/** `<sourcecode/>` has no place for text. */
function hasRoom({ text, block, document }: Fragment): boolean {
  const end = document.source.after(block.end);
  return text.text !== "" || text.span(0).start !== end.start || text.span(0).file !== end.file;
}

function blockText(rules: readonly Rule[], style: ListStyle | undefined): string {
  const parts = rules.map((rule, index) => ({
    text: copyOf(rule, style, RFC_WIDTH),
    apart:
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
