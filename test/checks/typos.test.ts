import { describe, expect, test } from "vitest";
import { diagnosticsOf, faultsOf, fence, kramdown } from "../support.ts";

const found = async (code, grammar, options) =>
  (await diagnosticsOf(grammar, options)).filter((one) => one.code === code);
const warned = async (code, grammar) =>
  (await found(code, grammar)).filter(({ severity }) => severity === "warning");

const cases = {
  "comment-mismatch": {
    mistakes: [
      "a = %d30-39 ; 0-9",
      'a = %x32 %x30-31 ; "30" to "31"',
      'a = %x5C.7A 4HEXDIG ; starts with "\\u"',
      "a = %x3B ; colon",
      "comma = %x2E",
      "sealed = %x73.65.61.6C.65.65",
      'a = %x20-5B / %x5D-7E ; any character except "]"',
      "not-star = %x00-51 / %x53-FF",
    ],
    sound: [
      "a = %x30-39 ; 0-9",
      "a = %x01-09 ; 1-9",
      "a = %x30-39 ; 48-57",
      "a = %x2013 ; dash",
      "bay-top = %x62.61.79.2F.74.6F.70",
      'a = %x20-5C / %x5E-7E ; any character except "]"',
      'a = 1*VCHAR ; except "="',
      'a = %x20-7E ; except "." when it comes first',
    ],
  },
  precedence: {
    mistakes: [
      'a = "<" DIGIT / ALPHA ">"',
      'a = DIGIT *( "," DIGIT / ALPHA )',
      'a = "Size:" DIGIT / ALPHA CRLF',
    ],
    sound: [
      'a = "<" DIGIT ">" / "<" ALPHA ">"',
      'a = *( "\\" DIGIT / ALPHA )',
      'a = "(" DIGIT / ")"',
    ],
  },
  "quoted-name": {
    mistakes: [
      'a = "k" "crate-id"\ncrate-id = 1*DIGIT',
      'a = "crate-id" ":"\nb = crate-id ":"\ncrate-id = DIGIT',
    ],
    sound: ['a = "crate-id" "=" crate-id\ncrate-id = DIGIT', 'a = "CRLF" / "LF"'],
  },
  "redundant-alternative": {
    mistakes: [
      "a = DIGIT / ALPHA / DIGIT",
      'a = %x20-7E / "!"',
      `a = %x20-7E / r0\n${Array.from({ length: 20 }, (_, n) => `r${n} = r${n + 1}`).join("\n")}\nr20 = "!"`,
    ],
    sound: ['a = %s"on" / %s"ON"', 'a = "x" / "X"', 'a = HEXDIG / "a"', 'a = "!" / %x20-7E'],
  },
  "case-insensitive": {
    mistakes: ['a = "From" ":" DIGIT\n  ; "From" is case-sensitive'],
    sound: [
      'a = "k=" 1*ALPHA ; the value is case-sensitive',
      'a = "on" ; not case-sensitive',
      'a = %s"on" ; case-sensitive',
    ],
  },
  "unused-twin": {
    mistakes: ['in-list = 1*in-item\nout-list = 1*in-item\nin-item = "i"\nout-item = "o"'],
    sound: ['in-list = 1*in-item\nout-list = 1*in-item / out-item\nin-item = "i"\nout-item = "o"'],
  },
  "line-end": {
    mistakes: ['a = ( b / c / d / e ) CRLF\nb = "b" BIT\nc = "c" BIT\nd = "d" BIT\ne = "e" CRLF'],
    sound: ['a = b / c / d / e\nb = "b" BIT\nc = "c" BIT\nd = "d" CRLF\ne = "e" CRLF'],
  },
};

describe.each(Object.entries(cases))("%s", (code, { mistakes, sound }) => {
  test.each(mistakes)("finds %j", async (grammar) => {
    expect(await warned(code, grammar)).toHaveLength(1);
  });
  test.each(sound)("leaves %j", async (grammar) => {
    expect(await warned(code, grammar)).toEqual([]);
  });
});

test("a section of another document is not looked for in this one", async () => {
  const page = (comment) => ({
    "d.txt": `Crates\n\n1.  One\n\n1.1.  Two\n\n2.  Three\n\n   The ABNF is:\n\n      size = 1*DIGIT ; ${comment}\n`,
  });
  expect(await faultsOf(page("see Section 4.2"))).toEqual(["warning stale-section size"]);
  expect(await faultsOf(page("see Section 1.1"))).toEqual([]);
  expect(await faultsOf(page("see Section 4.2 of RFC 3986"))).toEqual([]);
});

test("a class of a regular expression is read as its ranges", async () => {
  expect(await diagnosticsOf("a = 1*[a-f0-9_]")).toMatchObject([
    { code: "syntax", message: expect.stringContaining('( %x61-66 / %x30-39 / "_" )') },
  ]);
});

describe("what may be meant is not an error", () => {
  test("a proposal that changes a rule of the project may use names that are yet to come", async () => {
    const files = {
      "ideas/lids.md": `# Lids\n\n${fence('crate = size lid\n...\nseal = "s"')}`,
      ".git/HEAD": "",
      "spec/main/all.abnf": "load = 1*crate\ncrate = size\nsize = DIGIT\nlane = ALPHA\nbay = BIT",
    };
    expect(await faultsOf(files)).toEqual(["warning undefined-rule lid", "warning syntax"]);
  });

  test("a grammar file is held to be whole, whatever stands beside it", async () => {
    const files = { "v2.abnf": 'load = "x" crate\ncrate = lost', "z.abnf": "crate = DIGIT" };
    expect(await faultsOf(files)).toEqual(["error undefined-rule lost"]);
  });

  test("a missing chapter that git ignores may be yet to be built, and still stops the writers", async () => {
    const files = { "d.md": kramdown("{::include made/part.md}") };
    expect(await faultsOf(files)).toEqual(["error include"]);
    expect(await diagnosticsOf({ ...files, ".gitignore": "made/*.md\n" })).toMatchObject([
      { severity: "note", stops: expect.arrayContaining(["collect"]) },
    ]);
  });

  test("an appendix may join the variants that the body has", async () => {
    const body = `${fence('lid = "a"')}\nAt sea, the rule may be replaced with:\n\n${fence('lid = "b"')}`;
    const text = `# Lids\n\n${body}\n## Collected ABNF\n\n${fence('lid = "a" / "b"')}`;
    expect(await faultsOf({ "d.md": text })).toContain("warning appendix-mismatch lid");
  });

  test("a heading in an untagged block, and a line break in HTML, are layout", async () => {
    expect(await faultsOf({ "d.md": fence("ABNF:\n\nlid = 1*%x30-39", "") })).toEqual([]);
    const page = '<html><pre class="abnf">a = b ; x<br>b = nope</pre></html>';
    expect(await faultsOf({ "d.html": page })).toEqual(["error undefined-rule nope"]);
  });

  test("a name that is filled in anew in the older notation", async () => {
    const blocks = ['seal = "a" | "b"', 'seal = "c" | "d"'].map((text) => fence(text, "abnf2616"));
    expect(await faultsOf({ "d.md": blocks.join("\nThen:\n\n") })).toContain(
      "warning conflicting-definition seal",
    );
  });
});

describe("hazards", () => {
  const hazards = { hazards: true };

  test("are off unless they are asked for, by the option or by a severity", async () => {
    const files = { "g.abnf": 'a = "x" / "xy" / ALPHA' };
    expect(await faultsOf(files)).toEqual([]);
    expect(await faultsOf(files, hazards)).toEqual([
      "warning first-match a",
      "warning ambiguous a",
    ]);
    const settings = { ".rfc-abnf.json": '{ "severity": { "ambiguous": "error" } }' };
    expect(await faultsOf({ ...files, ...settings })).toEqual(["error ambiguous a"]);
  });

  test.each([
    ['a = "<" ( "on" / 1*ALPHA ) ">"', "<on>"],
    ['a = *"x" *"x"', "x"],
    ['a = 1*( 1*"x" )', "xx"],
    ['a = 1*DIGIT "." 1*DIGIT', undefined],
  ])("%j is ambiguous in %j", async (grammar, witness) => {
    expect((await found("ambiguous", grammar, hazards))[0]?.witness).toBe(witness);
  });

  test("what a first-match parser rejects is reported where it starts", async () => {
    const grammar = 'a = "<" b ">"\nb = *"x" "x"\nc = "xy" / "x"';
    expect(await found("first-match", grammar, hazards)).toMatchObject([
      { rule: "b", witness: "x" },
    ]);
  });
});
