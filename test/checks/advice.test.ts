import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "../../src/abnf/parse.ts";
import { runChecks } from "../../src/actions/check.ts";
import { match } from "../../src/language/match.ts";
import { applyEdits } from "../../src/source/edit.ts";
import { diagnosticsOf, draftOf, faultsOf, fence, grammarOf, project } from "../support.ts";

const isSound = (text) => {
  const { definitions, strays } = parse(text);
  return strays.length === 0 && definitions.every(({ broken }) => !broken);
};

/** The text after every fix that is offered has been taken, one at a time. */
async function corrected(text) {
  const findings = runChecks(await draftOf(text)).filter(({ code }) => code !== "undefined-rule");
  const fix = findings.flatMap(({ fixes = [] }) => fixes)[0];
  return fix ? corrected(applyEdits(fix.edits)[0].after.text) : text;
}

describe("a habit from elsewhere", () => {
  test.each([
    ["[a-z]+", "1*%x61-7A"],
    ["DIGIT{2,5}", "2*5DIGIT"],
    ["ALPHA{3}", "3ALPHA"],
    [String.raw`\d+\.\d{1,3}`, '1*DIGIT "." 1*3DIGIT'],
    ["^[A-Z_][0-9-]*$", '( %x41-5A / "_" ) *( %x30-39 / "-" )'],
    [String.raw`[^"\\]*`, "*( %x00-21 / %x23-5B / %x5D-10FFFF )"],
    [String.raw`([a-z]|\d)?`, "[( %x61-7A / DIGIT )]"],
    ["0x21-0x7E", "%x21-7E"],
    ["U+00A0", "%x00A0"],
    [String.raw`"OK\r\n"`, '"OK" CRLF'],
    [String.raw`"\t"`, "HTAB"],
  ])("%s is told to write %s, and that is the fix", async (habit, abnf) => {
    const [{ message }, ...others] = await diagnosticsOf(`a = ${habit}`);
    expect([message.replace(/.* write /, ""), others]).toEqual([abnf, []]);
    expect(await corrected(`a = ${habit}`)).toBe(`a = ${abnf}`);
  });

  test("the fix for a repeated string keeps all of it repeated", async () => {
    expect(await corrected(String.raw`a = 1*"a\r\n"`)).toBe('a = 1*( "a" CRLF )');
  });

  test("a class that has no simple ABNF gets no fix", async () => {
    expect(await corrected(String.raw`a = [\S]`)).toBe(String.raw`a = [\S]`);
  });

  test.each([
    "a = BIT // the flag",
    "a = BIT # the flag",
    "// the flag\na = BIT",
    "a = BIT /* x */",
  ])("%j has a comment", async (text) => {
    expect(await diagnosticsOf(text)).toMatchObject([
      { message: expect.stringContaining('a comment starts with ";"') },
    ]);
  });

  test.each([
    ["HEX", "HEXDIG"],
    ["SPACE", "SP"],
    ["TAB", "HTAB"],
  ])("%s is %s", async (word, rule) => {
    expect((await diagnosticsOf(`a = 2${word}`))[0].message).toContain(`did you mean "${rule}"?`);
  });

  test.each(["[ab-cd]", "[b]", '["-"]', "[*b]", "[b / b-b]", String.raw`"\\" / "\n"`])(
    "%s is none",
    async (text) => {
      expect(await faultsOf(`a = ${text}\nb = BIT\nab-cd = SP\nb-b = LF`)).toEqual([]);
    },
  );

  const atoms = [
    "[a-z]",
    "[0-9A-F]",
    "[^a]",
    "[+-]",
    String.raw`\d`,
    String.raw`\w`,
    String.raw`[\d.]`,
  ];
  const marks = ["", "", "+", "*", "?", "{2}", "{1,3}", "{2,}"];
  const quantified = (parts) =>
    fc.tuple(fc.constantFrom(...parts), fc.constantFrom(...marks)).map((pair) => pair.join(""));

  test("the ABNF for a regular expression matches what that does", async () => {
    const rest = quantified([...atoms, "a", "-", String.raw`\.`, String.raw`(a|\d)`]);
    const pattern = fc.tuple(quantified(atoms), fc.array(rest, { maxLength: 3 }));
    const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aA0+-._"), maxLength: 4 }), {
      minLength: 20,
    });
    const holds = async ([first, others], samples) => {
      const source = first + others.join("");
      const { rules } = await grammarOf(await corrected(`a = ${source}`));
      for (const text of samples) {
        expect([text, match(rules[0], text).matched]).toEqual([
          text,
          new RegExp(`^${source}$`).test(text),
        ]);
      }
    };
    await fc.assert(fc.asyncProperty(pattern, texts, holds));
  });

  test("every fix that is printed or offered parses", async () => {
    const others = [
      "DIGIT",
      '"x"',
      "'+'",
      "“y”",
      '"0"-"9"',
      "%x41-%x5A",
      "%x39-30",
      "0x20",
      "(b | SP)",
      "[b]",
    ];
    const element = fc.oneof(
      quantified([...atoms, ...others]),
      fc.constantFrom("1* b", "3*2b", '"a"b', String.raw`"\r\n"`),
    );
    const rule = fc
      .tuple(
        fc.constantFrom("=", ":=", "::="),
        fc.array(element, { minLength: 1, maxLength: 3 }),
        fc.constantFrom(" ", " / ", " | "),
      )
      .map(([operator, elements, joint]) => `a ${operator} ${elements.join(joint)}\nb = BIT`);
    const holds = async (text) => {
      for (const { message } of await diagnosticsOf(text)) {
        const [, advice] = / write ((?!"\/"$).*)$/.exec(message) ?? [];
        // A repeat is advised without its element.
        if (advice) {
          expect([message, isSound(`a = ${advice.replace(/^\d*\*\d*$/, "$&b")}`)]).toEqual([
            message,
            true,
          ]);
        }
      }
      expect([text, isSound(await corrected(text))]).toEqual([text, true]);
    };
    await fc.assert(fc.asyncProperty(rule, holds));
  });
});

describe("--fix", () => {
  function fixed(text) {
    const { run, read } = project({ "g.abnf": text });
    run("check --fix g.abnf");
    return read("g.abnf");
  }

  test.each([
    ["a_b = 1*c_d abs_path\nc_d = C_D / BIT", "a-b = 1*c-d abs_path\nc-d = C-D / BIT"],
    ['a = "#"1*DIGIT 0x20 1* SP', 'a = "#" 1*DIGIT %x20 1*SP'],
    ["a = 0x0D0A", "a = 0x0D0A"],
    ["a = BIT // the last flag", "a = BIT ; the last flag"],
  ])("fixes %j", (text, expected) => {
    expect(fixed(text)).toBe(expected);
  });

  test.each([
    "a_b = BIT\na-b = SP",
    "; rfc-abnf: start a_b\na_b = BIT",
    "a = [a-z]",
    "a = SP // LF",
  ])("leaves %j to its author", (text) => expect(fixed(text)).toBe(text));
});

test.each([
  ["c = %x21 / %x23-27 /\n    %x2A-3A\n    %x3C-7E", ["warning missing-slash c"]],
  ["c = %x00-7F / %x80 / %xC2-DF %xE0-EF", []],
  ["c = %x00-7F / %x80 / %xC2-DF\n    %x80-BF", []],
  ['c = DIGIT / "a" / "b" ; lowercase hex', ["warning case-insensitive c"]],
  ['c = "a" / "b" ; upper or lower case', []],
  [
    'c = %x00-3A / %x3D / %x3F-FF ; any character except "<" and ">"',
    ["warning comment-mismatch c"],
  ],
  ['c = %x00-3B / %x3D / %x3F-FF ; any character except "<" and ">"', []],
  ['c = %x00-3A / %x3D / %x3F-FF ; any character except "<", ">" and specials', []],
  ["f = f-a / f-b / f-d\nf-a = SP\nf-b = LF\nf-c = CR\nf-d = BIT", ["warning unlisted-rule f-c"]],
  ["f = f-a / f-b / f-c\nf-a = SP\nf-b = LF\nf-c = CR\nf-d = BIT", []],
  ["char = %x20-7E", []],
  ["char = %x20-7E\nany = CHAR", ["warning core-redefined char"]],
  ["c = *( *SP )", []],
  ["c = 1*( *SP )", ["warning empty-loop c"]],
])("%j draws %j", async (text, faults) => {
  expect(await faultsOf(text)).toEqual(faults);
});

test("an unused rule that the text speaks of draws no note", async () => {
  const files = { "d.md": `A lid is optional.\n\n${fence("a = b\nb = BIT\nlid = SP\npeg = LF")}` };
  expect(await diagnosticsOf(files)).toMatchObject([{ code: "unused-rule", rule: "peg" }]);
});

test("a habit is told once in the text, and at each place in JSON and with --verbose", () => {
  const { run } = project({ "g.abnf": "a_1 = a_2 a_3\na_2 = BIT\na_3 = SP" });
  const told = (flags) => run(`check g.abnf${flags}`).stdout.match(/nonstandard-syntax/g).length;
  expect(["", " --verbose", " --format json"].map(told)).toEqual([1, 3, 3]);
  expect(run("check g.abnf").stdout).toMatch(/and 2 more like it[^]*3 warnings/);
});

describe("an example is bound by what its rule can begin with", () => {
  const tried = (rules, ...lines) =>
    faultsOf({ "d.md": `${fence(rules)}\n${fence(lines.join("\n"), "")}` });

  test.each([
    ['X-Heat = "X-Heat:" SP 1*DIGIT', "X-Heat: 12", "X-Heat: hot"],
    ['Ref = ( "Ref-To" / "r" ) *SP ":" SP DIGIT', "Ref-To: 1", "Ref-To: x"],
    ['zone = "2way:" 1*DIGIT', "a=2way:12", "a=2way:x"],
    ['uri = "locker://" 1*ALPHA "#door:" DIGIT', "locker://a#door:1", "locker://a#1"],
    ['tag = %s"#KEY" sep 1*DIGIT\nsep = ":"', "#KEY:1\n#KEY:2", "#KEY:1\n#KEY:2\n#key:3"],
  ])("%j", async (rules, good, bad) => {
    expect(await tried(rules, good)).toEqual([]);
    expect(await tried(rules, bad)).toEqual([`warning example-mismatch ${rules.split(" ")[0]}`]);
  });

  test("a rule for any field does not hide the rule for this one", async () => {
    const rules =
      'field = heat / other\nheat = "Heat:" SP DIGIT\nother = 1*ALPHA ":" *( SP / VCHAR )';
    expect(await tried(rules, "Heat: x")).toEqual(["warning example-mismatch heat"]);
  });

  test("an address in a common scheme, or a longer word, may be of anything", async () => {
    expect(await tried('uri = "https://" 1*ALPHA "/door"', "https://a/other")).toEqual([]);
    expect(await tried('heat = "Heat-Max:" SP DIGIT', "Heat: x", "Heat-Maximum: x")).toEqual([]);
  });

  test("the summary says how many wait for an import", () => {
    const text = `See RFC 3986.\n\n${fence('Site = "Site:" SP host')}\n${fence("Site: a\nSite: b", "")}`;
    expect(project({ "d.md": text }).run("check d.md").stdout).toMatch(
      /2 examples not checked.*rfc-abnf fetch/,
    );
  });
});

test.each([
  ["a line of words", 'a = 1*DIGIT "x"\n\nis the same as\n\nb = 2DIGIT', []],
  ["a rule without its sign", 'a = 1*DIGIT "x"\n\nb 2DIGIT "y"', ["warning syntax"]],
  ["another notation", [..."abcdef"].map((name) => `${name} := 1*DIGIT "x"`).join("\n"), []],
])("in an untagged block, %s draws what an editor wants", async (_, text, faults) => {
  const files = { "d.md": `This is the ABNF:\n\n\`\`\`\n${text}\n\`\`\`\n` };
  expect(await faultsOf(files)).toEqual(faults);
  expect((await diagnosticsOf(files)).map(({ code }) => code)).toContain("syntax");
});

test("--fix does not rename a rule that the prose names in a code span", async () => {
  const [{ fixes }] = await diagnosticsOf({ "d.md": "See `a_b`.\n\n```abnf\na_b = BIT\n```\n" });
  expect(fixes).toMatchObject([{ title: 'Rename to "a-b"', safe: false }]);
});
