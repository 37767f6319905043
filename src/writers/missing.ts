import type { ListStyle } from "../abnf/lists.js";
import type { Collection, Grammar, Rule } from "../grammar/grammar.js";
import { copyName } from "../judge/collected.js";
import type { Fragment, Placed } from "../judge/fragment.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { RFC_WIDTH } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { joinLines } from "./entries.js";
import { fill, insertAmong } from "./insert.js";
import { addBlocks, type NewBlock } from "./new-blocks.js";
import { replace, textsOf } from "./restate.js";
import { fit } from "./rule-text.js";

/**
 * Puts the rules that a collection lacks among the copies of the same grammar, else in a spare
 * block, else in a new one. A block that pruning would empty has its last rule replaced instead,
 * which is then taken out of `pruned`.
 */
export function addMissing(
  grammar: Grammar,
  collection: Collection,
  kept: readonly Pairing[],
  pruned: Set<Placed>,
): Edit[] {
  const { missing, style } = crossCheck(grammar, collection);
  const edits: Edit[] = [];
  const homeless: Rule[] = [];
  const order = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const claimed = new Set(
    kept.filter(({ original }) => original).map(({ copy }) => copy.definitions[0]!.fragment),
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
        .map(({ copy }) => copy.definitions[0]!.fragment),
    );
    const fallback = homes.size === 0 ? spare.shift() : undefined;
    const neighbours = kept.filter(({ copy }) =>
      [...homes, fallback].includes(copy.definitions[0]!.fragment),
    );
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
  return [...edits, addBlocks(document, newBlocks(homeless, style), block.section)];
}

/** `<sourcecode/>` has no place for text. */
function hasRoom({ text, block, document }: Fragment): boolean {
  const end = document.source.after(block.end);
  return (
    document.format.layout === "bare" ||
    text.text !== "" ||
    text.span(0).start !== end.start ||
    text.span(0).file !== end.file
  );
}

function blockText(rules: readonly Rule[], style: ListStyle | undefined): string {
  const parts = rules.map((rule, index) => ({
    text: textsOf(rule.definitions, style)
      .map((text) => fit(text, RFC_WIDTH))
      .join("\n"),
    apart:
      rule.definitions[0]!.tokens[0]!.afterEmptyLine ||
      rule.definitions[0]!.fragment !== rules[index - 1]?.definitions[0]!.fragment,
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
