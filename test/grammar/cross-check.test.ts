// What "appendix agrees" rests on.
import { describe, expect, test } from "vitest";
import { reportOf } from "../../src/actions/report.ts";
import { crossCheck } from "../../src/language/cross-check.ts";
import { draftOf, faultsOf, fence, grammarOf, withAppendix } from "../support.ts";

async function checked(files) {
  const grammar = await grammarOf(typeof files === "string" ? { "d.md": files } : files);
  return crossCheck(grammar, grammar.collections[0]);
}
const missingIn = async (files) => (await checked(files)).missing.map(({ name }) => name);
const named = (name, text) => fence(text, `abnf name="${name}"`);

test.each([
  ["all copies are equal", "a = b\nb = BIT", 'a = b\nb = "0" / "1"', true],
  ["a rule has no copy", "a = BIT\nb = BIT", "a = BIT", false],
  ["a helper has no copy", "a = b\nb = BIT", "a = BIT", false],
  ["one copy differs", "a = BIT\nb = BIT", "a = BIT\nb = SP", false],
  ["a second copy differs", "a = BIT", "a = BIT\na = SP", false],
  ["a copy is only prose", "a = BIT", "a = <a bit>", false],
  ["a line is part of no rule", "a = BIT", "a = BIT\n)", false],
])("where %s, the report says whether the appendix agrees", async (_, body, copy, agrees) => {
  const draft = await draftOf({ "d.md": withAppendix(body, copy) });
  expect(reportOf(draft, []).collected).toMatchObject([{ agrees }]);
});

describe("a rule with no copy", () => {
  const SHARED = "x = SP\ny = SP\n";
  const inferred = (body, copy) =>
    `# T\n\n${fence(SHARED + body)}\n## Appendix A. Rules\n\n${fence(SHARED + copy)}`;

  test.each([
    ["is spared if an equal copy spells it out", "a = b\nb = c\nc = BIT", "a = BIT", []],
    ["is missed if that copy differs", "a = b\nb = BIT", "a = SP", ["b"]],
    ["is missed if another copy uses it", "a = b\nd = b\nb = BIT", "a = BIT\nd = b", ["b"]],
    [
      "is missed if it is reached only through a copy that differs",
      'a = d\nd = b\nb = "q"',
      'a = "q"\nd = SP',
      ["b"],
    ],
  ])("in an appendix that was not made as one %s", async (_, body, copy, missing) => {
    expect(await missingIn(inferred(body, copy))).toEqual(missing);
  });

  test("is missed in a shared file only if a rule of that file needs it", async () => {
    const files = {
      "d.md": fence("a = b\nb = BIT\nside = SP"),
      "g.abnf": "a = b\n",
      ".rfc-abnf.json": '{ "against": "g.abnf" }',
    };
    expect(await missingIn(files)).toEqual(["b"]);
  });

  test("is missed in the grammar of one topic only if it belongs to that topic", async () => {
    const [own, copy, other] = ["a = BIT\nb = BIT", "a = BIT", "c = BIT"].map((one) => fence(one));
    const text = `# T\n## One\n${own}### Collected ABNF\n${copy}## Two\n${other}`;
    expect(await missingIn(text)).toEqual(["b"]);
  });
});

describe("of two rules with one name", () => {
  const text = (name, copy) =>
    `# T\n${named("one", "a = BIT")}${named("two", "a = SP")}## Collected ABNF\n${named(name, copy)}`;

  test.each([
    ["that of the grammar that its block is named after", "collected-two", "a = BIT", "two"],
    ["else the one that it equals", "all", "a = SP", "two"],
    ["else that of its own grammar", "two", "a = LF", "two"],
  ])("a copy is held against %s", async (_, name, copy, grammarName) => {
    expect((await checked(text(name, copy))).pairings[0].original.grammarName).toBe(grammarName);
  });
});

describe("an extension in the body", () => {
  test.each([
    ["agrees with the same extension", 'a =/ "y"', []],
    ["differs from one with more", 'a =/ "y" / "z"', ["error appendix-mismatch a"]],
  ])("%s", async (_, copy, faults) => {
    const text = `<!-- rfc-abnf: external a -->\n${withAppendix('a =/ "y"', copy)}`;
    expect(await faultsOf({ "d.md": text })).toEqual(faults);
  });

  test("may be copied with a base that nothing else has", async () => {
    const text = `<!-- rfc-abnf: external a -->\n# T\n${fence('a =/ "y"')}`;
    const files = {
      "d.md": text,
      "g.abnf": 'a = "x" / "y"\n',
      ".rfc-abnf.json": '{ "against": "g.abnf" }',
    };
    expect(await faultsOf(files)).toEqual([]);
  });

  test("may stand before the rule that it extends", async () => {
    const text = withAppendix('a =/ "y"\na = "x"', 'a = "x" / "y"');
    expect(await faultsOf({ "d.md": text })).toEqual([]);
  });

  test("that does not parse is one fault, and not drift too", async () => {
    const text = withAppendix('a = "x"\na =/ ( "y"', 'a = "x" / "y" / "z"');
    expect(await faultsOf({ "d.md": text })).toEqual(["error syntax a"]);
  });

  test("may be copied with a base of the appendix's own, whatever an import says", async () => {
    const text = `<!-- rfc-abnf: import g.abnf -->\n${withAppendix('a =/ "y"', 'a = "x" / "y"')}`;
    expect(await faultsOf({ "d.md": text, "g.abnf": 'a = "w"\n' })).toEqual([]);
  });

  test("of another named grammar's rule is copied with that rule", async () => {
    const text = (copy) =>
      `# T\n${named("one", 'a = "x"')}${named("two", 'a =/ "y"')}## Collected ABNF\n${named("collected-two", copy)}`;
    const kinds = ['a = "x" / "y"', 'a = "w" / "y"'].map(
      async (copy) => (await checked(text(copy))).pairings[0].agreement.kind,
    );
    expect((await Promise.all(kinds)).map((kind) => kind === "different")).toEqual([false, true]);
  });
});

describe("the way that an appendix writes lists", () => {
  const SENDER = 'e *( OWS "," OWS e )';
  const RECIPIENT = '[ e ] *( OWS "," OWS [ e ] )';

  test.each([
    ["is unknown without a list", "a = e", "a = e", undefined],
    ["is none if it keeps one", "a = 1#e\nb = 1#e", `a = ${SENDER}\nb = 1#e`, undefined],
    ["is the sender's if nothing fits", "a = 1#e", "a = e", "sender"],
    ["is that of its one list", "a = 1#e\nb = e", `a = ${RECIPIENT}\nb = e\nz = e`, "recipient"],
    [
      "is that of most lists",
      "a = 1#e\nb = 1#e\nc = 1#e",
      `a = ${SENDER}\nb = ${RECIPIENT}\nc = ${RECIPIENT}`,
      "recipient",
    ],
  ])("%s", async (_, body, copy, style) => {
    expect((await checked(withAppendix(`${body}\ne = BIT`, copy))).style).toBe(style);
  });
});
