import { expect, test } from "vitest";
import { createBacktracker } from "../../src/language/backtrack.ts";
import { charactersOf } from "../../src/language/characters.ts";
import { greedyMatch } from "../../src/language/greedy.ts";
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
  expect(greedyMatch(rules[0], input)).toBe(prefix);
});

test.each([
  ['a = "x" / "xy"', "xy", "match"],
  ['a = *"x" "x"', "xx", "match"],
  ['a = 2*3"x"', "xxxx", "mismatch"],
  ['a = 2*3"x"', "x", "undecided"],
  ['a = 3[ "x" ] "y"', "xy", "match"],
  ["a = 2%x1F4E6", "📦📦", "match"],
  ['a = "(" [ a ] ")"', "(())x", "mismatch"],
  ['a = a "x" / "x"', "xx", "undecided"],
  ['a = *( "x" / "xx" ) "y"', `${"x".repeat(60)}z`, "undecided"],
])("with backtracking, %s on %j gives: %s", async (text, input, result) => {
  const { rules } = await grammarOf(text);
  expect(createBacktracker(10_000, charactersOf)(rules[0], input)).toBe(result);
});

test("the backtracker shares its budget between all texts", async () => {
  const { rules } = await grammarOf('a = *"x"');
  const backtrack = createBacktracker(15, charactersOf);
  expect([1, 2].map(() => backtrack(rules[0], "xxxx"))).toEqual(["match", "undecided"]);
});
