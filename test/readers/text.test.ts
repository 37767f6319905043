import { expect, test } from "vitest";
import { match } from "../../src/language/match.ts";
import {
  collected,
  diagnosticsOf,
  faultsOf,
  fence,
  grammarOf,
  namesOf,
  sample,
  sourcecode,
  xml,
} from "../support.ts";

const text = (...paragraphs) => ({
  "d.txt": `Internet-Draft\n\n1.  Syntax\n\n   This uses ABNF.\n\n${paragraphs.map((part) => part.replace(/^(?=.)/gm, "      ")).join("\n\n   And so on, in the text.\n\n")}\n`,
});

test("a page break inside a rule is cut out, and sections are found", async () => {
  const files = { "d.txt": sample("parcel.txt") };
  expect(await collected(files)).toContain('route = "<" depot ">" depot\n        *( "/" depot )\n');
  expect(await faultsOf(files)).toEqual([]);
  expect((await grammarOf(files)).collections[0].fragments[0].block.section).toMatchObject({
    title: "Collected ABNF",
    anchor: "appendix-A",
  });
});

test.each([
  'queue = ""\nqueue = queue + parcel;',
  "v=0\no=depot 1 1 IN IP4 192.0.2.1\ns=Crates",
  'crate="north",\nsize="9"',
  "area = width*height",
  "delay = rate * 2",
  "crate = the box in which a parcel is kept",
  "crate = 8 ; longest\nsize  = 9 ; likewise",
  "length := 0",
  'seal = H(crate ":" size)',
  "length = 2*size-of-frame + 1",
  "span = 2*MSS",
  "m=audio crate RTP/AVP",
  "size = 5060\ncrate = dry",
  "crate ::= OCTET STRING",
  'crate = "north"',
  "Crate ::= SEQUENCE { size INTEGER }",
  "grant=urn%3Aietf%3Aparams",
  'Content-Type = "text/plain"',
])("no rule is made of %j", async (noise) => {
  const files = text('label = crate SP size\ncrate = 1*DIGIT\nsize = "s" / "l"', noise);
  expect([await namesOf(files), await faultsOf(files)]).toEqual([["label", "crate", "size"], []]);
});

test.each([
  ["used by the grammar", 'lid = "lid"', "lid"],
  ["using the grammar", "pallet = crate crate", "pallet"],
  ["with hyphens", "return-address = postal-address", "return-address"],
  ["with its operator on the next line", "long-name\n    = 1*ALPHA", "long-name"],
  ["after a label", "Syntax:  seal = 4HEXDIG", "seal"],
  ["between code markers", "<CODE BEGINS>seal = 4HEXDIG\n<CODE ENDS>", "seal"],
])("a rule %s is found", async (_, rule, name) => {
  expect(await namesOf(text("crate = 1*DIGIT [lid]", rule))).toContain(name);
});

test.each(["Figure 1", "Figure 1: Syntax", "Crate Label Syntax"])(
  "the caption %j is not part of a rule",
  async (caption) => {
    expect(await collected(text(`a = 1*DIGIT\n\n                ${caption}`))).toBe(
      "a = 1*DIGIT\n",
    );
  },
);

test("a rule is found after a bullet, in a quotation, and where it is introduced as ABNF", async () => {
  const files = text(
    "o  a = 1*DIGIT",
    "|  b = 1*DIGIT\n|      SP",
    "Its ABNF is:\n\n   Sealed = token",
    "Also:\n\n   ready = yes",
  );
  expect(await namesOf(files)).toEqual(["a", "b", "Sealed"]);
});

test("a rule with a mistake is still linked by its names", async () => {
  expect(await faultsOf(text("crate-id = 1*DIGIT", "Label = crate-id | other-id"))).toEqual([
    "error syntax Label",
  ]);
});

test("a tagged appendix does not stop an untagged body from being read", async () => {
  const files = {
    "d.md": `# T\n\n${fence("a = 1*BIT", "")}\n## Collected ABNF\n\n${fence("a = *BIT")}`,
  };
  expect(await faultsOf(files)).toEqual(["error appendix-mismatch a"]);
});

test("a plain rule is taken between others", async () => {
  expect(await namesOf(text("a = 1*DIGIT", 'Expect = "more"', "b = 1*DIGIT"))).toEqual([
    "a",
    "Expect",
    "b",
  ]);
});

test("a rule goes on past an empty line, but not into a sentence", async () => {
  expect(
    await collected(text('a = 1*DIGIT /\n\n    "b"\n\n    Parcels in transit are not counted')),
  ).toBe('a = 1*DIGIT /\n    "b"\n');
});

test("a rule goes on at its own margin, with a warning", async () => {
  const files = text('a = open-mark 1*DIGIT\nclose-mark\n\nopen-mark = "("\nclose-mark = ")"');
  expect([await collected(files), await faultsOf(files)]).toEqual([
    expect.stringContaining("1*DIGIT\n  close-mark\n"),
    ["warning nonstandard-syntax a"],
  ]);
});

test("a broken rule of the grammar is reported, not dropped", async () => {
  expect(await faultsOf(text("crate = 1*DIGIT lid", 'lid = ( "a" / "b"'))).toEqual([
    "error syntax lid",
  ]);
});

test.each([
  'crate := "[" size "]"\nsize := "s" / "l"\npallet := 1*crate',
  '<crate> ::= "[" <size> "]"\n<size> ::= "s" | "l"\n<pallet> ::= <crate> | <pallet> <crate>',
  'crate = "[" size "]" | lid\nsize = "s" | "l"\nlid = 1*DIGIT | "none"\npallet = 1*crate',
])("an older notation is named once, and collected as ABNF: %j", async (grammar) => {
  const files = { "d.txt": text(grammar)["d.txt"].replace("uses ABNF", "uses a BNF") };
  const named = (await diagnosticsOf(files)).filter(({ code }) => code === "older-notation");
  expect([named.length, await faultsOf(files)]).toEqual([1, []]);
  expect(await collected(files)).toMatch(/^; From an older notation[^]*\nsize = "s" \/ "l"\n/);
  expect(await faultsOf(await collected(files))).toEqual([]);
});

test("the older notation has quotes, prose and names of its own", async () => {
  const files = {
    "d.txt": `The BNF of RFC 822 is used.\n\n   quoted_word = <"> 1* inner <">\n   inner = <any CHAR except <">\n           and ">">\n`,
  };
  expect(await collected(files)).toContain(
    "quoted-word = DQUOTE 1*inner DQUOTE\ninner = <any CHAR except DQUOTE and %x3E>\n",
  );
});

test("white space that the older notation implies gives no verdict", async () => {
  const rule = (
    await grammarOf({ "d.txt": 'The BNF of RFC 2616 is used.\n\n   field = "a" ":" 1*DIGIT\n' })
  ).ownRule("field");
  expect(["a:1", "a: 1", "b:1"].map((input) => match(rule, input).matched)).toEqual([
    true,
    null,
    false,
  ]);
});

test.each(["weight = 8 * 4", "3rd-lid = DIGIT", 'lid : "a" / "b"'])(
  "%j is not dropped from a grammar in silence",
  async (line) => {
    const found = await diagnosticsOf(text(`a = 1*DIGIT\n\n${line}\n\nb = 1*DIGIT`));
    expect(found.filter((one) => one.line === 9 && one.code !== "unused-rule")).toHaveLength(1);
  },
);

test("untagged blocks are taken where the author mostly does not tag, and noted elsewhere", async () => {
  expect(
    await namesOf({
      "d.md": `${fence("a = 1*b", "")}\nText.\n\n    b = "x"\n\n${fence("x = y + 1", "")}`,
    }),
  ).toEqual(["a", "b"]);
  const files = { "d.xml": xml(`${sourcecode("a = b")}<artwork>b = 1*DIGIT</artwork>`) };
  expect([await namesOf(files), await faultsOf(files)]).toEqual([["a", "b"], []]);
  const spare = { "d.xml": xml(`${sourcecode("a = BIT")}<artwork>b = 1*DIGIT</artwork>`) };
  expect(await diagnosticsOf(spare)).toContainEqual(
    expect.objectContaining({ code: "untagged-block" }),
  );
});

test("a grammar file is known by its content, whatever its name", async () => {
  expect(
    (await grammarOf({ "grammar.txt": '; crates\na = b\nb = "x"\n' })).document.format.name,
  ).toBe("abnf");
});

test.each([
  ["\\", "\\\n      "],
  ["\\\\", "\\\n      \\"],
])("lines are unfolded after the notice of RFC 8792 for '%s'", async (marks, fold) => {
  const notice = `   NOTE: '${marks}' line wrapping per RFC 8792`;
  const text = `The ABNF is:\n\n${notice}\n\n   crate = 1*DIG${fold}IT "/" 2ALPHA\n`;
  expect(await collected({ "d.txt": text })).toBe('crate = 1*DIGIT "/" 2ALPHA\n');
});
