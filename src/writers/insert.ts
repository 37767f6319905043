import type { ListStyle } from "../abnf/lists.js";
import type { Rule } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import type { Pairing } from "../language/cross-check.js";
import { RFC_WIDTH } from "../readers/document.js";
import { ascending, groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { lineEnd } from "../source/file.js";
import { rewrite } from "../source/rewrite.js";
import { commentsAbove } from "./entries.js";
import { copyOf } from "./restate.js";
import { shiftLines } from "./rule-text.js";

export type Neighbour = Pairing & { readonly isStale: boolean };

/** In a sorted appendix a rule goes where it sorts; in any other, after its neighbour in the body. */
export function insertAmong(
  neighbours: readonly Neighbour[],
  rules: readonly Rule[],
  order: ReadonlyMap<Rule, number>,
  style: ListStyle | undefined,
): Edit[] {
  const isSortedBy = (key: (pairing: Pairing) => string | number) =>
    neighbours.every((one, index) => index === 0 || key(neighbours[index - 1]!) <= key(one));
  const placeOf = ({ original }: Pairing) => (original ? order.get(original)! : Infinity);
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
    const { separator, text } = spelling(first, group, style);
    return insertAbove(first, text + separator, commentsAbove(first)[0]?.start);
  });
}

/** A copy that is written again keeps only its first definition, which then stands for all. */
function lastKept({ copy, isStale }: Neighbour): LocatedDefinition {
  return copy.definitions.at(isStale ? 0 : -1)!;
}

/** Rules are set apart by empty lines if most of their new neighbours are. */
function spelling(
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
  const { separator, text } = spelling(neighbour, rules, style);
  const { end, indent, fragment } = neighbour;
  const stop = Math.max(end, lineEnd(fragment.text.text, end));
  return rewrite(fragment.text, {
    start: stop,
    end: stop,
    text: shiftLines(separator + text, indent),
  });
}

/** Puts whole lines above a definition, or above the comment of it that is at `start`. */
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
  const opener = /(?:<(?!sourcecode|artwork)[\w:]+(?:\s[^<>]*)?(?<!\/)>)*$/.exec(
    edit.file.text.slice(Math.max(edit.start - 200, 0), edit.start),
  )![0];
  const at =
    fragment.text.span(start).start -
    (fragment.text.segmentAt(start).escape === "xml" ? opener.length : 0);
  return { ...edit, start: at, end: at };
}

/** Writes into a block that has no rules to go by. */
export function fill({ text, block, document }: Fragment, rules: string): Edit {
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
