// What an edit to the body leaves behind in the collected grammar, beside rules that differ.

import { hasList } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import { isCode } from "../abnf/tokens.js";
import { referencesOf } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import { neededByBody, needsOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { agrees } from "../language/agreement.js";
import { crossCheck, type Pairing } from "../language/cross-check.js";
import { reachable } from "../source/collections.js";
import { commentsIn } from "./rule-text.js";

export interface Upkeep {
  /** Drop all that the body does not need, and follow it in each name. */
  readonly prune?: boolean | undefined;
  /** The document as it was last committed, which shows what the body has lost. */
  readonly earlier?: Grammar | undefined;
}

/** The anchor that a new appendix gets. */
export const ANCHOR = "collected-abnf";

/** Whether the copies are to have the body's comments, also where only one side has any. */
export function mirrorsComments(collection: Collection, { prune }: Upkeep): boolean {
  return prune === true && isGenerated(collection);
}

function isGenerated({ fragments: [first] }: Collection): boolean {
  const { at = 0, bodyAt = 0, anchor } = first!.block.section ?? {};
  return anchor === ANCHOR && first!.document.source.text.slice(at, bodyAt).includes(ANCHOR);
}

/** The copies to write again: those that differ in meaning, in the names that they use, or in their comments. */
export function staleCopies(grammar: Grammar, collection: Collection, upkeep: Upkeep): Set<Rule> {
  const { pairings, missing } = crossCheck(grammar, collection);
  const isNewOrGone = (name: string) =>
    !grammar.body.has(name.toLowerCase()) ||
    missing.includes(grammar.own(name)!) ||
    grammar.own(name)!.name !== name;
  const mirrors = mirrorsComments(collection, upkeep);
  const isStale = ({ original, copy, agreement }: Pairing) => {
    if (!original || !agrees(agreement)) return original !== undefined;
    if (original.extension !== copy.extension) return false;
    const [ours, theirs] = [wordsOfComments(original), wordsOfComments(copy)];
    // A copy that someone else has spelt or broken into lines has comments of its own.
    const byLines = !isGenerated(collection);
    const follows =
      mirrors || (ours && theirs && codeOf(original, byLines) === codeOf(copy, byLines));
    if (ours !== theirs && follows) return true;
    const names = differingNames(grammar, original, copy);
    return collection.trust !== "inferred" && names.some((one) => upkeep.prune || isNewOrGone(one));
  };
  return new Set(pairings.filter(isStale).map(({ copy }) => copy));
}

function codeOf({ definitions }: Rule, byLines: boolean): string {
  const code = definitions.flatMap(({ tokens }) => tokens.filter(isCode));
  return code.map(({ text, indent }) => (byLines && indent >= 0 ? "\n" : " ") + text).join("");
}

/** A long comment is wrapped in its copy, and one within a list moves when that is written out. */
function wordsOfComments({ definitions }: Rule): string {
  const words = definitions.flatMap(commentsIn).flatMap((comment) => comment.split(/[;\s]+/));
  return words.filter(Boolean).sort().join(" ");
}

/** The names of this document's rules that only one of the two has, as they are spelt. */
function differingNames(grammar: Grammar, original: Rule, copy: Rule): string[] {
  const namesIn = ({ name, expression }: Rule) =>
    [name, ...referencesOf(expression).map((use) => use.name)].filter(
      (one) => grammar.own(one) && !(/^OWS$/i.test(one) && hasList(original.expression)),
    );
  const [ours, theirs] = [namesIn(original), namesIn(copy)];
  return [...ours, ...theirs].filter((name) => ours.includes(name) !== theirs.includes(name));
}

/**
 * The rules that only the collected grammar has, and that are to go. Without `prune`, those are
 * what only stale copies used, the old name of a rule, and what the body had at the last commit.
 */
export function leftovers(grammar: Grammar, collection: Collection, upkeep: Upkeep): Rule[] {
  // Other documents may need the rules of a file that is shared.
  if (collection.trust === "shared") return [];
  const { pairings, missing } = crossCheck(grammar, collection);
  const stale = staleCopies(grammar, collection, upkeep);
  const extra = pairings.flatMap(({ copy, original }) => (original ? [] : copy));
  const isLeft = ({ key, expression }: Rule) =>
    upkeep.prune ||
    upkeep.earlier?.body.has(key) ||
    missing.some((one) => sameForm(one.expression, expression));
  const suspects = reachable([...stale, ...extra.filter(isLeft)], needsOf);
  const staying = pairings.flatMap(({ copy, original }) =>
    (original ? stale.has(copy) : suspects.has(copy)) ? [] : copy,
  );
  const needed = reachable([...neededByBody(grammar), ...staying], needsOf);
  return extra.filter((copy) => !needed.has(copy));
}
