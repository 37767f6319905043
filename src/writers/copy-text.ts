// Compares the spelling and the comments of a copy in the appendix with those of the body's rule.

import { hasList, type ListStyle } from "../abnf/lists.js";
import { parse } from "../abnf/parse.js";
import { isCode, type Token } from "../abnf/tokens.js";
import type { Definition } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { cached } from "../source/collections.js";
import { commentsAbove, commentsToCopy } from "./entries.js";
import { isExactCopy, isGenerated } from "./generated.js";
import { definitionTexts } from "./restate.js";

export interface UpdateOptions {
  /** Drop all that the body does not need, and follow it in each name. */
  readonly prune?: boolean | undefined;
  /** The document as it was last committed, which shows what the body has lost. */
  readonly earlier?: Grammar | undefined;
  /** Still older versions, in which the body may have had a comment that only its copy has now. */
  readonly older?: readonly Grammar[] | undefined;
}

/** A rule of the body and its copy in one collected grammar. */
export interface RuleAndCopy {
  readonly original: Rule;
  readonly copy: Rule;
  readonly collection: Collection;
}

/** The comments of a copy that the body's rule does not have. */
export function extraComments({ original, copy }: RuleAndCopy): Token[] {
  const inBody = commentWords(commentsOf(original));
  return commentsOf(copy).filter((comment) => !inBody.includes(commentWords([comment])));
}

/**
 * The comments that someone wrote for the appendix alone, which must never be lost. The other extra
 * comments are left over from the body. Git history tells the two apart. Without it, a comment
 * counts as left over if the appendix is generated, or if the body has another one in its place.
 */
export function ownComments(
  copied: RuleAndCopy,
  { prune, earlier, older = [] }: UpdateOptions,
): Token[] {
  const { original, copy, collection } = copied;
  const isOwn = (comment: Token) => {
    const isAbove = comment.start < copy.definitions[0].start;
    const mirrors = isAbove ? isExactCopy(collection) : isGenerated(collection);
    if (mirrors && (prune || !earlier)) return false;
    if (!earlier) return isAbove || commentsWithin(original).length === 0;
    return ![earlier, ...older].some((one) => wordsOfBody(one).includes(commentWords([comment])));
  };
  return extraComments(copied).filter(isOwn);
}

/** Whether the comments above a copy are to be replaced by those above the body's rule. */
export function isStaleAbove(copied: RuleAndCopy, upkeep: UpdateOptions): boolean {
  const { original, copy, collection } = copied;
  const own = ownComments(copied, upkeep);
  const copiedAbove = commentsAbove(copy.definitions[0]).filter((one) => !own.includes(one));
  if (!isExactCopy(collection)) {
    return extraComments(copied).some((one) => copiedAbove.includes(one));
  }
  return commentWords(copiedAbove) !== commentWords(commentsToCopy(original));
}

/**
 * For a copy with the right meaning: whether its spelling or its comments have fallen behind. A copy
 * that someone else has spelt or broken into lines is left alone, and so is one that only lacks a
 * comment, unless the appendix is an exact copy.
 */
export function isStaleText(
  copied: RuleAndCopy,
  style: ListStyle | undefined,
  upkeep: UpdateOptions,
): boolean {
  const { original, copy, collection } = copied;
  const expected = piecesOf(
    parse(definitionTexts(original.definitions, style).join("\n")).definitions,
  );
  const actual = piecesOf(copy.definitions, ownComments(copied, upkeep));
  const former = upkeep.earlier?.body.get(copy.key) ?? [];
  const wasTheBodys = former.some(
    ({ definitions }) => codeOf(piecesOf(definitions)) === codeOf(actual),
  );
  const generated = isGenerated(collection);
  const exact = isExactCopy(collection);

  if (codeOf(expected) !== codeOf(actual)) {
    const differsInCase = codeOf(expected).toLowerCase() === codeOf(actual).toLowerCase();
    const isExpandedByHand = style !== undefined && hasList(original.expression);
    return wasTheBodys || (exact && !isExpandedByHand) || (generated && differsInCase);
  }
  if (!generated && !wasTheBodys && lineBreaksOf(original) !== lineBreaksOf(copy)) return false;
  const mayLack = !exact && !(generated && upkeep.prune);
  return actual.some(
    ({ comment }, index) => comment !== expected[index]!.comment && !(mayLack && comment === " "),
  );
}

/** A token of ABNF, and the words of the comments that follow it. */
interface Piece {
  readonly code: string;
  comment: string;
}

/** The rule's name is left out, since a copy always spells it like the first definition. */
function piecesOf(definitions: readonly Definition[], ignored: readonly Token[] = []): Piece[] {
  const pieces: Piece[] = [];
  for (const { tokens } of definitions) {
    tokens.forEach((token, index) => {
      if (isCode(token)) pieces.push({ code: index === 0 ? "" : token.text, comment: " " });
      else if (!ignored.includes(token)) pieces.at(-1)!.comment += commentWords([token]).slice(1);
    });
  }
  return pieces;
}

function codeOf(pieces: readonly Piece[]): string {
  return pieces.map(({ code }) => code).join(" ");
}

/** Where the rule is broken into lines. */
function lineBreaksOf({ definitions }: Rule): string {
  const code = definitions.flatMap(({ tokens }) => tokens.filter(isCode));
  return code.map(({ indent }) => indent >= 0).join();
}

function commentsWithin({ definitions }: Rule): Token[] {
  return definitions.flatMap(({ tokens }) => tokens.filter((token) => !isCode(token)));
}

function commentsOf(rule: Rule): Token[] {
  return [...commentsAbove(rule.definitions[0]), ...commentsWithin(rule)];
}

/** As " one two ", so that a comment which was wrapped in its copy is found within the whole. */
function commentWords(comments: readonly Token[]): string {
  const words = comments.flatMap(({ text }) => text.split(/[;\s]+/)).filter(Boolean);
  return ` ${words.map((word) => `${word} `).join("")}`;
}

const bodyWords = new WeakMap<Grammar, string>();

function wordsOfBody(grammar: Grammar): string {
  return cached(bodyWords, grammar, () =>
    commentWords([...grammar.body.values()].flat().flatMap(commentsOf)),
  );
}
