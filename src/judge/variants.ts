// What sets two definitions of one name apart, so that they do not conflict.

import { sameForm } from "../abnf/normal.js";
import { ancestry, isChangeLog, type Section } from "../readers/document.js";
import { phrases } from "../source/english.js";
import { inOneListing, paragraphBefore, sentenceBefore } from "./context.js";
import type { Fragment, ParsedBlock, LocatedDefinition } from "../readers/fragment.js";
import { firstOf, type Reason, signal } from "../source/signal.js";

type Introduced = Pick<ParsedBlock, "document" | "block" | "comments" | "definitions">;

/** Its caption, the comment that opens it, and the sentence before it: each could be a mere label. */
function labelsOf(one: Introduced): string[] {
  const [comment] = one.document.format.layout === "bare" ? [] : one.comments;
  const opens = comment && comment.start < (one.definitions[0]?.start ?? 0);
  return [one.block.title ?? "", opens ? comment.text : "", sentenceBefore(one)];
}

const hasLabel = (one: Introduced, { pattern }: { pattern: RegExp }) =>
  labelsOf(one).some((text) => pattern.test(text));

/** Only the sentence that leads into a block counts. Any other sentence is about something else. */
function isIntroducedAs(one: Introduced, { pattern }: { pattern: RegExp }): boolean {
  const sentence = sentenceBefore(one);
  return phrases.leadsIntoBlock.pattern.test(sentence) && pattern.test(sentence);
}

const labelledAside = signal(
  "labelled-example",
  "a label calls it an example, or old or proposed text",
  (one: Introduced) =>
    hasLabel(one, phrases.asideLabel) ||
    ancestry(one.block.section).some(({ title }) => phrases.asideSection.pattern.test(title)),
);

const labelledReplacement = signal(
  "labelled-replacement",
  "a label calls it new text",
  (one: Introduced) => hasLabel(one, phrases.replacementLabel),
);

/** The block is not the definition that counts. */
const illustrations = [
  labelledAside,
  signal(
    "titled-example",
    "its caption or its section is titled as an example, a proposal or a change log",
    (one: Introduced) => titleCallingItAside(one) !== undefined,
  ),
  signal("introduced-as-example", "it is introduced as an example", (one: Introduced) =>
    isIntroducedAs(one, phrases.introducesExample),
  ),
  signal("introduced-as-old", "it is introduced as old or proposed text", (one: Introduced) =>
    isIntroducedAs(one, phrases.introducesOldText),
  ),
];

function titleCallingItAside(one: Introduced): string | undefined {
  const { title = "", section } = one.block;
  if (phrases.exampleCaption.pattern.test(title)) return title;
  return (
    labelsOf(one).find((text) => phrases.startsAsAside.pattern.test(text)) ??
    ancestry(section).find((other) => isChangeLog(other.title))?.title
  );
}

const replacement = signal(
  "introduced-as-correction",
  "it is introduced as a replacement",
  (one: Introduced) =>
    hasLabel(one, phrases.startsAsReplacement) ||
    isIntroducedAs(one, phrases.introducesReplacement),
);

const variant = signal(
  "introduced-as-variant",
  "it is introduced as a variant",
  (one: Introduced) => isIntroducedAs(one, phrases.introducesVariant),
);

export interface RivalDefinitions {
  readonly first: LocatedDefinition;
  readonly other: LocatedDefinition;
  /** How many times the name is defined. */
  readonly count: number;
  /** How many rules the two sections both have, if they were compared: alike, and not. */
  readonly shared?: { readonly alike: number; readonly unlike: number };
}

/** Positive evidence of a drift, where blocks have no tags. */
export const drift = signal(
  "drifted-copy",
  "the two sections agree on their other rules",
  ({ shared }: RivalDefinitions) =>
    shared !== undefined && shared.alike >= Math.max(3, 2 * shared.unlike),
);

const manyTimes = signal(
  "one-for-each-case",
  "the name is filled in anew for each case",
  ({ first, other, count }: RivalDefinitions) =>
    count > (first.fragment.block.section === other.fragment.block.section ? 3 : 2),
);

const nearVariation = signal(
  "near-word-of-variation",
  "the words before one of them speak of examples, changes or variants",
  (rivals: RivalDefinitions) => {
    const [one, other] = [rivals.first.fragment, rivals.other.fragment];
    const isTitledSo = ({ block }: Fragment) =>
      ancestry(block.section).some(({ title }) => phrases.variantTitle.pattern.test(title));
    const isLedSo = (fragment: Fragment) =>
      phrases.wordOfVariation.pattern.test(paragraphBefore(fragment).slice(-200));
    return (
      (one.block.section !== other.block.section && [one, other].some(isTitledSo)) ||
      (!drift.holds(rivals) && [one, other].some(isLedSo))
    );
  },
);

export const variantSignals = [
  ...illustrations,
  labelledReplacement,
  replacement,
  variant,
  manyTimes,
  nearVariation,
  drift,
];

export function isIllustration(one: Introduced): boolean {
  return firstOf(illustrations, one) !== undefined;
}

/** Whether a block's faults are not errors. A tagged block needs a label from the closed list. */
export function isSetAside(fragment: Fragment): boolean {
  return fragment.tagged ? labelledAside.holds(fragment) : isIllustration(fragment);
}

/** Whether two definitions are apart only because of a sentence, which gives a warning. */
export function isApartOnlyInWords({ first, other }: RivalDefinitions): boolean {
  const pair = [first.fragment, other.fragment].sort((a, b) => a.block.at - b.block.at);
  const isLabelled = (one: Fragment, index: number) =>
    labelledAside.holds(one) || (index === 1 && labelledReplacement.holds(one));
  return pair.every(({ tagged }) => tagged) && !pair.some(isLabelled);
}

/** Quotes the words that make one of these blocks an example, a replacement or a variant. */
export function quoteIntroduction(fragments: readonly Fragment[]): string {
  const one = fragments.find((fragment) => isAside(fragment) || replacement.holds(fragment));
  const words = one ? (titleCallingItAside(one) ?? sentenceBefore(one)) : "";
  return `the text says "${words.length > 100 ? `...${words.slice(-100)}` : words}"`;
}

/** Whether the text offers a block beside the grammar, and not as a part of it. */
export function isAside(one: Introduced): boolean {
  return isIllustration(one) || variant.holds(one);
}

/** Why two definitions are not in conflict. Between tagged blocks, only their introductions count. */
export function reasonNotToConflict(rivals: RivalDefinitions): Reason | undefined {
  const pair = [rivals.first.fragment, rivals.other.fragment];
  const [earlier, later] = pair.sort((a, b) => a.block.at - b.block.at) as [Fragment, Fragment];
  const guesses = earlier.tagged && later.tagged ? [] : [manyTimes, nearVariation];
  if (inOneListing(earlier, later)) return firstOf(guesses.slice(0, 1), rivals);
  return (
    firstOf(illustrations, earlier) ??
    firstOf([...illustrations, replacement, variant], later) ??
    firstOf(guesses, rivals)
  );
}

/**
 * Of several "=" for one name, the one that counts: an untagged one that the collected grammar has,
 * else a replacement, else an untagged one in the formal syntax, else the first that is not an illustration.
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
  const replacing = formal.findLast(({ fragment }) => replacement.holds(fragment));
  return replacing ?? formal.find(isInFormalSyntax) ?? formal[0] ?? first;
}

/** A printed text sketches a rule where it explains it, and defines it in a section for the grammar. */
function isInFormalSyntax({ fragment: { tagged, block } }: LocatedDefinition): boolean {
  const isFormal = ({ title }: Section) => phrases.formalSyntaxTitle.pattern.test(title);
  return !tagged && ancestry(block.section).some(isFormal);
}
