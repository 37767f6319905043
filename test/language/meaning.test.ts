import { describe, expect, test } from "vitest";
import { compare } from "../../src/language/compare.ts";
import { diff } from "../../src/language/diff.ts";
import { generate } from "../../src/language/generate.ts";
import { match } from "../../src/language/match.ts";
import { regexOf } from "../../src/language/regex.ts";
import { fence, grammarOf } from "../support.ts";

const rulesOf = async (text) => (await grammarOf(text)).rules;
const first = async (text) => (await rulesOf(text))[0];

describe("match", () => {
  test.each([
    ['a = *ALPHA "s"', "sacks", true],
    ['a = b / a "+" b\nb = ALPHA', "a+b+c", true],
    ["a = %x10000-10FFFF", "🌲", true],
    ['a = %s"PCL"', "pcl", false],
    ['a = "k"', "\u212a", false],
    ["a = 3*9000000000DIGIT", "123", true],
    ["a = 4000000000( *SP )", "  ", true],
    ["a = 1#DIGIT", "1 ,\t2", true],
    ['a = "x" / <other>', "x", true],
    ['a = "x" <other>', "xy", null],
    ['a = "x" <other>', "y", false],
    ["a = 0<other>", "y", false],
    ['a =/ "x"', "y", null],
  ])("%j on %j gives %s", async (grammar, text, matched) => {
    expect(match(await first(grammar), text).matched).toBe(matched);
  });

  test("octets are matched on request", async () => {
    const rule = await first("a = %xC3 %x80-BF");
    expect(
      [
        match(rule, "é"),
        match(rule, "é", { bytes: true }),
        match(rule, Uint8Array.of(0xc3, 0xa9)),
      ].map(({ matched }) => matched),
    ).toEqual([false, true, true]);
  });

  test("a failure gives the furthest place, and what could come there", async () => {
    expect(match(await first('a = %x1F332 1*DIGIT [ "kg" ]'), "🌲12x")).toEqual({
      matched: false,
      offset: 4,
      expected: ['"kg"', "DIGIT", "the end"],
    });
  });

  test("a tree can keep just some rules", async () => {
    const { tree } = match(await first('a = b *( "," b )\nb = c\nc = 1*DIGIT'), "1,23", {
      tree: true,
      only: ["C"],
    });
    expect(tree).toEqual({
      rule: "a",
      start: 0,
      end: 4,
      text: "1,23",
      children: [
        { rule: "c", start: 0, end: 1, text: "1", children: [] },
        { rule: "c", start: 2, end: 4, text: "23", children: [] },
      ],
    });
  });

  test.each([
    ['a = "x" [ a ]', "x".repeat(100_000)],
    ['a = [ a ] "x"', "x".repeat(100_000)],
    ['a = "(" [ a ] ")"', "(".repeat(50_000) + ")".repeat(50_000)],
    ['a = 1*( 1*"x" / "xx" )', "x".repeat(100_000)],
    ['a = 1*1000000( 1*"x" )', "x".repeat(20_000)],
    ['a = a a / "x"', "x".repeat(150)],
  ])("%j stays within the budget, which grows in step with the input", async (grammar, text) => {
    const rule = await first(grammar);
    expect([match(rule, text).matched, match(rule, text, { tree: true }).tree.end]).toEqual([
      true,
      text.length,
    ]);
  });

  test("the limit on work is named", async () => {
    const rule = await first('a = a a / "x"');
    expect(() => match(rule, "x".repeat(2000))).toThrow(/step limit/);
  });
});

describe("compare", () => {
  const verdict = async (text) => {
    const { left, right } = compare(...(await rulesOf(text)).slice(0, 2), { bothWays: true });
    return [left, right].map((only) =>
      typeof only === "string" ? only : (only.text ?? only.length),
    );
  };

  test.each([
    ['a = 1*DIGIT *( "," 1*DIGIT )\nb = *( 1*DIGIT "," ) 1*%x30-39', ["nothing", "nothing"]],
    ["a = 1*OCTET\nb = 1*2OCTET", ["aaa", "nothing"]],
    ['a = "Key=" BIT\nb = "Key=" DIGIT', ["nothing", "Key=2"]],
    ["a = 1*255DIGIT\nb = 1*256DIGIT", ["nothing", "0".repeat(256)]],
    ["a = 1*4000000000DIGIT\nb = DIGIT *3999999999DIGIT", ["nothing", "nothing"]],
    ["a = 1*4000000001DIGIT\nb = 1*4000000000DIGIT", [4000000001, "undecided"]],
    ['a = "(" *c ")"\nb = "(" [ 1*c ] ")"\nc = "[" *c "]"', ["nothing", "nothing"]],
    ['a = "(" *a ")"\nb = "(" [ b ] ")"', ["(()())", "nothing"]],
  ])("%j", async (text, expected) => {
    expect(await verdict(text)).toEqual(expected);
  });
});

describe("generate", () => {
  test("every alternative comes before any string comes again", async () => {
    const texts = generate(
      await first('a = "1" / "2" ( "3" / b )\nb = "4" / "5" / "6" ( "7" / "8" )'),
      6,
      1,
    ).map(({ text }) => text);
    expect(texts.sort()).toEqual(["1", "23", "24", "25", "267", "268"]);
  });

  test("a seed gives the same strings, and another seed others", async () => {
    const rule = await first("a = 1*ALPHA");
    expect(generate(rule, 5, 7)).toEqual(generate(rule, 5, 7));
    expect(generate(rule, 5, 8)).not.toEqual(generate(rule, 5, 7));
  });

  test("plain strings come first", async () => {
    const rule = await first('a = "k=" 1*( %x00-1F / ALPHA / "%" ) *WSP');
    const plain = generate(rule, 20, 1).filter(({ text }) => /^k=[a-z]{1,8}$/.test(text));
    expect(plain.length).toBeGreaterThanOrEqual(10);
  });

  test("two surrogates, which a string would hold as one character, are not given", async () => {
    const rule = await first('a = %xD800 %xDC00 / "x"');
    expect(generate(rule, 5, 1).map(({ text }) => text)).toEqual(["x", "X"]);
  });

  test("prose is avoided where it can be, and shown where it cannot", async () => {
    const [a, b] = await rulesOf('a = "1" / b\nb = "2" <more>');
    expect([generate(a, 5, 1), generate(b, 5, 1)]).toMatchObject([
      [{ text: "1", through: [] }],
      [{ text: "2<b>", through: ["b"] }],
    ]);
  });

  test.each([
    ["a = a", /no string/],
    ["a = 4000000000DIGIT", /limit/],
  ])("%j is refused", async (text, message) => {
    const rule = await first(text);
    expect(() => generate(rule, 1, 1)).toThrow(message);
  });
});

describe("regex", () => {
  test("is as short as one would write it", async () => {
    expect(regexOf(await first('a = 2*3( DIGIT / "-" ) [ "k." ] / %x1F332'))).toBe(
      "^(?:\\u{1F332}|[\\-0-9]{2,3}(?:[Kk]\\.)?)$",
    );
  });

  test.each([
    ['a = "(" [a] ")"', /"a" is recursive/],
    ["a = b", /"b" is prose or is not available/],
  ])("%j has none", async (text, message) => {
    const rule = await first(text);
    expect(() => regexOf(rule)).toThrow(message);
  });
});

test("diff tells what happened to each rule, and what only follows from another", async () => {
  const [before, after] = await Promise.all(
    [
      'top = n "!"\nn = 1*3DIGIT\nw = ALPHA *ALPHA\nc = "a"\nm = *BIT\ngone = BIT\nr = "(" *r ")" w',
      'top = n "!"\nn = 1*4DIGIT\nw = 1*letter\nc = "b"\nm = 1*BIT\nletter = ALPHA\nr = "(" *r ")" w',
    ].map((text) => grammarOf(text)),
  );
  expect(diff(before, after)).toMatchObject([
    { rule: "top", status: "widened", through: ["n"], onlyNew: { text: "0000!" } },
    { rule: "n", status: "widened" },
    { rule: "w", status: "same" },
    { rule: "c", status: "changed", onlyOld: { text: "a" }, onlyNew: { text: "b" } },
    { rule: "m", status: "narrowed", onlyOld: { text: "" } },
    { rule: "letter", status: "added" },
    { rule: "r", status: "same" },
    { rule: "gone", status: "removed" },
  ]);
});

test("diff pairs rules within their named grammars, and notices prose", async () => {
  const block = (name, text) => fence(text, `abnf name="${name}"`);
  const [before, after] = await Promise.all(
    [block("x", "a = <one>"), block("y", "a = SP") + block("x", "a = <two>")].map((text) =>
      grammarOf({ "d.md": text }),
    ),
  );
  expect(diff(before, after)).toEqual([
    { rule: "a", grammar: "y", status: "added" },
    { rule: "a", grammar: "x", status: "same", proseDiffers: true },
  ]);
});

test("a trace has the rules that were open where the match failed", async () => {
  const rule = await first('a = "<" b ">"\nb = c *( "," c )\nc = 1*DIGIT');
  const open = [
    { rule: "a", start: 0 },
    { rule: "b", start: 1 },
  ];
  expect(match(rule, "<1,x", { trace: true }).trace).toEqual([
    { rules: [...open, { rule: "c", start: 3 }], expected: ["DIGIT"] },
  ]);
});

describe("beside the older notation", () => {
  const OLDER = "The BNF of RFC 2616 is used too, as well as the ABNF of RFC 5234.\n\n";
  const matchIn = async (block, text) =>
    match((await grammarOf({ "d.md": OLDER + block })).rules[0], text);

  test("quoted angle brackets are ordinary ABNF", async () => {
    expect(await matchIn(fence('a = "<" 1*ALPHA ">"'), "<x y>")).toMatchObject({ matched: false });
  });

  test("a match that depends on prose says so, even if the text has a space", async () => {
    const block = fence('a = gap "x" | "y"\ngap = <a space>', "abnf2616");
    expect(await matchIn(block, " x")).toEqual({ matched: null, dependsOn: ["gap"] });
  });
});
