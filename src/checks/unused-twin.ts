import { referencesOf } from "../abnf/tree.js";
import { ruleSpan, spanIn } from "../grammar/grammar.js";
import { usersOf, usesOf } from "../grammar/graph.js";
import type { Check } from "./check.js";

/**
 * A rule that was copied and not fully edited: `b-list = 1*a-item`, where `a-list` uses `a-item`
 * too and nothing uses `b-item`. The names of the two users differ as those of the two rules do.
 */
export const unusedTwin: Check = function* ({ grammar }) {
  const users = usersOf(grammar);
  const unused = new Map(
    grammar.rules.flatMap((rule) => (users.has(rule) || rule.extension ? [] : [[rule.key, rule]])),
  );
  for (const [used, sharers] of users) {
    if (unused.size === 0 || sharers.length < 2 || sharers.length > 4) continue;
    for (const user of sharers) {
      const meant = sharers
        .flatMap((other) => (other === user ? [] : analogues(other.key, user.key, used.key)))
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

/** What is to `name` as `to` is to `from`, where those two differ at the start or at the end. */
function analogues(from: string, to: string, name: string): string[] {
  let [head, tail] = [0, 0];
  const most = Math.min(from.length, to.length);
  while (head < most && from[head] === to[head]) head++;
  while (tail < most - head && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [old, fresh] = [from, to].map((one) => one.slice(head, one.length - tail));
  if (!old || !fresh || head + tail < 3 || name.length < old.length + 3) return [];
  return [
    ...(name.startsWith(from.slice(0, head) + old)
      ? [to.slice(0, head) + fresh + name.slice(head + old.length)]
      : []),
    ...(name.endsWith(old + from.slice(from.length - tail))
      ? [name.slice(0, name.length - tail - old.length) + fresh + to.slice(to.length - tail)]
      : []),
  ];
}
