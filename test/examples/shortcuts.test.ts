import { expect, test } from "vitest";
import { ExampleMatcher } from "../../src/examples/attempt.ts";
import { literalStartFilter, startFilter } from "../../src/examples/starts.ts";
import { GreedyMatcher } from "../../src/language/greedy.ts";
import { referenceTermOf } from "../../src/language/term.ts";
import { grammarOf } from "../support.ts";

test.each([
  ['a = "x" / "xy"', "xy", "x"],
  ['a = *"x" "x"', "xx", undefined],
  ['a = 2*3"x"', "xxxx", "xxx"],
  ['a = 2*3"x"', "x", undefined],
  ['a = *[ "x" ] "y"', "xy", "xy"],
  ["a = 2%x1F4E6", "📦📦!", "📦📦"],
  ['a = "(" [ a ] ")"', "(())x", "(())"],
  ['a = "x" <anything>', "xy", null],
  ['a = a "x" / "x"', "xx", null],
])("greedily, %s consumes of %j: %j", async (text, input, prefix) => {
  const { rules } = await grammarOf(text);
  expect(new GreedyMatcher(10_000).prefixOf(referenceTermOf(rules[0]), input)).toBe(prefix);
});

test("the greedy matcher gives up when its steps are used", async () => {
  const { rules } = await grammarOf('a = *"x"');
  const matcher = new GreedyMatcher(8);
  const results = [1, 2].map(() => matcher.consumesAll(rules[0], "xxxx"));
  expect(results).toEqual([true, false]);
});

test.each([
  ["(())", true],
  ["(xx)", true],
  ["(x", false],
])("an example of a recursive rule does not depend on greed: %s", async (text, matches) => {
  const grammar = await grammarOf('a = "(" ( a / *"x" "x" / "" ) ")"');
  const example = { lines: [{ text, at: 0, indent: 0 }], sequel: [] };
  expect(new ExampleMatcher(grammar).matches(grammar.rules[0], example)).toBe(matches);
  expect(new ExampleMatcher(grammar).attempt(grammar.rules[0], example) === true).toBe(matches);
});

test("rules are selected by their first character", async () => {
  const { rules } = await grammarOf(
    'signed = [ "+" ] DIGIT\nword = %s"Go" ALPHA\naccent = %xC0-FF\nother = <any text>',
  );
  const select = (filter) => rules.filter(filter).map(({ name }) => name);
  expect(select(startFilter(["+"]))).toEqual(["signed", "other"]);
  expect(select(startFilter(["9", "é"]))).toEqual(["signed", "accent", "other"]);
  expect(select(startFilter([":", "g", ""]))).toEqual(["other"]);
  expect(select(literalStartFilter("go"))).toEqual(["word"]);
  expect(select(literalStartFilter("+1"))).toEqual(["signed"]);
  expect(select(literalStartFilter("1"))).toEqual([]);
});
