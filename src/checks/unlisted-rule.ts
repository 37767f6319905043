// Reports an unused rule that was probably forgotten in a list of alternatives. The evidence is
// that it is defined among the members of the list, and has a similar name.
//
//     field = size-field / mass-field / seal-field
//     size-field = "S" DIGIT
//     mass-field = "M" DIGIT
//     lane-field = "L" DIGIT   ; not in "field"
//     seal-field = "X" DIGIT

import { alternativesOf } from "../abnf/tree.js";
import { ownRules, ruleSpan } from "../grammar/grammar.js";
import { targetOf, usersOf, usesOf } from "../grammar/graph.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Check } from "./check.js";

/**
 * Returns the prefix and the suffix that a name may share with related names: all but its last
 * word, and all but its first. For "max-size-field", these are "max-size-" and "-size-field".
 */
function familiesOf(key: string): string[] {
  return key.includes("-") ? [key.replace(/[^-]*$/, ""), key.replace(/^[^-]*/, "")] : [];
}

export const unlistedRule: Check = function* ({ grammar }) {
  const order = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const unused = ownRules(grammar).filter(
    (rule) => !usersOf(grammar).has(rule) && !rule.extension && rule.expression.kind !== "prose",
  );
  const candidates = groupBy(
    unused.flatMap((rule) => familiesOf(rule.key).map((family) => ({ family, rule }))),
    ({ family }) => family,
  );
  for (const list of grammar.rules) {
    const members = alternativesOf(list.expression)
      .flatMap((node) => targetOf(list, node) ?? [])
      .filter((member) => order.has(member));
    for (const family of members.length < 3 ? [] : familiesOf(members[1]!.key)) {
      const memberIndexes = members.flatMap((one) =>
        familiesOf(one.key).includes(family) ? order.get(one)! : [],
      );
      if (memberIndexes.length < Math.max(3, members.length * 0.75)) continue;
      const unlisted = (candidates.get(family) ?? []).filter(
        ({ rule }) =>
          memberIndexes.includes(order.get(rule)! - 1) &&
          // After the last member, a rule that uses members is probably another kind of thing.
          (memberIndexes.some((index) => index > order.get(rule)!) ||
            (family.length > 3 && !usesOf(rule).some((used) => members.includes(used)))) &&
          !reachable([rule], usesOf).has(list),
      );
      // If several rules are left out, that is probably deliberate.
      const [forgotten] = unlisted;
      if (!forgotten || unlisted.length > 1) continue;
      const { rule } = forgotten;
      yield {
        code: "unlisted-rule",
        rule: rule.name,
        at: ruleSpan(rule),
        message: `nothing uses "${rule.name}", though "${list.name}" lists the rules around it; add it there, or remove it`,
        related: [{ message: "the list", at: ruleSpan(list) }],
      };
    }
  }
};
