// What sets two definitions of one name apart, so that they do not conflict.

import { sameForm } from "../abnf/normal.js";
import { ancestry, isChangeLog, type Section } from "../readers/document.js";
import { inOneListing, leadOf, sentenceBefore } from "./context.js";
import type { Fragment, Parsed, Placed } from "./fragment.js";
import { firstOf, type Reason, signal } from "./signal.js";

type Introduced = Pick<Parsed, "document" | "block" | "comments" | "definitions">;

/** Its caption, the comment that opens it, and the sentence before it: each could be a mere label. */
function labelsOf(one: Introduced): string[] {
  const [comment] = one.document.format.layout === "bare" ? [] : one.comments;
  const opens = comment && comment.start < (one.definitions[0]?.start ?? 0);
  return [one.block.title ?? "", opens ? comment.text : "", sentenceBefore(one)];
}

const RULE = String.raw`(ABNF|rules?|productions?|definitions?|syntax|grammar|text)\b`;

/** A test for a label such as "OLD:" or "Proposed rule". */
function labelled(words: string): (one: Introduced) => boolean {
  const label = new RegExp(
    String.raw`^\W*(\S*\d\S* )?(${words})( \d+| ${RULE})?(\W*$|\W*[:(])`,
    "i",
  );
  return (one) => labelsOf(one).some((text) => label.test(text));
}

/** A test for some forms of the sentence that leads into a block. Any other sentence is about something else. */
function introduced(...forms: string[]): (one: Introduced) => boolean {
  const pattern = new RegExp(forms.join("|"), "i");
  return (one) => {
    const sentence = sentenceBefore(one);
    return /[^.]$|\b(follows|following|below)\b/.test(sentence) && pattern.test(sentence);
  };
}

/** The block is not the definition that counts. */
const illustrations = [
  signal(
    "labelled-example",
    "a label calls it an example, or old or proposed text",
    labelled("examples?|old|original|previous|former|proposal|proposed"),
  ),
  signal(
    "titled-example",
    "its caption or its section is titled as an example, a proposal or a change log",
    ({ block }: Introduced) =>
      /^(old|original)\b|\b(example|proposal|proposed)\b(?![.-]\w)/i.test(block.title ?? "") ||
      ancestry(block.section).some(
        ({ title }) =>
          /^(examples?|alternatives considered|rejected \w+)$/i.test(title) || isChangeLog(title),
      ),
  ),
  signal(
    "introduced-as-example",
    "it is introduced as an example",
    introduced(
      String.raw`^\W*(for (example|instance)|as an example)\b|^(and|or)\W*$`,
      String.raw`\b(examples?|for instance|e\.g\.|hence|equivalent to|same as specifying)[:,]?$`,
      String.raw`\b(example|hypothetical) ${RULE}|\bis an example\b|\bhypothetical\b.*:$`,
    ),
  ),
  signal(
    "introduced-as-old",
    "it is introduced as old or proposed text",
    introduced(
      String.raw`(^\W*|\b(is|are) |, )(the |an? |its )?(old|original|former|proposed) (\S+ ){0,2}${RULE}`,
      String.raw`\b((was|were)( \w+ly)?|incorrectly) defined\b`,
    ),
  ),
];

const isLabelledNew = labelled("new|corrected");
const isIntroducedAsNew = introduced(
  String.raw`\bshould (read|have been)\b|\b(correct(ed)?|updated|revised|amended) (\S+ )?${RULE}`,
  String.raw`\b${RULE}.*\b((is|are) (now |hereby )?(replaced|updated|changed|redefined|amended)\b|becomes:$|should be:$)`,
  String.raw`\b(replaces|redefines) (it\b|.*\b${RULE})|\bis redefined\b`,
);

const replacement = signal(
  "introduced-as-correction",
  "it is introduced as a replacement",
  (one: Introduced) => isLabelledNew(one) || isIntroducedAsNew(one),
);

const variant = signal(
  "introduced-as-variant",
  "it is introduced as a variant",
  introduced(
    String.raw`\b${RULE}.*\b(can|may|could) be (replaced|redefined)\b`,
    String.raw`\b(following|these) substitutions\b|\b${RULE} differences\b`,
    String.raw`\b(variant|alternative) ${RULE}|\bvariant of\b.*\b${RULE}`,
  ),
);

export interface Rivals {
  readonly first: Placed;
  readonly other: Placed;
  /** How many times the name is defined. */
  readonly count: number;
  /** How many rules the two sections both have, if they were compared: alike, and not. */
  readonly shared?: { readonly alike: number; readonly unlike: number };
}

/** Positive evidence of a drift, where blocks have no tags. */
export const drift = signal(
  "drifted-copy",
  "the two sections agree on their other rules",
  ({ shared }: Rivals) => shared !== undefined && shared.alike >= Math.max(3, 2 * shared.unlike),
);

const manyTimes = signal(
  "one-for-each-case",
  "the name is filled in anew for each case",
  ({ first, other, count }: Rivals) =>
    count > (first.fragment.block.section === other.fragment.block.section ? 3 : 2),
);

const nearVariation = signal(
  "near-word-of-variation",
  "the words before one of them speak of examples, changes or variants",
  (rivals: Rivals) => {
    const [one, other] = [rivals.first.fragment, rivals.other.fragment];
    const isTitledSo = ({ block }: Fragment) =>
      ancestry(block.section).some(({ title }) => VARIANTS.test(title));
    const isLedSo = (fragment: Fragment) =>
      /\b(replac|redefin|substitut|instead|differences|varia[nt]|alternatively|overrid|restrict|specializ|simplif|relax|should be|(new|previous) )/i.test(
        leadOf(fragment).slice(-200),
      );
    return (
      (one.block.section !== other.block.section && [one, other].some(isTitledSo)) ||
      (!drift.holds(rivals) && [one, other].some(isLedSo))
    );
  },
);

/** The words of a title that say that its rules are not those of the body. */
export const VARIANTS =
  /\b(examples?|varia(nts?|tions?)|non-?standard|optional|alternat\w+|obsolete|legacy|changes|differences|errata|updates?)\b/i;

export const variantSignals = [
  ...illustrations,
  replacement,
  variant,
  manyTimes,
  nearVariation,
  drift,
];

export function isIllustration(one: Introduced): boolean {
  return firstOf(illustrations, one) !== undefined;
}

/** Whether the text offers a block beside the grammar, and not as a part of it. */
export function isAside(one: Introduced): boolean {
  return isIllustration(one) || variant.holds(one);
}

/** Why two definitions are not in conflict. Between tagged blocks, only their introductions count. */
export function apartness(rivals: Rivals): Reason | undefined {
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
export function formalOf(
  definitions: readonly Placed[],
  copy: Placed | undefined,
): Placed | undefined {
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
function isInFormalSyntax({ fragment: { tagged, block } }: Placed): boolean {
  const isFormal = ({ title }: Section) => /\bA?BNF\b|\b(formal|grammar)\b/i.test(title);
  return !tagged && ancestry(block.section).some(isFormal);
}
