// Reports an alternative that matches nothing new. It is often a typo for a missing alternative.
//
//     state = "OPEN" / "shut" / "open"

import { print } from "../abnf/print.js";
import { commentedLinesOf } from "../abnf/remarks.js";
import { type Definition, type Expression, nodesOf, proseValuesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { charactersOf, includesAll, mergeIntervals } from "../language/characters.js";
import { termOfExpression, type Interval } from "../language/term.js";
import { cached } from "../source/collections.js";
import type { Check } from "./check.js";

export const redundantAlternative: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    for (const definition of rule.definitions.filter(({ broken }) => !broken)) {
      for (const node of nodesOf(definition.expression)) {
        if (node.kind !== "alternation") continue;
        const all = redundantItemsOf(node.items, rule);
        const isMistake = (one: Redundant) => !isHarmless(one, definition);
        const first = all.find(isMistake) ?? all[0];
        if (!first) continue;
        const more = all.length > 1 ? ` (and ${all.length - 1} more here)` : "";
        yield {
          code: "redundant-alternative",
          ...(!isMistake(first) && { severity: "note" }),
          rule: rule.name,
          at: spanIn(definition, first.item),
          message: describeRedundancy(first) + more,
        };
      }
    }
  }
};

interface Redundant {
  readonly item: Expression;
  readonly earlier: Expression;
  readonly how: "repeated" | "other-case" | "contained";
}

/** A longer list is usually a registry. It is checked for duplicates, but not for subsets. */
const MAX_ALTERNATIVES_COMPARED = 40;

function redundantItemsOf(items: readonly Expression[], rule: Rule): Redundant[] {
  const found: Redundant[] = [];
  const seen = new Map<string, Expression>();
  const sets: { item: Expression; set: readonly Interval[] }[] = [];
  // Two prose values with the same words may still mean different things.
  for (const item of items.filter((one) => proseValuesOf(one).length === 0)) {
    const text = print(item);
    const firstOccurrence = cached(seen, /%s/i.test(text) ? text : text.toLowerCase(), () => item);
    if (firstOccurrence !== item) {
      const how = print(firstOccurrence) === text ? "repeated" : "other-case";
      found.push({ item, earlier: firstOccurrence, how });
      continue;
    }
    const set =
      items.length <= MAX_ALTERNATIVES_COMPARED &&
      item.kind !== "concatenation" &&
      charactersOf(termOfExpression(rule, item));
    if (!set) continue;
    const earlier = sets.find((one) => includesAll(one.set, set))?.item;
    if (earlier) found.push({ item, earlier, how: "contained" });
    sets.push({ item, set: mergeIntervals(set) });
  }
  return found;
}

/**
 * Three kinds of redundancy are common and deliberate: characters that a named rule already covers,
 * both cases of one letter, and an alternative that is repeated to give each use its own comment.
 */
function isHarmless({ item, earlier, how }: Redundant, definition: Definition): boolean {
  if (how === "contained") return earlier.kind === "reference";
  if (how === "other-case") return item.kind === "string" && item.value.length === 1;
  return commentedLinesOf(definition).some(({ code }) => code[0]?.start === item.start);
}

function describeRedundancy({ item, earlier, how }: Redundant): string {
  const [text, other] = [print(item), print(earlier)];
  if (how === "repeated") return `${text} is among these alternatives twice`;
  if (how === "contained") return `${text} adds nothing, since ${other} matches all that it does`;
  return item.kind === "string"
    ? `${text} is the same as ${other}, since strings ignore case; remove one, or write %s before each`
    : `${text} is the same as ${other}, since letter case does not count; remove one`;
}
