// What sets two definitions of one name apart, so that they do not conflict.

import { sameForm } from "../abnf/normal.js";
import { ancestry } from "../readers/document.js";
import { inOneListing, leadOf, sentenceBefore } from "./context.js";
import type { Fragment, Parsed, Placed } from "./fragment.js";
import { firstOf, type Reason, signal } from "./signal.js";

type Introduced = Pick<Parsed, "document" | "block" | "comments" | "definitions">;

function labelOf({ block, document, comments, definitions }: Introduced): string {
  const [comment] = comments;
  const opens =
    document.format.layout !== "bare" && comment && comment.start < (definitions[0]?.start ?? 0);
  return `${block.title ?? ""} ${opens ? comment.text : ""}`;
}

const titlesOf = ({ block }: Introduced) =>
  ancestry(block.section)
    .map(({ title }) => title)
    .join(". ");

/** The block is not the definition that counts. */
const illustrations = [
  signal(
    "labelled-example",
    "its caption or its first comment calls it an example, or old or proposed text",
    (one: Introduced) =>
      /\b(example|old|original|previous|former|proposal|proposed)\b(?!-)/i.test(labelOf(one)),
  ),
  signal("introduced-as-example", "it is introduced as an example", (one: Introduced) =>
    /\b(for (example|instance)|hypothetical)\b.{0,80}:$|\b(examples?|e\.g\.|hence)[:,]?$|^(and|or)\W*$|\b(equivalent to|same as specifying):?$/i.test(
      sentenceBefore(one),
    ),
  ),
  signal("introduced-as-old", "it is introduced as old or proposed text", (one: Introduced) =>
    /^\W*old\b.{0,30}$|\b(old|original|previous|former|proposed) (\S+ ){0,2}(ABNF|text|rules?|definitions?|syntax|grammar|production)\b|\b(was|were|previously|originally|incorrectly) defined\b/i.test(
      sentenceBefore(one),
    ),
  ),
];

const correction = signal(
  "introduced-as-correction",
  "it is introduced as a correction",
  (one: Introduced) =>
    /^\W*new\b.{0,30}$|\bshould (read|be)\b|\b(correct(ed)?|new|updated|revised) (\S+ ){0,2}(ABNF|text|rules?|definitions?|syntax|version|production)\b|\b(is|are) (now )?(replaced|updated|changed|redefined|amended)\b|\bbecomes?:$/i.test(
      sentenceBefore(one),
    ),
);

export interface Rivals {
  readonly first: Placed;
  readonly other: Placed;
  /** How many times the name is defined. */
  readonly count: number;
  /** How many rules the two chapters both have, if they were compared: alike, and not. */
  readonly shared?: { readonly alike: number; readonly unlike: number };
}

/** Positive evidence of a drift, where blocks have no tags. */
export const drift = signal(
  "drifted-copy",
  "the two chapters agree on their other rules",
  ({ shared }: Rivals) => shared !== undefined && shared.alike >= Math.max(3, 2 * shared.unlike),
);

const either =
  (test: (one: Fragment) => boolean) =>
  ({ first, other }: Rivals) =>
    test(first.fragment) || test(other.fragment);

const manyTimes = signal(
  "one-for-each-case",
  "the listing fills the name in anew for each case",
  ({ first, count }: Rivals) => count > 3 && !first.fragment.tagged,
);

const variations = [
  signal(
    "one-for-each-section",
    "each section fills the name in for itself",
    ({ first, other, count }: Rivals) =>
      count > 2 &&
      first.fragment.block.section !== other.fragment.block.section &&
      !first.fragment.tagged,
  ),
  signal(
    "in-section-of-variants",
    "one stands in a section of examples, changes or variants",
    ({ first, other }: Rivals) =>
      first.fragment.block.section !== other.fragment.block.section &&
      [first, other].some(({ fragment }) => VARIANTS.test(titlesOf(fragment))),
  ),
  signal(
    "introduced-as-variant",
    "one is introduced as a substitute or a special case",
    (rivals: Rivals) =>
      (rivals.first.fragment.tagged || !drift.holds(rivals)) &&
      either((one) =>
        /\b(replac|redefin|substitut|instead|differences|variant|variation|alternatively|overrid|restrict|specializ|simplif|relax)/i.test(
          leadOf(one).slice(-200),
        ),
      )(rivals),
  ),
];

/** The words of a title that say that its rules are not those of the body. */
export const VARIANTS =
  /\b(examples?|varia(nts?|tions?)|non-?standard|optional|alternat\w+|obsolete|legacy|changes|differences|errata|updates?)\b/i;

export const variantSignals = [...illustrations, correction, manyTimes, ...variations, drift];

export function isIllustration(one: Introduced): boolean {
  return firstOf(illustrations, one) !== undefined;
}

/** Why two definitions are no conflict. Little sets two in one block apart. */
export function apartness(rivals: Rivals): Reason | undefined {
  const { first, other } = rivals;
  if (inOneListing(first.fragment, other.fragment)) {
    return manyTimes.holds(rivals) ? manyTimes : undefined;
  }
  const introduced = (one: Fragment) => firstOf([...illustrations, correction], one);
  return introduced(first.fragment) ?? introduced(other.fragment) ?? firstOf(variations, rivals);
}

/**
 * Of several "=" for one name, the one that counts: a variant that the collected grammar has, else
 * a correction, else the first that is no illustration.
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
  if (copied && (copied === first || !inOneListing(copied.fragment, first!.fragment))) {
    return copied;
  }
  const formal = definitions.filter(({ fragment }) => !isIllustration(fragment));
  return formal.findLast(({ fragment }) => correction.holds(fragment)) ?? formal[0] ?? first;
}
