// Finds examples that a change to the grammar has broken. A string that matched a rule in the
// earlier revision is an example of that rule. If the string is unchanged and the rule now rejects
// it, one of the two is wrong. For example, "a:1" breaks when the rule `id` stops allowing ":".

import { type Grammar, ownRules } from "../grammar/grammar.js";
import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { pairRevisions, unchangedRules } from "../language/counterparts.js";
import { codeSpansOf } from "../readers/code-spans.js";
import type { Block } from "../readers/document.js";
import { reachable } from "../source/collections.js";
import { ExampleMatcher, type Mismatch } from "./attempt.js";
import { dataDisplaysIn, displaysIn } from "./displays.js";
import { withoutPrefix, type Example, examplesIn, isTrivialText, exampleText } from "./example.js";
import { inlineExamplesIn } from "./inline.js";
import { isSchematic, isShownAsInvalid } from "./excuses.js";
import { literalStartFilter } from "./starts.js";

/** `blocksToSkip` are grammar, and examples whose rule is declared. */
export function brokenExamples(
  grammar: Grammar,
  earlier: Grammar,
  blocksToSkip: ReadonlySet<Block>,
): Mismatch[] {
  const { counterparts } = pairRevisions(earlier, grammar);
  const changed = changedRules(grammar, counterparts);
  if (changed.length === 0) return [];
  const before = new Set(stringsIn(earlier, new Set()).map(exampleText));
  const [oldMatcher, matcher] = [new ExampleMatcher(), new ExampleMatcher()];
  const matchedBefore = (rule: Rule, example: Example) => {
    const old = counterparts.get(rule);
    return old && oldMatcher.matches(old, example) && oldMatcher.isDistinctive(old);
  };
  // Plain words can match a rule by chance, but not if the rule spells out the first of them, as
  // `"USER" SP name` does for "USER joe.smith".
  const rulesWithKeywordOf = (example: Example) => {
    const keyword = /^[A-Za-z][\w-]+(?= )/.exec(exampleText(example))?.[0];
    if (!keyword) return [];
    const mayHaveKeyword = literalStartFilter(keyword);
    return changed.filter((rule) => {
      const old = counterparts.get(rule);
      return old && mayHaveKeyword(old) && oldMatcher.startsWithKeyword(old, keyword);
    });
  };
  const mismatches: Mismatch[] = [];
  for (const example of stringsIn(grammar, blocksToSkip)) {
    if (!before.has(exampleText(example))) continue;
    const candidates = isTrivialText(example) ? rulesWithKeywordOf(example) : changed;
    const rule = candidates.find((one) => matchedBefore(one, example));
    const failure = rule && matcher.attempt(rule, example);
    if (!rule || typeof failure !== "object") continue;
    if (isSchematic({ rule, example, failure }) || isShownAsInvalid(example)) continue;
    // When a rule is split, its examples move to the new rule.
    const hasMoved = changed.some(
      (one) =>
        !matchedBefore(one, example) && matcher.matches(one, example) && matcher.isDistinctive(one),
    );
    if (!hasMoved) {
      mismatches.push({ rule, example, failure, why: "it matched before this change" });
    }
  }
  return mismatches;
}

/** The rules that were added or edited, and the rules that use them. The largest come first. */
function changedRules(grammar: Grammar, counterparts: ReadonlyMap<Rule, Rule>): Rule[] {
  const unchanged = unchangedRules(counterparts);
  return ownRules(grammar)
    .filter((rule) => !unchanged.has(rule) && !rule.broken)
    .map((rule) => ({ rule, size: reachable([rule], dependenciesOf).size }))
    .sort((a, b) => b.size - a.size)
    .map(({ rule }) => rule);
}

/**
 * Code spans, table cells, whole blocks, and their lines, field values and quoted strings. From a
 * block in another language, such as JSON, only the quoted strings are taken.
 */
function stringsIn({ document }: Grammar, blocksToSkip: ReadonlySet<Block>): Example[] {
  const inBlocks = displaysIn(document, blocksToSkip).flatMap((display) => {
    const parts = examplesIn(display).map((part) => ({ ...part, sequel: [] }));
    const [first] = parts;
    const whole = first && parts.length > 1 ? [{ ...first, lines: display.lines }] : [];
    return [
      ...whole,
      ...parts.flatMap((part) => [part, ...fieldValue(part), ...quotedStringsIn(part)]),
    ];
  });
  const inData = dataDisplaysIn(document, blocksToSkip).flatMap((display) =>
    display.lines.flatMap((line) =>
      quotedStringsIn({ display, lines: [line], sequel: [], reply: "", speaker: "" }),
    ),
  );
  return [...inBlocks, ...inData, ...inlineExamplesIn(document, codeSpansOf(document, "all"))];
}

function fieldValue(example: Example): Example[] {
  const name = /^[A-Za-z][\w-]*: +/.exec(exampleText(example))?.[0];
  return name ? [withoutPrefix(example, name.length)] : [];
}

/**
 * Each quoted string separately. Adjacent strings are also joined into one example, because a long
 * DNS record is written as several strings.
 */
function quotedStringsIn(example: Example): Example[] {
  const strings = example.lines.flatMap((line) =>
    Array.from(line.text.matchAll(/"([^"\\]+)"/g), ({ 1: text = "", index }) => ({
      ...line,
      text,
      at: line.at + index + 1,
    })),
  );
  const each = strings.map((line) => ({ ...example, lines: [line] }));
  const isSplit = strings.length > 1 && /^[^"]*("[^"]*"\s*)+[^"]*$/.test(exampleText(example));
  return isSplit ? [{ ...example, lines: strings }, ...each] : each;
}
