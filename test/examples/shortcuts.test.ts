import { expect, test } from "vitest";
import { ExampleMatcher } from "../../src/examples/attempt.ts";
import { literalStartFilter, startFilter } from "../../src/examples/starts.ts";
import { grammarOf } from "../support.ts";

test.each([
  ["(())", true],
  ["(xx)", true],
  ["(x", false],
])("an example may need a later alternative or a shorter repeat: %s", async (text, matches) => {
  const grammar = await grammarOf('a = "(" ( a / *"x" "x" / "" ) ")"');
  const example = { lines: [{ text, at: 0, indent: 0 }], sequel: [] };
  expect(new ExampleMatcher().matches(grammar.rules[0], example)).toBe(matches);
  expect(new ExampleMatcher().attempt(grammar.rules[0], example) === true).toBe(matches);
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

test("an example that is too long for backtracking still gets its verdict", async () => {
  const { rules } = await grammarOf('a = *( "x" / "xx" ) "y"');
  const matches = (text) =>
    new ExampleMatcher().matches(rules[0], { lines: [{ text, at: 0, indent: 0 }], sequel: [] });
  const start = "x".repeat(2000);
  expect([`${start}y`, `${start}z`].map(matches)).toEqual([true, false]);
});

test("a keyword must be literal text at the start of the rule, in any case", async () => {
  const { rules } = await grammarOf(
    'plain = "BERTH" DIGIT\nexact = %s"Berth:"\nshort = "BE" ALPHA\nfree = 1*ALPHA\neither = ( "DOCK" / plain )',
  );
  const matcher = new ExampleMatcher();
  const found = rules.filter((rule) => matcher.startsWithKeyword(rule, "berth"));
  expect(found.map(({ name }) => name)).toEqual(["plain", "exact", "either"]);
});
