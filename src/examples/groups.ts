// Finds the rule of some examples from the company they keep. If most strings in a column, a list or
// a block match one rule, the others are probably meant to match it too.

import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usersOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { groupBy } from "../source/collections.js";
import type { ExampleMatcher } from "./attempt.js";
import type { Binding } from "./bind.js";
import { type Example, isOrdinary, exampleText } from "./example.js";
import type { InlineExample } from "./inline.js";

interface Group {
  readonly members: readonly Example[];
  /** Completes "3 others that ...". */
  readonly likeness: string;
}

/** A group has a rule if at least this many different strings, and this share of them, match it. */
const FEWEST_MATCHES = 3;
const LEAST_SHARE = 0.75;

export function bindByGroup(
  grammar: Grammar,
  inBlocks: readonly Example[],
  inline: readonly InlineExample[],
  matcher: ExampleMatcher,
): Binding[] {
  // Of two rules that match as many strings, a start rule is the likelier one.
  const isUsed = (rule: Rule) => Number(usersOf(grammar).has(rule));
  const rules = ownRules(grammar)
    .filter(({ broken }) => !broken)
    .sort((a, b) => isUsed(a) - isUsed(b));
  const bindings = new Map<Example, Binding>();
  for (const { members, likeness } of exampleGroupsOf(inBlocks, inline)) {
    const best = ruleOfMost(members, rules, matcher);
    if (!best) continue;
    const { rule, count } = best;
    const why = `${count} others that ${likeness} match that rule`;
    // A string that fails at once, or that is of another rule, is something else.
    const isStranger = (example: Example) => {
      const verdict = matcher.attempt(rule, { lines: example.lines, sequel: [] });
      return (
        typeof verdict === "object" &&
        (verdict.before === "" ||
          isOrdinary(example) ||
          rules.some((other) => matcher.matches(other, example) && matcher.isDistinctive(other)))
      );
    };
    for (const example of members.filter((one) => !bindings.has(one) && !isStranger(one))) {
      const alone = { ...example, sequel: [] };
      bindings.set(example, { example: alone, rules: [rule], why, kind: rule.key, firm: true });
    }
  }
  return [...bindings.values()];
}

function exampleGroupsOf(inBlocks: readonly Example[], inline: readonly InlineExample[]): Group[] {
  const lines = inBlocks.filter((one) => one.lines.length === 1 && !one.speaker);
  const prefixOf = (example: Example) => /^[A-Za-z][\w-]+=/.exec(exampleText(example))?.[0];
  const byPrefix = [...groupBy(lines, ({ display }) => display.section).values()]
    .flatMap((inSection) => [...groupBy(inSection, prefixOf)])
    .flatMap(([prefix, members]) =>
      prefix ? { members, likeness: `start with "${prefix}"` } : [],
    );
  // A block with other lines in it, such as the fields of one message, is not a list.
  const byBlock = [...groupBy(lines, ({ display }) => display)]
    .filter(([display, members]) => members.length === display.lines.length)
    .map(([, members]) => ({ members, likeness: "are listed with it" }));
  const byPlace = [...groupBy(inline, ({ group }) => group)].flatMap(([group, members]) =>
    group ? { members, likeness: "are listed with it" } : [],
  );
  return [...byPrefix, ...byBlock, ...byPlace];
}

function ruleOfMost(members: readonly Example[], rules: readonly Rule[], matcher: ExampleMatcher) {
  const different = [...new Map(members.map((one) => [exampleText(one), one])).values()];
  const telling = different.filter((one) => !isOrdinary(one));
  if (telling.length <= FEWEST_MATCHES || telling.length < different.length / 2) return undefined;
  let needed = Math.max(FEWEST_MATCHES, Math.ceil(LEAST_SHARE * telling.length));
  let best: { rule: Rule; count: number } | undefined;
  for (const rule of rules) {
    let count = telling.length;
    for (const example of telling) {
      if (count < needed) break;
      if (!matcher.matches(rule, example)) count--;
    }
    if (count < needed || !matcher.isDistinctive(rule)) continue;
    best = { rule, count };
    needed = count + 1;
  }
  return best;
}
