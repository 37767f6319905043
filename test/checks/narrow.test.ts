import { expect, test } from "vitest";
import { diagnosticsOf, faultsOf, fence, sourcecode, xml } from "../support.ts";

test.each([
  'a = "a" DIGIT / "b" ALPHA',
  'a = "k=" ( "x" / "y" )',
  'a = "k=" "x" / "j=y"',
  'a = "k=" DIGIT / ALPHA',
  'a = %x6B.67 ; "KG"',
  'a = %x22 ; "quotation mark"',
  'a = %x22 *ALPHA %x22 ; "x"',
  "a = *1( *SP )",
  "digit = %x30-34 / %x35-39",
  'a = "(" a ")" / "x"',
])("nothing is wrong with %j", async (text) => {
  expect(await faultsOf(text)).toEqual([]);
});

test.each([
  ['a = "Mode" ":" SP "fast" / "slow" / b\nb = BIT', ["warning precedence a"]],
  ['a = "k=" BIT / DIGIT / ALPHA', ["warning precedence a"]],
  ['a = %x74.72.65 %x75 ; "true"\nb = %x66.61.6C.65 ; "false"', ["warning comment-mismatch b"]],
  ["a = 1*b\nb = [ SP ]", ["warning empty-loop a"]],
  ["a = b\nb = c\nc = b", ["error unmatchable-rule b", "error unmatchable-rule c"]],
  ["a = b a\nb = %x39-30", ["error invalid-range b"]],
  ["a = b\nb = ( c", ["error syntax b"]],
])("%j is reported only where the fault is", async (text, faults) => {
  expect(await faultsOf(text)).toEqual(faults);
});

const example = (rules, text, directive = "example a") => ({
  "d.md": `${fence(rules)}\n<!-- rfc-abnf: ${directive} -->\n${fence(text, "")}`,
});

test.each([
  ['a = 1*( "x" CRLF )', "x\nx"],
  ['a = "x" CRLF "y" CRLF CRLF', "  x\n  y\n"],
  ['a = "x" LF "y"', "x\ny"],
  ['a = "onetwo"', "NOTE: '\\' line wrapping per RFC 8792\n\none\\\n  two"],
])("%j takes the example %j", async (rules, text) => {
  expect(await faultsOf(example(rules, text))).toEqual([]);
});

test("an example fails at the first character that cannot match, whatever its line ends", async () => {
  expect(await diagnosticsOf(example('a = 1*( 2"x" CRLF )', "xx\nxx\nxy"))).toContainEqual(
    expect.objectContaining({ code: "example-mismatch", line: 9, column: 2 }),
  );
});

test("a counterexample must fail, and octets are matched on request", async () => {
  expect(await faultsOf(example("a = BIT", "2\n1", "counterexample a lines"))).toEqual([
    "error example-mismatch a",
  ]);
  expect(await faultsOf(example("a = %xC3.A9", "é", "example a bytes"))).toEqual([]);
});

test("a grammar that has bars throughout gets one finding, whose fix fixes them all", async () => {
  const text = [..."abcde"].map((name) => `${name} = BIT | SP | CR`).join("\n");
  const errors = (await diagnosticsOf(text)).filter(({ severity }) => severity === "error");
  expect(errors).toMatchObject([
    { message: expect.stringContaining("older notation"), fixes: [{ safe: true }] },
  ]);
  expect(errors[0].fixes[0].edits.map((edit) => edit.text)).toEqual(Array(10).fill("/"));
});

test("two forms in one listing conflict, though the formal syntax has one of them too", async () => {
  const text = [
    "Request for Comments: 0\n\n1.  Tags\n\n   This uses ABNF.\n",
    '      tag = "T" 1*DIGIT\n      tag = "T" 1*ALPHA\n',
    '2.  Formal Syntax\n\n      tag = "T" 1*ALPHA\n',
  ].join("\n");
  expect(await faultsOf({ "d.txt": text })).toEqual(["error conflicting-definition tag"]);
});

test.each([
  ["the prose", "<t>A <tt>LID-size</tt> is small.</t>", []],
  ["a longer word", "<t>The lid-sizes and the top-lid-size.</t>", ["lid-size"]],
  ["an anchor", '<t anchor="lid-size">Sizes.</t>', ["lid-size"]],
  ["another block", "<artwork>lid-size</artwork>", ["lid-size"]],
])("an unused rule that is named in %s", async (_, around, noted) => {
  const text = xml(sourcecode("crate = side\nside = BIT\nlid-size = BIT") + around);
  const notes = (await diagnosticsOf({ "d.xml": text })).filter(
    ({ code }) => code === "unused-rule",
  );
  expect(notes.map(({ rule }) => rule)).toEqual(noted);
});

test("subsets are looked for among at most 40 alternatives, prose values included", async () => {
  const codesWith = async (count) =>
    (await diagnosticsOf(`a = %x30-39 / %x35${" / <more>".repeat(count - 2)}`)).map(
      ({ code }) => code,
    );
  expect(await codesWith(40)).toContain("redundant-alternative");
  expect(await codesWith(41)).not.toContain("redundant-alternative");
});
