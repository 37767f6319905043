// Finds examples that a change to the grammar has broken. A string that matched a rule in the
// earlier revision is an example of that rule. If the string is unchanged and the rule now rejects
// it, one of the two is wrong. For example, "id-1" breaks when "-" is removed from the rule `id`.

import { sameForm } from "../abnf/normal.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import { dependenciesOf, reverseEdges } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { codeSpansOf } from "../readers/code-spans.js";
import type { Block } from "../readers/document.js";
import { reachable } from "../source/collections.js";
import { ExampleMatcher, type Mismatch } from "./attempt.js";
import { displaysIn } from "./displays.js";
import { withoutPrefix, type Example, examplesIn, isTrivialText, exampleText } from "./example.js";
import { inlineExamplesIn } from "./inline.js";
import { isShownAsInvalid } from "./excuses.js";

/** `blocksToSkip` are grammar, and examples whose rule is declared. */
export function brokenExamples(
  grammar: Grammar,
  earlier: Grammar,
  blocksToSkip: ReadonlySet<Block>,
): Mismatch[] {
  const changed = changedRules(grammar, earlier);
  if (changed.length === 0) return [];
  const before = new Set(stringsIn(earlier, new Set()).map(exampleText));
  const [oldMatcher, matcher] = [new ExampleMatcher(earlier), new ExampleMatcher(grammar)];
  const matchedBefore = (rule: Rule, example: Example) => {
    const old = earlier.ownRule(rule.name, rule.grammarName);
    return old && oldMatcher.matches(old, example) && oldMatcher.isDistinctive(old);
  };
  const mismatches: Mismatch[] = [];
  for (const example of stringsIn(grammar, blocksToSkip)) {
    if (isTrivialText(example) || !before.has(exampleText(example))) continue;
    const rule = changed.find((one) => matchedBefore(one, example));
    const failure = rule && matcher.attempt(rule, example);
    if (!rule || typeof failure !== "object" || isShownAsInvalid(example)) continue;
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
function changedRules(grammar: Grammar, earlier: Grammar): Rule[] {
  const own = ownRules(grammar);
  const all = reachable(own, dependenciesOf);
  const edited = [...all].filter((rule) => {
    const old = earlier.ownRule(rule.name, rule.grammarName) ?? earlier.scope.lookup(rule.name);
    return old ? !sameForm(old.expression, rule.expression) : own.includes(rule);
  });
  const users = reverseEdges(all, dependenciesOf);
  const changed = reachable(edited, (rule) => users.get(rule) ?? []);
  return own
    .filter((rule) => changed.has(rule) && !rule.broken)
    .map((rule) => ({ rule, size: reachable([rule], dependenciesOf).size }))
    .sort((a, b) => b.size - a.size)
    .map(({ rule }) => rule);
}

/** Code spans, table cells, whole blocks, and their lines, field values and quoted strings. */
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
  return [...inBlocks, ...inlineExamplesIn(document, codeSpansOf(document, "all"))];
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
