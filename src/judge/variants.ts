// Decides whether two different definitions of one name are intentional, and which one counts. For
// example, a definition labelled "OLD:" does not conflict with a later one labelled "NEW:".

import { sameForm } from "../abnf/normal.js";
import { ancestry, isChangeLog, type Section } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { inOneListing, paragraphBefore, sentenceBefore } from "./context.js";
import type { Fragment, ParsedBlock, LocatedDefinition } from "../readers/fragment.js";
import { firstMatchingSignal, type Reason, signal } from "../source/signal.js";

type BlockInContext = Pick<ParsedBlock, "document" | "block" | "comments" | "definitions">;

/**
 * The texts that could be a label for a block: its caption, its opening comment, and the sentence
 * before it.
 */
function labelsOf(one: BlockInContext): string[] {
  return [one.block.title ?? "", openingCommentOf(one), sentenceBefore(one)];
}

/** A comment such as "; proposal" does not count if it is just the name of the rule below it. */
function openingCommentOf({ document, comments, definitions: [first] }: BlockInContext): string {
  if (!first || document.format.layout === "bare") return "";
  const count = lastAtOrBefore(comments, first.start, ({ start }) => start) + 1;
  const text = comments
    .slice(0, count)
    .map((token) => token.text)
    .join(" ");
  return text.replace(/^\W+/, "").trim().toLowerCase() === first.key ? "" : text;
}

const hasLabel = (one: BlockInContext, { pattern }: { pattern: RegExp }) =>
  labelsOf(one).some((text) => pattern.test(text));

/**
 * Tests the sentence before a block, but only if that sentence introduces the block. Otherwise it
 * is about something else.
 */
function isIntroducedAs(one: BlockInContext, { pattern }: { pattern: RegExp }): boolean {
  const sentence = sentenceBefore(one);
  return phrases.leadsIntoBlock.pattern.test(sentence) && pattern.test(sentence);
}

const labelledAside = signal(
  "labelled-example",
  "a label calls it an example, or old or proposed text",
  (one: BlockInContext) =>
    hasLabel(one, phrases.asideLabel) ||
    ancestry(one.block.section).some(({ title }) => phrases.asideSection.pattern.test(title)),
);

const labelledReplacement = signal(
  "labelled-replacement",
  "a label calls it new text",
  (one: BlockInContext) => hasLabel(one, phrases.replacementLabel),
);

/** Signals that a block only illustrates something, and is not the real definition. */
const illustrations = [
  labelledAside,
  signal(
    "titled-example",
    "its caption or its section is titled as an example, a proposal or a change log",
    (one: BlockInContext) => illustrationTitleOf(one) !== undefined,
  ),
  signal("introduced-as-example", "it is introduced as an example", (one: BlockInContext) =>
    isIntroducedAs(one, phrases.introducesExample),
  ),
  signal("introduced-as-old", "it is introduced as old or proposed text", (one: BlockInContext) =>
    isIntroducedAs(one, phrases.introducesOldText),
  ),
];

function illustrationTitleOf(one: BlockInContext): string | undefined {
  const { title = "", section } = one.block;
  if (phrases.exampleCaption.pattern.test(title)) return title;
  return (
    labelsOf(one).find((text) => phrases.startsAsAside.pattern.test(text)) ??
    ancestry(section).find((other) => isChangeLog(other.title))?.title
  );
}

const introducedAsReplacement = signal(
  "introduced-as-correction",
  "it is introduced as a replacement",
  (one: BlockInContext) =>
    hasLabel(one, phrases.startsAsReplacement) ||
    isIntroducedAs(one, phrases.introducesReplacement),
);

const introducedAsVariant = signal(
  "introduced-as-variant",
  "it is introduced as a variant",
  (one: BlockInContext) => isIntroducedAs(one, phrases.introducesVariant),
);

export interface RivalDefinitions {
  readonly first: LocatedDefinition;
  readonly other: LocatedDefinition;
  /** How many times the name is defined. */
  readonly count: number;
  /**
   * Set if the two sections were compared: how many of their common rules are equal (`alike`), and
   * how many differ (`unlike`).
   */
  readonly shared?: { readonly alike: number; readonly unlike: number };
}

/** For untagged blocks: evidence that one definition is a copy that has accidentally diverged. */
export const looksLikeOutdatedCopy = signal(
  "drifted-copy",
  "the two sections agree on their other rules",
  ({ shared }: RivalDefinitions) =>
    shared !== undefined && shared.alike >= Math.max(3, 2 * shared.unlike),
);

const definedForEachCase = signal(
  "one-for-each-case",
  "the name is redefined for each case",
  ({ first, other, count }: RivalDefinitions) =>
    count > (first.fragment.block.section === other.fragment.block.section ? 3 : 2),
);

const nearVariation = signal(
  "near-word-of-variation",
  "the words before one of them mention examples, changes or variants",
  (rivals: RivalDefinitions) => {
    const [one, other] = [rivals.first.fragment, rivals.other.fragment];
    const hasVariantTitle = ({ block }: Fragment) =>
      ancestry(block.section).some(({ title }) => phrases.variantTitle.pattern.test(title));
    const hasVariantIntroduction = (fragment: Fragment) =>
      phrases.wordOfVariation.pattern.test(paragraphBefore(fragment).slice(-200));
    return (
      (one.block.section !== other.block.section && [one, other].some(hasVariantTitle)) ||
      (!looksLikeOutdatedCopy.holds(rivals) && [one, other].some(hasVariantIntroduction))
    );
  },
);

export const variantSignals = [
  ...illustrations,
  labelledReplacement,
  introducedAsReplacement,
  introducedAsVariant,
  definedForEachCase,
  nearVariation,
  looksLikeOutdatedCopy,
];

export function isIllustration(one: BlockInContext): boolean {
  return firstMatchingSignal(illustrations, one) !== undefined;
}

/**
 * Whether problems in a block should not be errors, because it is an example or old text. A tagged
 * block needs one of the exact `labels` in source/english.ts.
 */
export function isSetAside(fragment: Fragment): boolean {
  return fragment.tagged ? labelledAside.holds(fragment) : isIllustration(fragment);
}

/** Whether an "=/" only shows how a real rule could be extended, as one under "Example:" does. */
export function isProposedFor(base: LocatedDefinition, { fragment }: LocatedDefinition): boolean {
  return fragment.tagged && labelledAside.holds(fragment) && !isSetAside(base.fragment);
}

/**
 * Whether two tagged definitions have no exact label, so that only a sentence can explain why they
 * differ. That case is still reported, as a warning.
 */
export function hasNoExplicitLabel({ first, other }: RivalDefinitions): boolean {
  const pair = [first.fragment, other.fragment].sort((a, b) => a.block.at - b.block.at);
  const isLabelled = (one: Fragment, index: number) =>
    labelledAside.holds(one) || (index === 1 && labelledReplacement.holds(one));
  return pair.every(({ tagged }) => tagged) && !pair.some(isLabelled);
}

/** Quotes the words that make one of these blocks an example, a replacement or a variant. */
export function quoteIntroduction(fragments: readonly Fragment[]): string {
  const one = fragments.find(
    (fragment) => isIllustrationOrVariant(fragment) || introducedAsReplacement.holds(fragment),
  );
  const words = one ? (illustrationTitleOf(one) ?? sentenceBefore(one)) : "";
  return `the text says "${words.length > 100 ? `...${words.slice(-100)}` : words}"`;
}

/**
 * Whether the text presents a block as an illustration or a variant, not as part of the grammar.
 */
export function isIllustrationOrVariant(one: BlockInContext): boolean {
  return isIllustration(one) || introducedAsVariant.holds(one);
}

/**
 * Why two definitions do not conflict, if there is a reason. If both blocks are tagged, only the
 * labels and sentences that introduce them count.
 */
export function reasonNotToConflict(rivals: RivalDefinitions): Reason | undefined {
  const pair = [rivals.first.fragment, rivals.other.fragment];
  const [earlier, later] = pair.sort((a, b) => a.block.at - b.block.at) as [Fragment, Fragment];
  const guesses = earlier.tagged && later.tagged ? [] : [definedForEachCase, nearVariation];
  if (inOneListing(earlier, later)) return firstMatchingSignal(guesses.slice(0, 1), rivals);
  return (
    firstMatchingSignal(illustrations, earlier) ??
    firstMatchingSignal([...illustrations, introducedAsReplacement, introducedAsVariant], later) ??
    firstMatchingSignal(guesses, rivals)
  );
}

/**
 * Chooses the definition that counts when a name has several "=" definitions. In order of priority:
 * 1. an untagged one that equals the copy in the collected grammar;
 * 2. the last one that is introduced as a replacement;
 * 3. an untagged one in the formal syntax section;
 * 4. the first one that is not an illustration.
 */
export function effectiveDefinition(
  definitions: readonly LocatedDefinition[],
  copy: LocatedDefinition | undefined,
): LocatedDefinition | undefined {
  const [first] = definitions;
  if (
    definitions.every(
      ({ fragment, expression }) =>
        fragment === first!.fragment || sameForm(expression, first!.expression),
    )
  ) {
    return first;
  }
  const copied =
    copy && definitions.find(({ expression }) => sameForm(expression, copy.expression));
  if (copied && !copied.fragment.tagged && !inOneListing(copied.fragment, first!.fragment)) {
    return copied;
  }
  const formal = definitions.filter(({ fragment }) => !isIllustration(fragment));
  const replacing = formal.findLast(({ fragment }) => introducedAsReplacement.holds(fragment));
  return replacing ?? formal.find(isInFormalSyntax) ?? formal[0] ?? first;
}

/**
 * A printed text often gives a simplified rule where it explains it, and the real definition in a
 * section such as "Formal Syntax".
 */
function isInFormalSyntax({ fragment: { tagged, block } }: LocatedDefinition): boolean {
  const isFormal = ({ title }: Section) => phrases.formalSyntaxTitle.pattern.test(title);
  return !tagged && ancestry(block.section).some(isFormal);
}
