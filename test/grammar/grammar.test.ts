import { describe, expect, test } from "vitest";
import { expandLists, listStyles } from "../../src/abnf/lists.ts";
import { parse } from "../../src/abnf/parse.ts";
import { print } from "../../src/abnf/print.ts";
import {
  collected,
  diagnosticsOf,
  faultsOf,
  grammarOf,
  fence,
  kramdown,
  namesOf,
  sourcecode,
  withAppendix,
  xml,
} from "../support.ts";

const md = (...parts) => ({ "d.md": parts.join("\n") });
const codesOf = async (files, options) =>
  (await diagnosticsOf(files, options))
    .map(({ code }) => code)
    .filter((code) => code !== "unused-rule");

describe("folding", () => {
  test("a rule that is said again in other words is said once", async () => {
    const text = 'a = 1*DIGIT\nb = "x"\nb =/ "y"\nA = %x30-39 *DIGIT\nb =/ "Y"\nb = "y" / "x"';
    expect([await collected(text), await faultsOf(text)]).toEqual([
      'a = 1*DIGIT\nb = "x"\nb =/ "y"\n',
      [],
    ]);
  });

  test("a rule goes on in a block that starts with a slash", async () => {
    const files = md(fence('a = "x"'), "or", fence('  / "y"'));
    expect([await collected(files), await faultsOf(files)]).toEqual(['a = "x"\n  / "y"\n', []]);
  });

  test("one name under two block names is two rules, each resolved in its own grammar first", async () => {
    const files = {
      "d.xml": xml(
        sourcecode("a = b c\nb = BIT\nc = BIT", ' name="one"') +
          sourcecode("d = b c\nb = ALPHA", ' name="two"'),
      ),
    };
    expect(await faultsOf(files)).toEqual([]);
    expect(await collected(files, { name: "two", standalone: true })).toMatch(
      /^d = b c\nb = ALPHA\n[^]*\nc = BIT\n/,
    );
  });

  test("a conflict with what is introduced as an old form is a warning", async () => {
    expect(
      await faultsOf(md("The old rule was:", fence("a = BIT"), "It becomes:", fence("a = SP"))),
    ).toEqual(["warning conflicting-definition a"]);
  });
});

describe("the cross-check", () => {
  const cross = (body, copy) => faultsOf(md(withAppendix(body, copy)));

  test.each(listStyles.flatMap((style) => ["#b", "1#b", "2#4b"].map((list) => [list, style])))(
    "%s agrees with its %s expansion",
    async (list, style) => {
      const expanded = print(expandLists(parse(`a = ${list}`).definitions[0].expression, style));
      expect(
        await cross(`a = ${list}\nb = BIT\nOWS = *SP`, `a = ${expanded}\nb = BIT\nOWS = *SP`),
      ).toEqual([]);
    },
  );

  test("the expansions are the published ones", () => {
    const expand = (text, style) =>
      print(expandLists(parse(`a = ${text}`).definitions[0].expression, style));
    expect(expand("#e", "sender")).toBe('[ e *( OWS "," OWS e ) ]');
    expect(expand("2#4e", "sender")).toBe('e 1*3( OWS "," OWS e )');
    expect(expand("1#e", "recipient")).toBe('[ e ] *( OWS "," OWS [ e ] )');
    expect(expand("#e", "rfc7230")).toBe('[ ( "," / e ) *( OWS "," [ OWS e ] ) ]');
    expect(expand("1#e", "rfc7230")).toBe('*( "," OWS ) e *( OWS "," [ OWS e ] )');
  });

  test.each([
    ["a = #b", "a = 1#b", "error appendix-mismatch a"],
    ["a = 2#3b", "a = 2#4b", "error appendix-mismatch a"],
    ["a = b", "a = <to be defined>", "warning appendix-undecided a"],
    ["a = <host, see RFC 3986>", "a = <port, see RFC 3986>", "error appendix-mismatch a"],
    ["a = <one> b <two>", "a = <two> b <one>", "error appendix-mismatch a"],
    ['a = "x" [ <more> ]', 'a = "x"', "error appendix-mismatch a"],
    ["a = b", "a =/ b", "warning appendix-undecided a"],
  ])("%j does not agree with %j", async (body, copy, fault) => {
    expect(await cross(`${body}\nb = BIT`, `${copy}\nb = BIT`)).toEqual([fault]);
  });

  test("copies that rest on different imports differ only if they do whatever those mean", async () => {
    const imports = "\nh = <one>\np = <two>";
    expect(await cross(`a = h "x"${imports}`, `a = p "y"${imports}`)).toEqual([
      "error appendix-mismatch a",
    ]);
    expect(await cross(`a = h${imports}`, `a = p ":" p${imports}`)).toEqual([
      "warning appendix-undecided a",
    ]);
  });

  test("drift is reported where it starts", async () => {
    expect(await cross("van = 1*sack\nsack = BIT", "van = sack *sack\nsack = HEXDIG")).toEqual([
      "error appendix-mismatch sack",
    ]);
  });

  test("a witness through an unresolved rule says so", async () => {
    const found = await diagnosticsOf(
      md(withAppendix("a = b\nb = <a word>", 'a = b ["!"]\nb = <a word>')),
    );
    expect(found).toContainEqual(
      expect.objectContaining({ witness: "<b>!", detail: expect.stringContaining("unresolved") }),
    );
  });

  test("a broken rule causes no mismatch in those that use it", async () => {
    expect(await cross("a = 1*BIT", "a = 1*b\nb = ( BIT")).toEqual(["error syntax b"]);
  });

  test("two unresolved rules may be the same", async () => {
    expect(await cross("a = b\nb = <one>\nc = <two>", "a = c\nb = <one>\nc = <two>")).toEqual([
      "warning appendix-undecided a",
    ]);
  });

  test("a body that only extends a rule needs the copy to take that in", async () => {
    expect(await cross('a =/ "y"', 'a = "x" / "y"')).toEqual([]);
    expect(await cross('a =/ "z"', 'a = "x" / "y"')).toEqual(["error appendix-mismatch a"]);
  });

  test("where only the collected section has ABNF, it is the grammar", async () => {
    expect(await codesOf(md("# T\n## Collected ABNF", fence("a = BIT")))).toEqual([]);
  });

  test("an appendix that restates the body is inferred, and a directive marks any other", async () => {
    const rules = "a = BIT\nb = BIT\nc = BIT";
    const inferred = (copies) =>
      md("# T", fence(`${copies}\nd = BIT`), "## Appendix A. Rules", fence(copies));
    expect(await faultsOf(inferred(rules))).toEqual([]);
    expect(await faultsOf(inferred(`${rules} d`))).toEqual(["warning appendix-missing d"]);
    expect(
      await faultsOf(
        md(
          "# T",
          fence(rules),
          "<!-- rfc-abnf: collected -->\n## All",
          fence("a = BIT"),
          fence("b = BIT"),
        ),
      ),
    ).toEqual(["error appendix-missing c"]);
  });

  test("a titled section that collects another grammar may lack rules, but not differ", async () => {
    const rules = (names, value) => [...names].map((name) => `${name} = ${value}`).join("\n");
    expect(await cross(rules("abcd", "BIT"), rules("aefghij", "DIGIT"))).toEqual([
      "error appendix-mismatch a",
    ]);
  });

  test("--against makes a file the collected grammar", async () => {
    const found = await diagnosticsOf(
      { ...md(fence("a = BIT")), "g.abnf": "a = DIGIT" },
      { against: "g.abnf" },
    );
    expect(found).toContainEqual(
      expect.objectContaining({ code: "appendix-mismatch", file: "g.abnf", witness: "2" }),
    );
  });
});

describe("names from elsewhere", () => {
  test.each([
    ["Times follow [RFC3339].", "a = date-time", []],
    ["", "a = date-time ; see RFC 3339", []],
    ["This extends the grammar of RFC 4466.", "a = nz-number", []],
    ["", 'a =/ "x"', ["error undefined-rule a"]],
    ["<!-- rfc-abnf: external date-time -->", "a = date-time", []],
    [
      "This extends the grammar of RFC 3339.",
      "a = crtae b\nb = crate\ncrate = BIT",
      ["error undefined-rule crtae"],
    ],
    ["This extends the grammar of RFC 3339.", "a = ship-time", ["error undefined-rule ship-time"]],
    [
      "The ship-time rule is defined in RFC 3339.",
      "a = ship-time",
      ["error import-missing ship-time"],
    ],
    ["The ship-time rule is defined in RFC 99999.", "a = ship-time", []],
    ["These rules are from [RFC99999]:\n\n- A year.\n- `ship-time`.", "a = ship-time", []],
    ["This uses the ABNF of RFC 5234.", "a = element", ["error undefined-rule element"]],
    [
      "Rules not defined here come from RFC 3339.",
      "a = crates\ncrate = BIT",
      ["error undefined-rule crates"],
    ],
    ["See RFC 2396.", "a = abs_path", []],
    ["Obsoletes: 3339\n\nSee RFC 3339.", "a = time-secfrac", ["error undefined-rule time-secfrac"]],
    [
      "",
      'bcrate =/ ccrate\nccrates =/ "x"',
      [
        "error undefined-rule bcrate",
        "error undefined-rule ccrate",
        "error undefined-rule ccrates",
      ],
    ],
  ])("%j with %j", async (prose, rules, faults) => {
    expect(
      (await faultsOf(md(`${prose}\n`, fence(rules)))).filter(
        (one) => !one.includes("obsolete") || prose.includes("2396"),
      ),
    ).toEqual(faults);
  });

  test("an obsolete source leads to the RFC that is current, however many came between", async () => {
    const findings = await diagnosticsOf(md("See RFC 4627.\n", fence("a = begin-array")));
    expect(findings.find(({ code }) => code === "import-obsolete").message).toMatch(
      /RFC 4627, which is obsolete; see RFC 8259$/,
    );
  });

  test.each([
    ["Request for Comments: 4700", []],
    ["Request for Comments 4700          Example Depot", []],
    ["Request for Comments 4700 is not this one.", ["note import-obsolete begin-array"]],
  ])("an RFC is not told of a later one: %s", async (header, faults) => {
    const text = `${header}\n\n   This ABNF builds on RFC 4627.\n\n      a = 1*begin-array\n`;
    const obsolete = (await diagnosticsOf({ "d.txt": text })).filter(
      ({ code }) => code === "import-obsolete",
    );
    expect(obsolete.map(({ code, rule }) => `note ${code} ${rule}`)).toEqual(faults);
  });

  test("a block that is introduced as ABNF is taken in a document that has CDDL too", async () => {
    const text = `CDDL describes the body.\n\nThe field has this ABNF:\n\n${fence("Crate-Label = label-text", "")}`;
    expect((await grammarOf(md(text))).rules.map(({ name }) => name)).toEqual(["Crate-Label"]);
  });

  test("a well-known name comes with the fix that imports it", async () => {
    const [finding] = (await diagnosticsOf("a = path-abempty")).filter(
      ({ severity }) => severity === "error",
    );
    expect(finding.message).toContain("cite RFC 3986 if its rule of that name is meant");
    expect(finding.fixes[0].edits[0].text).toBe("\npath-abempty = <path-abempty, see [RFC3986]>");
  });

  test.each([
    ["a chapter", { "b.md": fence("lid = BIT") }, []],
    ["a grammar file", { "b.abnf": "lid = BIT" }, []],
    ["another revision", { "b.md": fence("a = BIT lid\nlid = BIT") }, ["error undefined-rule lid"]],
    [
      "a separate draft",
      { "b.md": kramdown("~~~ abnf\nlid = BIT\n~~~") },
      ["error undefined-rule lid"],
    ],
    [
      "an excluded file",
      { "b.abnf": "lid = BIT", ".rfc-abnf.json": '{ "exclude": ["b.*"] }' },
      ["error undefined-rule lid"],
    ],
    ["a distant file", { "x/y/b.abnf": "lid = BIT" }, []],
  ])("a name that %s defines", async (_, others, faults) => {
    expect(await faultsOf({ ...md(fence("a = lid")), ...others })).toEqual(faults);
  });

  test("a draft supplies its names to the file that it includes", async () => {
    const draft = kramdown("~~~ abnf\n{::include g.abnf}\nlid = BIT\n~~~");
    expect(await faultsOf({ "g.abnf": "a = lid\n", "d.md": draft })).toEqual([]);
  });

  const shelf = {
    "lib/rfc1001.abnf":
      "place = word host\nword = 1*ALPHA\nhost = <host, see RFC 1002>\nback = <a, see RFC 1002>",
    "lib/rfc1002.abnf": "host = word\nword = 1*DIGIT\na = <back, see RFC 1001>\nspare = BIT",
  };

  test("the library is followed from document to document, each keeping its own names", async () => {
    const files = {
      ...md(
        "See [WEB].\n\n[WEB]: https://example.org/rfc1001\n",
        fence('a = word place\nplace = <place, see [WEB]>\nword = "w"'),
      ),
      ...shelf,
    };
    expect(await codesOf(files, { library: "lib" })).toEqual([]);
    const text = await collected(files, { library: "lib", standalone: true });
    expect(text.split("\n").filter(Boolean).sort()).toEqual([
      "; from RFC 5234, Appendix B.1",
      "; from rfc1001.abnf",
      "; from rfc1001.abnf",
      "; from rfc1002.abnf",
      "; from rfc1002.abnf",
      "ALPHA = %x41-5A / %x61-7A",
      "DIGIT = %x30-39",
      "a = word place",
      "host = rfc1002-word",
      "place = rfc1001-word host",
      "rfc1001-word = 1*ALPHA",
      "rfc1002-word = 1*DIGIT",
      'word = "w"',
    ]);
  });

  test("a rule that the cited document lacks is an error only if the citation names it", async () => {
    const files = {
      ...md(
        fence(
          "a = <plaice, see RFC 1001>\nb = <as in RFC 1001>\nc = <c, see RFC 99999>\nd = <timestamp, as specified in RFC 1001>",
        ),
      ),
      ...shelf,
    };
    expect(await faultsOf(files, { library: "lib" })).toEqual(["error import-missing a"]);
  });

  test("imports come from the option, the settings or a directive", async () => {
    const other = { "other.md": fence('b = "x"') };
    expect(await faultsOf({ ...md(fence("a = b")), ...other }, { imports: ["other.md"] })).toEqual(
      [],
    );
    expect(
      await faultsOf({
        ...md(fence("a = b")),
        ...other,
        "rfc-abnf.json": '{ "imports": ["other.md"] }',
      }),
    ).toEqual([]);
    expect(
      await collected(
        { "g.abnf": '; rfc-abnf: import other.md\nb =/ "y"', ...other },
        { standalone: true },
      ),
    ).toMatch(/^; from other.md\nb = "x"\n+.*\nb =\/ "y"\n$/);
  });

  test("a core rule that is restated as prose is the core rule", async () => {
    expect(await codesOf("a = DIGIT\nDIGIT = <as in RFC 5234>")).toEqual([]);
  });
});

describe("directives and settings", () => {
  test("ignore, start and disable", async () => {
    const files = md(
      "<!-- rfc-abnf: start a -->\n<!-- rfc-abnf: disable empty-loop -->\n<!-- rfc-abnf: ignore -->",
      fence("a = ("),
      fence("a = *[BIT]\nb = BIT"),
    );
    expect(await faultsOf(files)).toEqual(["warning unused-rule b"]);
  });

  test("in a grammar file, a block is what follows the directive", async () => {
    const text =
      "a = 2BIT\n; rfc-abnf: ignore\nb = (\n\n; rfc-abnf: example a lines\n; 01\n; 02\nc = a\n";
    expect([await namesOf(text), await faultsOf(text)]).toEqual([
      ["a", "c"],
      ["error example-mismatch a"],
    ]);
  });

  test("a directive also works in a comment of an included grammar", async () => {
    expect(
      await faultsOf({
        "d.xml": xml('<sourcecode type="abnf" src="g.abnf"/>'),
        "g.abnf": "; rfc-abnf: external b\na = b",
      }),
    ).toEqual([]);
  });

  test("settings are found above the document, and set severities", async () => {
    const files = {
      "sub/g.abnf": "a = b *[BIT]",
      "rfc-abnf.json": '{ "severity": { "undefined-rule": "warning", "empty-loop": "off" } }',
    };
    expect(await faultsOf(files)).toEqual(["warning undefined-rule b"]);
  });

  test.each([
    ['{\n "start": "a" }', /rfc-abnf.json:2:2: "start" must be a list/],
    ['{ "files": [], }', /rfc-abnf.json:1:16: this is not valid JSON/],
    ['{ "format": { "width": 3 } }', /"width" must be a number/],
  ])("the settings %j are refused", async (json, message) => {
    await expect(faultsOf({ "g.abnf": "", "rfc-abnf.json": json })).rejects.toThrow(message);
  });
});
