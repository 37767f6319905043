import type { ListStyle } from "../abnf/lists.js";
import { collectedSection, copyName } from "../grammar/collected.js";
import type { Collection, Fragment, Grammar, Placed, Rule } from "../grammar/grammar.js";
import { needsOf, reachable } from "../grammar/graph.js";
import { agrees, compareRestatement, crossCheck, type Pairing } from "../language/copies.js";
import { ancestry } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { commentsAbove, joinLines } from "./entries.js";
import { fill, insertAfter, insertAmong } from "./insert.js";
import { addBlocks, dialectOf, type NewBlock } from "./new-blocks.js";
import { remove, replace, restate, textsOf } from "./restate.js";
import { fit, RFC_WIDTH } from "./rule-text.js";

/** The edits that bring each collected grammar in line with the body, or that add one. */
export function updateAppendix(grammar: Grammar, prune = false): Edit[] {
  const { document, collections, fragments } = grammar;
  if (collections.length > 0) {
    return collections.flatMap((collection) => updateCollection(grammar, collection, prune));
  }
  dialectOf(document);
  const section = collectedSection(document);
  // Where only that section has ABNF, it is the grammar itself and copies nothing.
  const isTheGrammar = fragments.some(
    ({ block }) => section && ancestry(block.section).includes(section),
  );
  if (grammar.rules.length === 0 || isTheGrammar) return [];
  return [addBlocks(document, newBlocks(grammar.rules, undefined), section)];
}

export function updateCollection(grammar: Grammar, collection: Collection, prune: boolean): Edit[] {
  const { block, document } = collection.fragments[0]!;
  if (collection.standing === "unlike") {
    const advice = 'if it is meant to, put "<!-- rfc-abnf: collected -->" before it';
    throw new InputError(
      `this appendix seems to collect some other grammar; ${advice}`,
      document.source.span(block.at),
    );
  }
  if (document.format === "text") dialectOf(document);
  const fileOf = ({ text }: Fragment) => text.span(0).file.path;
  const bodyFiles = new Set(
    grammar.fragments.filter((fragment) => !collection.fragments.includes(fragment)).map(fileOf),
  );
  const shared = collection.fragments
    .map(fileOf)
    .find((path) => path !== document.file.path && bodyFiles.has(path));
  if (shared && crossCheck(grammar, collection).missing.length > 0) {
    throw new InputError(
      `the body includes ${shared} too, so the appendix cannot be added to there`,
    );
  }
  const { pairings, style } = crossCheck(grammar, collection);
  // A rule that the body still needs is not pruned.
  const needed = reachable([...grammar.body.values()].flat(), needsOf);
  const isPruned = ({ copy, original }: Pairing) => prune && !original && !needed.has(copy);
  const kept = pairings.filter((pairing) => !isPruned(pairing));
  const pruned = new Set(
    pairings.filter(isPruned).flatMap(({ copy }) => [...copy.definitions, ...copy.restatements]),
  );
  const added = addMissing(grammar, collection, kept, pruned);
  return [
    ...added,
    ...Array.from(pruned, (gone) => remove(gone, commentsAbove(gone)[0]?.start)),
    ...kept.flatMap((pairing) => mendCopy(pairing, style)),
  ];
}

function mendCopy({ copy, original, agreement }: Pairing, style: ListStyle | undefined): Edit[] {
  if (!original) return [];
  const [first, ...rest] = copy.definitions as [Placed, ...Placed[]];
  if (agrees(agreement)) {
    return copy.restatements
      .filter((again) => again.broken || !agrees(compareRestatement(copy, again) ?? agreement))
      .map((gone) => remove(gone));
  }
  const texts = textsOf(original.definitions, style);
  if (original.extension && !copy.extension) {
    return [insertAfter(copy.definitions.at(-1)!, [texts])];
  }
  return [
    restate(first, texts, rest),
    ...[...rest, ...copy.restatements].map((gone) => remove(gone)),
  ];
}

/** A block that pruning would empty has its last rule replaced instead, which is then no longer in `pruned`. */
function addMissing(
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
  if (document.format === "abnf") {
    return [...edits, fill(collection.fragments.at(-1)!, blockText(homeless, style))];
  }
  return [...edits, addBlocks(document, newBlocks(homeless, style), block.section)];
}

/** `<sourcecode/>` has no place for text. */
function hasRoom({ text, block, document }: Fragment): boolean {
  const end = document.source.after(block.end);
  return (
    document.format === "abnf" ||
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

function newBlocks(rules: readonly Rule[], style: ListStyle | undefined): NewBlock[] {
  const grammars = groupBy(rules, ({ grammarName }) => grammarName);
  return Array.from(grammars, ([name, group]) => ({
    name: copyName(name),
    text: blockText(group, style),
  }));
}
