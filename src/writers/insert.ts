// Inserts copies of rules into an existing block of the appendix, and follows that block's order,
// indentation and spacing. For example, in a sorted block, `b` goes between `a` and `c`.

import type { ListStyle } from "../abnf/lists.js";
import type { Rule } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import type { CopyComparison } from "../language/cross-check.js";
import { RFC_WIDTH } from "../readers/document.js";
import { ascending, groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { lineEnd } from "../source/file.js";
import { rewrite } from "../source/rewrite.js";
import { commentsAbove } from "./entries.js";
import { copyOf } from "./restate.js";
import { shiftLines } from "./rule-text.js";

/**
 * The opening tags of inline elements at the end of a text, such as `<em><xref target="a">`.
 * It always matches, if only with the empty string.
 */
const TRAILING_INLINE_TAGS = /(?:<(?!sourcecode|artwork)[\w:]+(?:\s[^<>]*)?(?<!\/)>)*$/;

export type Neighbour = CopyComparison & { readonly isStale: boolean };

/**
 * If the appendix is sorted, each rule is inserted in sorted position. Otherwise it is inserted
 * after the copy of the rule that comes before it in the body.
 */
export function insertAmong(
  neighbours: readonly Neighbour[],
  rules: readonly Rule[],
  order: ReadonlyMap<Rule, number>,
  style: ListStyle | undefined,
): Edit[] {
  const isSortedBy = (key: (pairing: CopyComparison) => string | number) =>
    neighbours.every((one, index) => index === 0 || key(neighbours[index - 1]!) <= key(one));
  const placeOf = ({ original }: CopyComparison) => (original ? order.get(original)! : Infinity);
  const followsBody =
    neighbours.length < 5 &&
    neighbours
      .filter(({ original }) => original)
      .every((one, index, all) => index === 0 || placeOf(all[index - 1]!) < placeOf(one));
  const field = followsBody
    ? undefined
    : (["key", "name"] as const).find((one) => isSortedBy(({ copy }) => copy[one]));
  const sorted = field ? rules.toSorted((a, b) => (a[field] < b[field] ? -1 : 1)) : rules;
  const byPlace = neighbours.toSorted((a, b) => ascending(placeOf(a), placeOf(b)));
  const before = (rule: Rule) =>
    field
      ? neighbours.findLast(({ copy }) => copy[field] < rule[field])
      : byPlace.findLast((one) => placeOf(one) < order.get(rule)!);
  return [...groupBy(sorted, before)].map(([neighbour, group]) => {
    if (neighbour) return insertAfter(lastKept(neighbour), group, style);
    const first = neighbours[0]!.copy.definitions[0];
    const { separator, text } = textOfNewCopies(first, group, style);
    return insertAbove(first, text + separator, commentsAbove(first)[0]?.start);
  });
}

/**
 * The last definition of a copy that survives the update. A stale copy is rewritten entirely at its
 * first definition, and the other definitions are removed.
 */
function lastKept({ copy, isStale }: Neighbour): LocatedDefinition {
  return copy.definitions.at(isStale ? 0 : -1)!;
}

/** The text of the new copies. Empty lines separate them if most rules in the block have one. */
function textOfNewCopies(
  { fragment, indent }: LocatedDefinition,
  rules: readonly Rule[],
  style: ListStyle | undefined,
) {
  const apart =
    fragment.definitions.slice(1).filter(({ tokens }) => tokens[0]!.afterEmptyLine).length >
    fragment.definitions.length / 2 - 0.5;
  const separator = apart ? "\n\n" : "\n";
  return {
    separator,
    text: rules.map((rule) => copyOf(rule, style, RFC_WIDTH - indent)).join(separator),
  };
}

export function insertAfter(
  neighbour: LocatedDefinition,
  rules: readonly Rule[],
  style: ListStyle | undefined,
): Edit {
  const { separator, text } = textOfNewCopies(neighbour, rules, style);
  const { end, indent, fragment } = neighbour;
  const stop = Math.max(end, lineEnd(fragment.text.text, end));
  return rewrite(fragment.text, {
    start: stop,
    end: stop,
    text: shiftLines(separator + text, indent),
  });
}

/** Inserts whole lines above a definition, or above its comment if `start` points to that. */
export function insertAbove(
  neighbour: LocatedDefinition,
  lines: string,
  start = neighbour.start,
): Edit {
  const { indent, fragment } = neighbour;
  const edit = rewrite(fragment.text, {
    start,
    end: start + 1,
    text: shiftLines(`${lines}?`, indent).slice(0, -1),
  });
  // The name may be inside an inline element, and the new rule must not be.
  const openingTags = TRAILING_INLINE_TAGS.exec(
    edit.file.text.slice(Math.max(edit.start - 200, 0), edit.start),
  )![0];
  const at =
    fragment.text.span(start).start -
    (fragment.text.segmentAt(start).escape === "xml" ? openingTags.length : 0);
  return { ...edit, start: at, end: at };
}

/** Writes rules into a block that has no rule to use as a model for position and layout. */
export function appendToBlock({ text, block, document }: Fragment, rules: string): Edit {
  const end = text.text.trimEnd().length;
  const { file } = text.span(0);
  if (end > 0) return rewrite(text, { start: end, end, text: `\n${rules}` });
  const inline =
    file === document.source.span(block.at).file && text.segmentAt(0).escape !== "none";
  return rewrite(text, {
    start: 0,
    end: 0,
    text: inline ? `\n${rules}${text.text.includes("\n") ? "" : "\n"}` : `${rules}\n`,
  });
}
