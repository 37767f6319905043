import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sameForm } from "../../src/abnf/normal.ts";
import { parse } from "../../src/abnf/parse.ts";
import { print } from "../../src/abnf/print.ts";
import { applyChanges } from "../../src/source/edit.ts";
import { damaged, written } from "../arbitraries.ts";
import { sample } from "../support.ts";

const expressionOf = (text) => parse(`a = ${text}`).definitions[0].expression;
const problemsOf = (text) => parse(text).definitions.flatMap(({ problems }) => problems);
const corrected = (text) =>
  applyChanges(
    text,
    problemsOf(text).flatMap(({ repair }) => repair?.changes ?? []),
  );
const shapeOf = (expression) =>
  JSON.stringify(expression, (key, value) =>
    key === "start" || key === "end" ? undefined : value,
  );

test("concatenation binds tighter than alternation, and a repeat tighter still", () => {
  expect(expressionOf('2*3b "c" / 1#[ %x30-39 ]')).toMatchObject({
    kind: "alternation",
    items: [
      {
        kind: "concatenation",
        items: [
          { kind: "repetition", min: 2, max: 3, item: { name: "b" } },
          { kind: "string", value: "c", exact: false },
        ],
      },
      { kind: "list", min: 1, max: Infinity, item: { kind: "option", item: { min: 48, max: 57 } } },
    ],
  });
});

test("a comment after a rule is the rule's, and one at the margin is not", () => {
  const { definitions, comments } = parse('a = ";" ; one\n  ; two\n; three\nb =/ <c;d>');
  expect(definitions[0].tokens.map(({ text }) => text)).toEqual([
    "a",
    "=",
    '";"',
    "; one",
    "; two",
  ]);
  expect(comments.map(({ text }) => text)).toEqual(["; three"]);
  expect(definitions[1]).toMatchObject({
    incremental: true,
    start: 30,
    expression: { value: "c;d" },
  });
});

describe.each([
  ["error", 'a = "x" | "y" | "z"', 'a = "x" / "y" / "z"'],
  ["error", "a := b", "a = b"],
  ["error", "a ::= b", "a = b"],
  ["error", "a /= b", "a =/ b"],
  ["error", "<a> = b", "a = b"],
  ["error", "a = b* c", "a = *b c"],
  ["error", "a = (b c)+", "a = 1*(b c)"],
  ["error", "a = b?", "a = [b]"],
  ["error", 'a = "1"-"9"', "a = %x31-39"],
  ["error", "a = %x41-%x5A", "a = %x41-5A"],
  ["error", "a = %x41..5A", "a = %x41-5A"],
  ["error", "a = “x”", 'a = "x"'],
  ["error", "a = 'x'", 'a = "x"'],
  ["error", "a =\u00a0b", "a = b"],
  ["error", "a = b\u2011c", "a = b-c"],
  ["minor", 'a = "x"b', 'a = "x" b'],
  ["minor", "a = b\n\n  / c", "a = b\n  / c"],
  ["minor", "a = b /\n; note\n  c", "a = b /\n  ; note\n  c"],
  ["minor", "a = ( b\n)", "a = ( b\n  )"],
  ["minor", "a = b\nc", "a = b\n  c"],
  ["minor", "a = <one\n   two>", "a = <one two>"],
])("the %s in %j", (kind, text, right) => {
  test("gives one problem, with its fix", () => {
    expect(problemsOf(text).map((problem) => problem.kind)).toEqual([kind]);
    expect(corrected(text)).toBe(right);
    expect(problemsOf(right)).toEqual([]);
  });
});

test.each([
  ['a = ( "x" [ b ]', "(", /not closed/],
  ["a = [ b )", "[", /add "]"/],
  ["a = b )", ")", /closes nothing/],
  ["a = b /", "/", /empty alternative/],
  ["a =", "=", /no element/],
  ['a = "x', '"', /not closed/],
  ['a = "x / "-" / "+"', '"', /not closed/],
  ["a = %xZZ", "%xZZ", /hexadecimal/],
  ["a = 0x41", "0x41", /%x41/],
  ["a = 1* b", "1*", /no space/],
  ["a = b = c", "=", /second/],
  ['a = "é"', "é", /%xE9/],
  ["a_b = c", "a_b", /"a-b"/],
])("%j is reported at %j", (text, place, message) => {
  const [problem, ...others] = problemsOf(text);
  expect([text.slice(problem.start, problem.end), others]).toEqual([place, []]);
  expect(problem.message).toMatch(message);
});

test("a broken rule hides no other, and still counts as defined", () => {
  const { definitions, strays } = parse("a = ( b\nc = <d\ne = f\n7g = h\ni = |");
  expect(definitions.map(({ name, broken }) => [name, broken])).toEqual([
    ["a", true],
    ["c", true],
    ["e", false],
    ["i", true],
  ]);
  expect(strays).toHaveLength(1);
});

test.each([
  ['"ab" / %x6a / [b]', '*1B / %d106 / %i"AB"', true],
  ['%s"Q" "1"', "%x51.31", true],
  ["b *b", "1*b", true],
  ["<one>", "<two>", true],
  ['"a"', '%s"a"', false],
  ["b c", "c b", false],
  ["1#b", "1*b", false],
  ["b 3*2b", "4*3b b", false],
])("%s and %s have the same form: %s", (left, right, same) => {
  expect(sameForm(expressionOf(left), expressionOf(right))).toBe(same);
});

test("printing and parsing again keeps an expression", () => {
  fc.assert(
    fc.property(written, (text) => {
      expect(problemsOf(`a = ${text}`)).toEqual([]);
      expect(shapeOf(expressionOf(print(expressionOf(text))))).toBe(shapeOf(expressionOf(text)));
    }),
  );
});

test("damaged text never makes the parser throw, and each problem lies within it", () => {
  fc.assert(
    fc.property(fc.oneof(damaged(sample("parcel.abnf")), fc.string({ unit: "binary" })), (text) => {
      const { definitions, strays } = parse(text);
      const problems = [...definitions.flatMap((definition) => definition.problems), ...strays];
      expect(
        problems.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length)),
      ).toEqual([]);
    }),
  );
});

test("brackets that nest too deeply are refused at once, and not when the rule is first used", () => {
  const nested = (depth) => `a = ${"(".repeat(depth)}b${")".repeat(depth)}`;
  expect(() => parse(nested(201))).toThrow("nest deeper");
  expect(() => parse(`a = ${"(".repeat(201)}`)).toThrow("nest deeper");
  expect(parse(nested(200)).definitions[0].broken).toBe(false);
});
