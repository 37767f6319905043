import { describe, expect, test } from "vitest";
import { diagnosticsOf, faultsOf, fence } from "../support.ts";

const GRAMMAR = `Crate-Size = 1*DIGIT "x" 1*DIGIT
route = "Route-Via:" SP stop *( "," SP stop ) CRLF
stop = 1*ALPHA
seal-attr = "a=seal:" 4HEXDIG
lane-attr = "lane:" DIGIT
lift = "LIFT" SP 1*DIGIT
span = stop "=" 1*DIGIT "-" 1*DIGIT
Owner = "o" name
name = <any name>
Mark = 1*mark-char
mark-char = <any VCHAR except DIGIT and "!">`;

const draft = (example, lead = "For instance:", grammar = GRAMMAR) => ({
  "d.md": `# Crates\n\n${fence(grammar)}\n${lead}\n\n${fence(example, "")}`,
});
const mismatches = async (files) =>
  (await diagnosticsOf(files)).filter(({ code }) => code === "example-mismatch");

describe("an example with no markup", () => {
  test.each([
    ["Crate-Size: 3 by 4", "Crate-Size", "the value of a Crate-Size field"],
    ["Route-Via: north; south", "route", 'starts with "Route-Via"'],
    ["Route-Via: north,\n   south east", "route", 'starts with "Route-Via"'],
    ["a=seal:12345", "seal-attr", 'starts with "a=seal"'],
    ["a=lane:x", "lane-attr", 'starts with "lane"'],
    ["C: a1 LIFT 3\nC: a2 LIFT three", "lift", 'starts with "LIFT"'],
    ["bay=1-2\nbay=3-4\nbay=5-6\nbay= 7-8", "span", '3 others that start with "bay="'],
    ["Mark: ab1", "Mark", "the value of a Mark field"],
  ])("%j is a warning on %s", async (example, rule, why) => {
    expect(await mismatches(draft(example))).toMatchObject([
      { severity: "warning", rule, doubt: expect.stringContaining(why) },
    ]);
  });

  test.each([
    ["a match", "Crate-Size: 3x4"],
    ["a fold at a space", "Route-Via: north,\n   south"],
    ["a fold within a word", "Route-Via: nor\n th, south"],
    ["a fold with a backslash", "a=seal:12\\\n34"],
    ["a fold with no indentation", "a=seal:12\n34"],
    ["an ellipsis", "Route-Via: north, ..."],
    ["a placeholder", "Crate-Size: <width>x<height>"],
    ["the name of a rule", "a=seal:stop"],
    ["a remark", "Crate-Size: 3x4   (in feet)"],
    ["a sentence", "Crate-Size: this is the size of a crate"],
    ["a lone response that starts like a command", "C: a1 LIFT 3\nS: * LIFT done"],
    ["a refused command", "C: a1 LIFT 3\nC: a2 LIFT three\nS: a2 BAD syntax"],
    ["prose that might take it", "Owner: o?"],
    ["too few siblings", "bay=1-2\nbay= 7-8"],
  ])("with %s draws nothing", async (_, example) => {
    expect(await mismatches(draft(example))).toEqual([]);
  });

  test("that is shown as invalid, or ignored, draws nothing", async () => {
    expect(await mismatches(draft("a=seal:1", "This one is malformed:"))).toEqual([]);
    expect(await mismatches(draft("a=seal:1", "<!-- rfc-abnf: ignore -->"))).toEqual([]);
  });

  test("belongs to a rule only if all its leading keywords agree", async () => {
    const grammar = 'lift = "LIFT" SP "UP" SP 1*DIGIT';
    const after = (line) => draft(`C: LIFT UP 1\nC: ${line}`, "So:", grammar);
    expect(await mismatches(after("LIFT UP x"))).toHaveLength(1);
    expect(await mismatches(after("LIFT DOWN 1"))).toEqual([]);
  });

  test("is a field's value, though another rule starts with the same letter", async () => {
    const grammar = 'Size = 1*DIGIT\nseal = "Seal " DIGIT';
    expect(await mismatches(draft("Size: 1x", "So:", grammar))).toMatchObject([{ rule: "Size" }]);
  });

  test.each([
    ["https", 0],
    ["depot", 1],
  ])("that is a URL with the scheme %s gives %i warnings", async (scheme, count) => {
    const grammar = `address = "${scheme}://" 1*DIGIT`;
    expect(await mismatches(draft(`${scheme}://1.example/`, "So:", grammar))).toHaveLength(count);
  });

  test("has no verdict where an import is missing", async () => {
    const grammar = 'Depot = "at " URI ; URI is defined in RFC 3986';
    expect(await mismatches(draft("Depot: at ^^", "So:", grammar))).toEqual([]);
    expect(await mismatches(draft("Depot: by x:y", "So:", grammar))).toHaveLength(1);
  });

  test("is found on a printed page, at its place", async () => {
    const text = `1.  Seals\n\n   The ABNF is:\n\n      seal-attr = "a=seal:" 4HEXDIG\n\n   An offer has this line:\n\n      a=seal:12G4\n`;
    expect(await mismatches({ "d.txt": text })).toMatchObject([{ line: 9, column: 16 }]);
  });

  test("is not the heading at the top of the next page", async () => {
    const lines = ["1-a", "2-b", "3-c", "4-d"].map((one) => `      ${one}!\n`).join("");
    const start = `\n1.  Seals\n\n   The ABNF is:\n\n      seal = DIGIT "-" ALPHA "!"\n\n   For example:\n\n${lines}`;
    expect(await mismatches({ "d.txt": `${start}\n\f\n\n2.  Lids!\n` })).toEqual([]);
    expect(await mismatches({ "d.txt": `${start}      2.  Lids!\n` })).toHaveLength(1);
  });

  test("is not a line of an author's address", async () => {
    const under = (title) => ({
      "d.txt": `1.  Calls\n\n   The ABNF is:\n\n      Phone = 1*DIGIT\n\n${title}\n\n   Phone: +0 000 0000\n`,
    });
    expect(await mismatches(under("2.  A Call"))).toHaveLength(1);
    expect(await mismatches(under("Authors' Addresses"))).toEqual([]);
  });
});

describe("all blocks of a type", () => {
  const blocks = `${fence('size = 1*DIGIT "x"')}\n${fence("1x\n2y", "sizes")}`;

  test("are bound by a directive", async () => {
    const text = `<!-- rfc-abnf: examples sizes size lines -->\n\n${blocks}`;
    expect(await faultsOf({ "d.md": text })).toEqual(["error example-mismatch size"]);
  });

  test("are bound by a setting, unless a block has a directive of its own", async () => {
    const settings = { ".rfc-abnf.json": '{ "examples": { "sizes": "size lines" } }' };
    expect(await faultsOf({ "d.md": blocks, ...settings })).toEqual([
      "error example-mismatch size",
    ]);
    const exempt = blocks.replace("```sizes", "<!-- rfc-abnf: ignore -->\n```sizes");
    expect(await faultsOf({ "d.md": exempt, ...settings })).toEqual([]);
  });

  test("cannot be bound to a rule that does not exist", async () => {
    const settings = { ".rfc-abnf.json": '{ "examples": { "sizes": "sise" } }' };
    expect(await faultsOf({ "d.md": blocks, ...settings })).toEqual(["error unknown-name sise"]);
  });
});

test("a left-recursive rule draws no warning on a long example, the second time either", async () => {
  const grammar = 'Crate-Sum = Crate-Sum "+" DIGIT / DIGIT';
  const example = "Crate-Sum: 1+2+3+4+5+6+7+8\n\nCrate-Sum: 8+7+6+5+4+3+2+1";
  expect(await mismatches(draft(example, undefined, grammar))).toEqual([]);
});
