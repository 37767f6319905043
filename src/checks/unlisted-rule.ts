import { alternativesOf } from "../abnf/tree.js";
import { ruleSpan } from "../grammar/grammar.js";
import { targetOf, usersOf, usesOf } from "../grammar/graph.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Check } from "./check.js";

/** What a name shares with others of its family: all but its last word, or all but its first. */
function familiesOf(key: string): string[] {
  return key.includes("-") ? [key.replace(/[^-]*$/, ""), key.replace(/^[^-]*/, "")] : [];
}

/** Nothing uses a rule that is defined among the members of a list, and is named as they are. */
export const unlistedRule: Check = function* ({ grammar }) {
  const order = new Map(grammar.rules.map((rule, index) => [rule, index]));
  const unused = grammar.rules.filter(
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
      const places = members.flatMap((one) =>
        familiesOf(one.key).includes(family) ? order.get(one)! : [],
      );
      if (places.length < Math.max(3, members.length * 0.75)) continue;
      const within = (candidates.get(family) ?? []).filter(
        ({ rule }) =>
          places.includes(order.get(rule)! - 1) &&
          // After the last member, a rule that uses members is probably another kind of thing.
          (places.some((place) => place > order.get(rule)!) ||
            (family.length > 3 && !usesOf(rule).some((used) => members.includes(used)))) &&
          !reachable([rule], usesOf).has(list),
      );
      // Several that are left out are a choice.
      if (within.length !== 1) continue;
      const { rule } = within[0]!;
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
