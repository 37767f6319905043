// Compares the text and the comments of a copy in the appendix with those of the body's rule. For
// example, `a = "x" ; old` means the same as `a = "x" ; new`, but may still need an update.

import { hasList, type ListStyle } from "../abnf/lists.js";
import { parse } from "../abnf/parse.js";
import { isCode, startsLine, type Token } from "../abnf/tokens.js";
import type { Definition } from "../abnf/tree.js";
import type { Collection, Grammar } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { commentsAbove, commentsToCopy } from "./entries.js";
import { isExactCopy, isGenerated } from "./generated.js";
import { definitionTexts } from "./restate.js";

export interface UpdateOptions {
  /** Remove everything that the body does not need, and use exactly the body's rule names. */
  readonly prune?: boolean | undefined;
  /** The document as it was last committed. It shows what has been removed from the body since. */
  readonly earlier?: Grammar | undefined;
  /** Older versions, in which the body may have had a comment that now exists only in the copy. */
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
    const mirrorsBody = isAbove ? isExactCopy(collection) : isGenerated(collection);
    if (mirrorsBody && (prune || !earlier)) return false;
    if (!earlier) return isAbove || commentsWithin(original).length === 0;
    return ![earlier, ...older].some((one) => wordsOfBody(one).includes(commentWords([comment])));
  };
  return extraComments(copied).filter(isOwn);
}

/** Whether the comments above a copy are to be replaced by those above the body's rule. */
export function hasStaleCommentsAbove(copied: RuleAndCopy, options: UpdateOptions): boolean {
  const { original, copy, collection } = copied;
  const own = ownComments(copied, options);
  const copiedAbove = commentsAbove(copy.definitions[0]).filter((one) => !own.includes(one));
  if (!isExactCopy(collection)) {
    return extraComments(copied).some((one) => copiedAbove.includes(one));
  }
  return commentWords(copiedAbove) !== commentWords(commentsToCopy(original));
}

/**
 * For a copy with the correct meaning: whether its text or its comments are out of date. A copy
 * with its own wording or line breaks is left alone, and so is one that is only missing a comment,
 * unless the appendix is meant to be an exact copy.
 */
export function isStaleText(
  copied: RuleAndCopy,
  style: ListStyle | undefined,
  options: UpdateOptions,
): boolean {
  const { original, copy, collection } = copied;
  const expected = commentedTokensOf(
    parse(definitionTexts(original.definitions, style).join("\n")).definitions,
  );
  const actual = commentedTokensOf(copy.definitions, ownComments(copied, options));
  const former = options.earlier?.body.get(copy.key) ?? [];
  const matchesEarlierBody = former.some(
    ({ definitions }) => codeOf(commentedTokensOf(definitions)) === codeOf(actual),
  );
  const generated = isGenerated(collection);
  const exact = isExactCopy(collection);

  if (codeOf(expected) !== codeOf(actual)) {
    const differsOnlyInCase = codeOf(expected).toLowerCase() === codeOf(actual).toLowerCase();
    const isExpandedByHand = style !== undefined && hasList(original.expression);
    return matchesEarlierBody || (exact && !isExpandedByHand) || (generated && differsOnlyInCase);
  }
  if (!generated && !matchesEarlierBody && lineBreaksOf(original) !== lineBreaksOf(copy)) {
    return false;
  }
  const mayOmitComments = !exact && !(generated && options.prune);
  return actual.some(
    ({ comment }, index) =>
      comment !== expected[index]!.comment && !(mayOmitComments && comment === " "),
  );
}

/** A token of ABNF, and the words of the comments that follow it. */
interface CommentedToken {
  readonly code: string;
  comment: string;
}

/** The rule's name is left out, because a copy always takes it from the first definition. */
function commentedTokensOf(
  definitions: readonly Definition[],
  ignored: readonly Token[] = [],
): CommentedToken[] {
  const pieces: CommentedToken[] = [];
  for (const { tokens } of definitions) {
    tokens.forEach((token, index) => {
      if (isCode(token)) pieces.push({ code: index === 0 ? "" : token.text, comment: " " });
      else if (!ignored.includes(token)) pieces.at(-1)!.comment += commentWords([token]).slice(1);
    });
  }
  return pieces;
}

function codeOf(pieces: readonly CommentedToken[]): string {
  return pieces.map(({ code }) => code).join(" ");
}

/** For each token, whether it starts a line. The result is a string, for easy comparison. */
function lineBreaksOf({ definitions }: Rule): string {
  const code = definitions.flatMap(({ tokens }) => tokens.filter(isCode));
  return code.map(startsLine).join();
}

function commentsWithin({ definitions }: Rule): Token[] {
  return definitions.flatMap(({ tokens }) => tokens.filter((token) => !isCode(token)));
}

/** The words of the comments inside these rules, whatever their layout. Empty if there are none. */
export function commentTextWithin(rules: readonly Rule[]): string {
  return commentWords(rules.flatMap(commentsWithin)).trim();
}

function commentsOf(rule: Rule): Token[] {
  return [...commentsAbove(rule.definitions[0]), ...commentsWithin(rule)];
}

/**
 * Joins the words of the comments as " one two ". In this form a substring search finds a comment
 * even if its copy was wrapped at different places.
 */
function commentWords(comments: readonly Token[]): string {
  const words = comments.flatMap(({ text }) => text.split(/[;\s]+/)).filter(Boolean);
  return ` ${words.map((word) => `${word} `).join("")}`;
}

const bodyWords = new Cache<Grammar, string>();

function wordsOfBody(grammar: Grammar): string {
  return cached(bodyWords, grammar, () =>
    commentWords([...grammar.body.values()].flat().flatMap(commentsOf)),
  );
}
