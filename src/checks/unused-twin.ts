// Reports a rule that was copied and not fully edited. Two rules use the same third rule, and there
// is an unused "twin" of the third rule. The name of the twin differs from the name of the third
// rule in the same way as the names of the two users differ.
//
//     dry-load = 1*dry-crate
//     wet-load = 1*dry-crate   ; should be wet-crate
//     dry-crate = "d"
//     wet-crate = "w"

import { referencesOf } from "../abnf/tree.js";
import { ruleSpan, spanIn } from "../grammar/grammar.js";
import { usersOf, usesOf } from "../grammar/graph.js";
import type { Check } from "./check.js";

export const unusedTwin: Check = function* ({ grammar }) {
  const users = usersOf(grammar);
  const unused = new Map(
    grammar.rules.flatMap((rule) => (users.has(rule) || rule.extension ? [] : [[rule.key, rule]])),
  );
  for (const [used, usersOfRule] of users) {
    if (unused.size === 0 || usersOfRule.length < 2 || usersOfRule.length > 4) continue;
    for (const user of usersOfRule) {
      const meant = usersOfRule
        .flatMap((other) => (other === user ? [] : analogousNames(other.key, user.key, used.key)))
        .map((key) => unused.get(key))
        .find((rule) => rule && rule !== user && !usesOf(rule).includes(user));
      const definition = user.definitions[0];
      const use = meant && referencesOf(definition.expression).find(({ key }) => key === used.key);
      if (!use) continue;
      const at = spanIn(definition, use);
      yield {
        code: "unused-twin",
        rule: user.name,
        at,
        message: `"${user.name}" uses "${used.name}", and nothing uses "${meant.name}"; did you mean that?`,
        related: [{ message: "the unused rule", at: ruleSpan(meant) }],
        fixes: [
          { title: `Change to "${meant.name}"`, safe: false, edits: [{ ...at, text: meant.name }] },
        ],
      };
    }
  }
};

/**
 * Applies the difference between `from` and `to` to the start or the end of `name`. For example,
 * from "dry-load" to "wet-load" turns "dry-crate" into "wet-crate".
 */
function analogousNames(from: string, to: string, name: string): string[] {
  let [prefixLength, suffixLength] = [0, 0];
  const shorterLength = Math.min(from.length, to.length);
  while (prefixLength < shorterLength && from[prefixLength] === to[prefixLength]) prefixLength++;
  while (
    suffixLength < shorterLength - prefixLength &&
    from.at(-1 - suffixLength) === to.at(-1 - suffixLength)
  ) {
    suffixLength++;
  }
  const [removed, added] = [from, to].map((one) =>
    one.slice(prefixLength, one.length - suffixLength),
  );
  if (!removed || !added || prefixLength + suffixLength < 3 || name.length < removed.length + 3) {
    return [];
  }
  return [
    ...(name.startsWith(from.slice(0, prefixLength) + removed)
      ? [to.slice(0, prefixLength) + added + name.slice(prefixLength + removed.length)]
      : []),
    ...(name.endsWith(removed + from.slice(from.length - suffixLength))
      ? [
          name.slice(0, name.length - suffixLength - removed.length) +
            added +
            to.slice(to.length - suffixLength),
        ]
      : []),
  ];
}
