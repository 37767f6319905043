// Guesses the rule of an example from the examples around it. If most strings in a table column, a
// list or a block match one rule, the others are probably meant to match it too.

import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usersOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Section } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { ExampleMatcher } from "./attempt.js";
import type { Binding } from "./bind.js";
import { type Example, isTrivialText, exampleText } from "./example.js";
import type { InlineExample } from "./inline.js";
import { startFilter } from "./starts.js";

interface ExampleGroup {
  readonly members: readonly Example[];
  /** What the members have in common. It completes the message "3 others that ...". */
  readonly similarity: string;
}

/**
 * A group is bound to a rule if the rule matches at least this many of its distinct strings, and at
 * least this fraction of them.
 */
const MIN_GROUP_MATCHES = 3;
const MIN_MATCHING_FRACTION = 0.75;

export function bindByGroup(
  grammar: Grammar,
  inBlocks: readonly Example[],
  inline: readonly InlineExample[],
  matcher: ExampleMatcher,
): Binding[] {
  const rules = ownRules(grammar).filter(({ broken }) => !broken);
  const bindings = new Map<Example, Binding>();
  for (const { members, similarity } of exampleGroupsOf(inBlocks, inline)) {
    const best = ruleMatchingMost(members, rules, grammar, matcher);
    if (!best) continue;
    const { rule, count } = best;
    const why = `${count} others that ${similarity} match that rule`;
    // A failing string is not an example of this rule if it fails at its first character, is only
    // plain words, or matches another rule.
    const isUnrelated = (example: Example) => {
      const verdict = matcher.attempt(rule, { lines: example.lines, sequel: [] });
      return (
        typeof verdict === "object" &&
        (verdict.before === "" ||
          isTrivialText(example) ||
          rules.some((other) => matcher.matches(other, example) && matcher.isDistinctive(other)))
      );
    };
    for (const example of members.filter((one) => !bindings.has(one) && !isUnrelated(one))) {
      const alone = example.sequel.length === 0 ? example : { ...example, sequel: [] };
      bindings.set(example, {
        example: alone,
        rules: [rule],
        why,
        groupKey: rule.key,
        hasStrongEvidence: true,
      });
    }
  }
  return [...bindings.values()];
}

function exampleGroupsOf(
  inBlocks: readonly Example[],
  inline: readonly InlineExample[],
): ExampleGroup[] {
  const lines = inBlocks.filter((one) => one.lines.length === 1 && !one.speaker);
  const prefixOf = (example: Example) => /^[A-Za-z][\w-]+=/.exec(exampleText(example))?.[0];
  const byPrefix = [...groupBy(lines, ({ display }) => display.section).values()]
    .flatMap((inSection) => [...groupBy(inSection, prefixOf)])
    .flatMap(([prefix, members]) =>
      prefix ? { members, similarity: `start with "${prefix}"` } : [],
    );
  // A block with other lines in it, such as the fields of one message, is not a list.
  const byBlock = [...groupBy(lines, ({ display }) => display)]
    .filter(([display, members]) => members.length === display.lines.length)
    .map(([, members]) => ({ members, similarity: "are listed with it" }));
  const byPlace = [...groupBy(inline, ({ group }) => group)].flatMap(([group, members]) =>
    group ? { members, similarity: "are listed with it" } : [],
  );
  return [...byPrefix, ...byBlock, ...byPlace];
}

function ruleMatchingMost(
  members: readonly Example[],
  rules: readonly Rule[],
  grammar: Grammar,
  matcher: ExampleMatcher,
) {
  const distinct = [...new Map(members.map((one) => [exampleText(one), one])).values()];
  const significant = distinct.filter((one) => !isTrivialText(one));
  if (significant.length <= MIN_GROUP_MATCHES || significant.length < distinct.length / 2) {
    return undefined;
  }
  let needed = Math.max(MIN_GROUP_MATCHES, Math.ceil(MIN_MATCHING_FRACTION * significant.length));
  let best: { rule: Rule; count: number } | undefined;
  let hardestFirst = significant;
  // A rule that matches enough of the strings must match one of these.
  const candidates = rules.filter(startFilter(significant.slice(needed - 1).map(exampleText)));
  for (const rule of likeliestFirst(candidates, grammar, members[0]?.display.section)) {
    const failed: Example[] = [];
    const isStillPossible = () => significant.length - failed.length >= needed;
    for (const example of hardestFirst) {
      if (!isStillPossible()) break;
      if (!matcher.matches(rule, example)) failed.push(example);
    }
    if (!isStillPossible() || !matcher.isDistinctive(rule)) continue;
    best = { rule, count: significant.length - failed.length };
    needed = best.count + 1;
    // The strings that this rule fails are the likeliest to rule out the next one.
    hardestFirst = [...new Set([...failed, ...significant])];
  }
  return best;
}

/**
 * The order of preference among rules that match equally many strings. Start rules (those that no
 * other rule uses) come first, and then the rules that are defined nearest to the examples.
 */
function likeliestFirst(
  rules: readonly Rule[],
  grammar: Grammar,
  section: Section | undefined,
): Rule[] {
  const users = usersOf(grammar);
  const distanceOf = ({ definitions: [{ fragment }] }: Rule) =>
    Math.abs((fragment.block.section?.at ?? 0) - (section?.at ?? 0));
  return rules
    .map((rule) => ({ rule, isUsed: Number(users.has(rule)), distance: distanceOf(rule) }))
    .sort((a, b) => a.isUsed - b.isUsed || a.distance - b.distance)
    .map(({ rule }) => rule);
}
