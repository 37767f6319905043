// Computes the edits for `rfc-abnf appendix`. The body of the document is the source of truth: if
// it changes `a = "x"` to `a = "y"`, the copy of `a` in the appendix is rewritten to match.

import type { ListStyle } from "../abnf/lists.js";
import { proseValuesOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import { collectedSection, isCopyName, isInSection } from "../judge/collected.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { agrees, compareRestatement } from "../language/agreement.js";
import { crossCheck, type CopyComparison } from "../language/cross-check.js";
import { renamesBetween } from "../language/renames.js";
import { RFC_WIDTH } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { keepingCitations } from "./citations.js";
import {
  type RuleAndCopy,
  hasStaleCommentsAbove,
  ownComments,
  type UpdateOptions,
} from "./copy-text.js";
import { commentsAbove } from "./entries.js";
import { insertAbove, insertAfter } from "./insert.js";
import { addMissing, newBlocks } from "./missing.js";
import { addBlocks, removeBlock, requireMarkupWriter } from "./new-blocks.js";
import { commentLinesOf, remove, removeLines, restate, definitionTexts } from "./restate.js";
import { rulesWorthCopying } from "./selection.js";
import { obsoleteCopies, staleCopies } from "./stale.js";

/** The edits that update each collected grammar to match the body, or add one if there is none. */
export function updateAppendix(grammar: Grammar, options: UpdateOptions = {}): Edit[] {
  const { document, collections, fragments } = grammar;
  if (collections.length > 0) {
    return collections.flatMap((collection) => updateCollection(grammar, collection, options));
  }
  requireMarkupWriter(document);
  const section = collectedSection(document);
  const inSection = fragments.filter((fragment) => section && isInSection(fragment, section));
  // If only that section has ABNF, it is the grammar itself and not a copy.
  const isTheGrammar = fragments.every(
    (one) => one.definitions.length === 0 || inSection.includes(one),
  );
  if (grammar.rules.length === 0 || isTheGrammar) return [];
  const worthCopying = rulesWorthCopying(grammar);
  const rules = grammar.rules.filter((rule) => worthCopying.has(rule));
  const emptySection = inSection.length === 0 ? section : undefined;
  return keepingCitations(grammar, [
    addBlocks(document, newBlocks(rules, undefined), emptySection),
  ]);
}

export function updateCollection(
  grammar: Grammar,
  collection: Collection,
  options: UpdateOptions = {},
): Edit[] {
  requireUpdatable(grammar, collection);
  const { pairings, missing, style } = crossCheck(grammar, collection);
  const obsolete = obsoleteCopies(grammar, collection, options);
  // If the copy of a renamed rule has comments of its own, it is rewritten in place, because
  // removing it and adding a new copy would lose them.
  const renamed = Array.from(renamesBetween(obsolete, missing), ([copy, original]) => ({
    copy,
    original,
    collection,
  })).filter((copied) => ownComments(copied, options).length > 0);
  const toRemove = obsolete.filter((one) => !renamed.some(({ copy }) => copy === one));
  const worthCopying = rulesWorthCopying(grammar);
  const toAdd = missing.filter(
    (one) => worthCopying.has(one) && !renamed.some(({ original }) => original === one),
  );
  const stale = staleCopies(grammar, collection, options);
  const kept = pairings
    .filter(({ copy }) => !toRemove.includes(copy))
    .map((pairing) => ({ ...pairing, isStale: stale.has(pairing.copy) }));
  const pruned = new Set(toRemove.flatMap((copy) => [...copy.definitions, ...copy.restatements]));
  const added = addMissing(grammar, collection, toAdd, kept, pruned);

  const update = (copied: RuleAndCopy, isStale: boolean) => [
    ...(hasStaleCommentsAbove(copied, options) ? rewriteCommentsAbove(copied, options) : []),
    ...(isStale ? rewriteCopy(copied, style, options) : removeConflictingDuplicates(copied.copy)),
  ];
  return keepingCitations(grammar, [
    ...added,
    ...removeCopies(pruned, collection),
    ...renamed.flatMap((copied) => update(copied, true)),
    ...kept.flatMap((pairing) => {
      const { original, copy, isStale } = pairing;
      if (!original || isProseOnlyInBody(pairing)) return [];
      return update({ original, copy, collection }, isStale);
    }),
  ]);
}

/**
 * Removes definitions with their comments. The block of a named grammar goes with its last rule,
 * because xml2rfc prints a placeholder for an empty block.
 */
function removeCopies(pruned: ReadonlySet<LocatedDefinition>, collection: Collection): Edit[] {
  const isEmptied = ({ block, definitions, comments }: Fragment) => {
    const hasOtherComments = comments.length > definitions.flatMap(commentsAbove).length;
    return (
      isCopyName(block.name) &&
      !(block.title ?? block.anchor) &&
      !hasOtherComments &&
      definitions.every((one) => pruned.has(one))
    );
  };
  const hasBlockLeft = !collection.fragments.every(isEmptied);
  return [...groupBy(pruned, ({ fragment }) => fragment)].flatMap(([fragment, definitions]) => {
    const isRemovable = hasBlockLeft && isEmptied(fragment);
    const removal = isRemovable ? removeBlock(fragment.document, fragment.block) : undefined;
    return removal ?? definitions.map((one) => remove(one, commentsAbove(one)[0]?.start));
  });
}

function requireUpdatable(grammar: Grammar, collection: Collection): void {
  const { block, document } = collection.fragments[0]!;
  if (collection.trust === "other-grammar") {
    const advice = 'if it is meant to, put "<!-- rfc-abnf: collected -->" before it';
    throw new InputError(
      `this appendix seems to collect some other grammar; ${advice}`,
      document.source.span(block.at),
    );
  }
  if (document.format.layout !== "bare") requireMarkupWriter(document);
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

/**
 * Whether the body has only a prose value that is not an import, such as `a = <see Appendix A>`,
 * while the copy has the full rule. The prose may just point to the appendix, so it must not
 * replace the copy.
 */
export function isProseOnlyInBody({ original, agreement }: CopyComparison): boolean {
  if (agreement?.kind !== "stub" || agreement.side !== "left") return false;
  const definition = original!.definitions[0];
  return !proseValuesOf(definition.expression).some((prose) => proseImport(prose, definition));
}

/** For a copy that is correct: removes its duplicate definitions that are broken or disagree. */
function removeConflictingDuplicates(copy: Rule): Edit[] {
  return copy.restatements
    .filter((duplicate) => duplicate.broken || !agrees(compareRestatement(copy, duplicate)))
    .map((definition) => remove(definition));
}

function rewriteCopy(
  copied: RuleAndCopy,
  style: ListStyle | undefined,
  options: UpdateOptions,
): Edit[] {
  const { copy, original } = copied;
  const [first, ...rest] = copy.definitions as [LocatedDefinition, ...LocatedDefinition[]];
  if (original.extension && !copy.extension) {
    return [insertAfter(copy.definitions.at(-1)!, [original], style)];
  }
  const above = commentsAbove(first);
  const comments = ownComments(copied, options)
    .filter((comment) => !above.includes(comment))
    .map(({ text }) => text.trimEnd());
  return [
    restate(first, definitionTexts(original.definitions, style), comments, original.name),
    ...[...rest, ...copy.restatements].map((definition) => remove(definition)),
  ];
}

/** Updates the comments above a copy. The appendix's own comments stay, followed by the body's. */
function rewriteCommentsAbove(copied: RuleAndCopy, options: UpdateOptions): Edit[] {
  const first = copied.copy.definitions[0];
  const own = ownComments(copied, options);
  const old = commentsAbove(first).filter((comment) => !own.includes(comment));
  const lines = commentLinesOf(copied.original, RFC_WIDTH - first.indent);
  return [
    ...old.map((comment) => removeLines(first.fragment.text, comment)),
    ...(lines.length > 0 ? [insertAbove(first, `${lines.join("\n")}\n`)] : []),
  ];
}
