import type { ListStyle } from "../abnf/lists.js";
import { proseOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody } from "../grammar/graph.js";
import { proseImport } from "../judge/claims.js";
import { collectedSection } from "../judge/collected.js";
import type { Fragment, Placed } from "../judge/fragment.js";
import { agrees, compareRestatement } from "../language/agreement.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { ancestry } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { keepingCitations } from "./citations.js";
import { commentsAbove } from "./entries.js";
import { insertAfter } from "./insert.js";
import { addMissing, newBlocks } from "./missing.js";
import { addBlocks, spellingOf } from "./new-blocks.js";
import { remove, restate, textsOf } from "./restate.js";
import { leftovers, mirrorsComments, staleCopies, type Upkeep } from "./stale.js";

/** The edits that bring each collected grammar in line with the body, or that add one. */
export function updateAppendix(grammar: Grammar, upkeep: Upkeep = {}): Edit[] {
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
  upkeep: Upkeep = {},
): Edit[] {
  requireUpdatable(grammar, collection);
  const { pairings, style } = crossCheck(grammar, collection);
  const gone = new Set(leftovers(grammar, collection, upkeep));
  const stale = staleCopies(grammar, collection, upkeep);
  const kept = pairings
    .filter(({ copy }) => !gone.has(copy))
    .map((pairing) => ({ ...pairing, isStale: stale.has(pairing.copy) }));
  const pruned = new Set([...gone].flatMap((copy) => [...copy.definitions, ...copy.restatements]));
  const mirrors = mirrorsComments(collection, upkeep);
  const added = addMissing(grammar, collection, kept, pruned);
  return keepingCitations(grammar, [
    ...added,
    ...Array.from(pruned, (one) => remove(one, commentsAbove(one)[0]?.start)),
    ...kept.flatMap((pairing) =>
      pairing.isStale ? rewriteCopy(pairing, style, mirrors) : removeRivals(pairing),
    ),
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
  const definition = original!.definitions[0]!;
  return !proseOf(definition.expression).some((prose) => proseImport(prose, definition));
}

/** Other definitions of a copy that is itself right. */
function removeRivals({ copy, original }: Pairing): Edit[] {
  return copy.restatements
    .filter((again) => original && (again.broken || !agrees(compareRestatement(copy, again))))
    .map((gone) => remove(gone));
}

function rewriteCopy(pairing: Pairing, style: ListStyle | undefined, mirrors: boolean): Edit[] {
  const { copy, original } = pairing;
  if (!original || isOnlySpeltInCopy(pairing)) return [];
  const [first, ...rest] = copy.definitions as [Placed, ...Placed[]];
  const texts = textsOf(original.definitions, style);
  if (original.extension && !copy.extension) {
    return [insertAfter(copy.definitions.at(-1)!, [texts])];
  }
  return [
    restate(first, texts, mirrors ? [] : copy.definitions, original.name),
    ...[...rest, ...copy.restatements].map((gone) => remove(gone)),
  ];
}
