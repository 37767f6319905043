import type { ListStyle } from "../abnf/lists.js";
import { proseValuesOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import { collectedSection } from "../judge/collected.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { agrees, compareRestatement } from "../language/agreement.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { renamesBetween } from "../language/renames.js";
import { ancestry, RFC_WIDTH } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { keepingCitations } from "./citations.js";
import { type RuleAndCopy, isStaleAbove, ownComments, type UpdateOptions } from "./copy-text.js";
import { commentsAbove } from "./entries.js";
import { insertAbove, insertAfter } from "./insert.js";
import { addMissing, newBlocks } from "./missing.js";
import { addBlocks, spellingOf } from "./new-blocks.js";
import { commentLinesOf, remove, removeLines, restate, definitionTexts } from "./restate.js";
import { leftovers, staleCopies } from "./stale.js";

/** The edits that bring each collected grammar in line with the body, or that add one. */
export function updateAppendix(grammar: Grammar, upkeep: UpdateOptions = {}): Edit[] {
  const { document, collections, fragments } = grammar;
  if (collections.length > 0) {
    return collections.flatMap((collection) => updateCollection(grammar, collection, upkeep));
  }
  spellingOf(document);
  const section = collectedSection(document);
  // Where only that section has ABNF, it is the grammar itself and copies nothing.
  const isTheGrammar = fragments.some(
    ({ block }) => section && ancestry(block.section).includes(section),
  );
  if (grammar.rules.length === 0 || isTheGrammar) return [];
  const rules = grammar.rules.filter((rule) => neededByBody(grammar).has(rule));
  return keepingCitations(grammar, [addBlocks(document, newBlocks(rules, undefined), section)]);
}

export function updateCollection(
  grammar: Grammar,
  collection: Collection,
  upkeep: UpdateOptions = {},
): Edit[] {
  requireUpdatable(grammar, collection);
  const { pairings, missing, style } = crossCheck(grammar, collection);
  const left = leftovers(grammar, collection, upkeep);
  // A renamed rule's copy is written again in its place if that saves comments of its own.
  const renamed = Array.from(renamesBetween(left, missing), ([copy, original]) => ({
    copy,
    original,
    collection,
  })).filter((copied) => ownComments(copied, upkeep).length > 0);
  const gone = left.filter((one) => !renamed.some(({ copy }) => copy === one));
  const lacking = missing.filter((one) => !renamed.some(({ original }) => original === one));
  const stale = staleCopies(grammar, collection, upkeep);
  const kept = pairings
    .filter(({ copy }) => !gone.includes(copy))
    .map((pairing) => ({ ...pairing, isStale: stale.has(pairing.copy) }));
  const pruned = new Set(gone.flatMap((copy) => [...copy.definitions, ...copy.restatements]));
  const added = addMissing(grammar, collection, lacking, kept, pruned);

  const update = (copied: RuleAndCopy, isStale: boolean) => [
    ...(isStaleAbove(copied, upkeep) ? rewriteAbove(copied, upkeep) : []),
    ...(isStale ? rewriteCopy(copied, style, upkeep) : removeRivals(copied.copy)),
  ];
  return keepingCitations(grammar, [
    ...added,
    ...Array.from(pruned, (one) => remove(one, commentsAbove(one)[0]?.start)),
    ...renamed.flatMap((copied) => update(copied, true)),
    ...kept.flatMap((pairing) => {
      const { original, copy, isStale } = pairing;
      if (!original || isOnlySpeltInCopy(pairing)) return [];
      return update({ original, copy, collection }, isStale);
    }),
  ]);
}

function requireUpdatable(grammar: Grammar, collection: Collection): void {
  const { block, document } = collection.fragments[0]!;
  if (collection.trust === "unlike") {
    const advice = 'if it is meant to, put "<!-- rfc-abnf: collected -->" before it';
    throw new InputError(
      `this appendix seems to collect some other grammar; ${advice}`,
      document.source.span(block.at),
    );
  }
  if (document.format.layout !== "bare") spellingOf(document);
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
}

/** Prose in the body that imports nothing may only point to the appendix, and must not replace it. */
export function isOnlySpeltInCopy({ original, agreement }: Pairing): boolean {
  if (agreement?.kind !== "stub" || agreement.side !== "left") return false;
  const definition = original!.definitions[0];
  return !proseValuesOf(definition.expression).some((prose) => proseImport(prose, definition));
}

/** Other definitions of a copy that is itself right. */
function removeRivals(copy: Rule): Edit[] {
  return copy.restatements
    .filter((again) => again.broken || !agrees(compareRestatement(copy, again)))
    .map((gone) => remove(gone));
}

function rewriteCopy(
  copied: RuleAndCopy,
  style: ListStyle | undefined,
  upkeep: UpdateOptions,
): Edit[] {
  const { copy, original } = copied;
  const [first, ...rest] = copy.definitions as [LocatedDefinition, ...LocatedDefinition[]];
  if (original.extension && !copy.extension) {
    return [insertAfter(copy.definitions.at(-1)!, [original], style)];
  }
  const above = commentsAbove(first);
  const comments = ownComments(copied, upkeep)
    .filter((comment) => !above.includes(comment))
    .map(({ text }) => text.trimEnd());
  return [
    restate(first, definitionTexts(original.definitions, style), comments, original.name),
    ...[...rest, ...copy.restatements].map((gone) => remove(gone)),
  ];
}

/** The appendix's own comments stay, and the body's come after them. */
function rewriteAbove(copied: RuleAndCopy, upkeep: UpdateOptions): Edit[] {
  const first = copied.copy.definitions[0];
  const own = ownComments(copied, upkeep);
  const old = commentsAbove(first).filter((comment) => !own.includes(comment));
  const lines = commentLinesOf(copied.original, RFC_WIDTH - first.indent);
  return [
    ...old.map((comment) => removeLines(first.fragment.text, comment)),
    ...(lines.length > 0 ? [insertAbove(first, `${lines.join("\n")}\n`)] : []),
  ];
}
