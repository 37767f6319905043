import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runChecks } from "../../src/actions/check.ts";
import { diagnosticsOf, draftOf, faultsOf, sourcecode, xml } from "../support.ts";

const HEADER = `---
docname: draft-looms-00
normative:
  RFC5234:
  RFC3339:
  RFC3986:
informative:
  I-D.example-dyes:
  YARN:
    title: A Table of Yarns
--- middle
`;
const block = (text) => `~~~ abnf\n${text}\n~~~`;
const draft = (...parts) => ({ "d.md": `${HEADER}\n# Looms\n\n${parts.join("\n\n")}\n` });

describe("everyday words do not bend the rules", () => {
  const sentences = [
    "A thread should be dry.",
    "Use wool instead.",
    "The selvedge is optional.",
    "It follows the previous row, and the old one is cut.",
    "Hosts such as example.com are common.",
    "Some yarns, for example silk, tear easily.",
    "A worn reed is replaced by a new one.",
    "The pick-count is printed on the label.",
    "Unlike the previous rule, this is restricted to one line.",
    "The syntax has the numbers that weavers know from {{YARN}}.",
    "A pick-count never changes after the date of {{RFC3339}}.",
    "Each loom has an address {{RFC3986}}.",
    "There are variants and differences, and some are obsolete.",
  ];
  const leads = [
    "It should be written as follows:",
    "The new field is:",
    "Old looms take:",
    "We use these, as originally defined in {{YARN}}:",
    "",
  ];
  const comments = ["the previous row", "as at example.com", "old looms should", "optional"];
  const titles = ["Optional Parts", "Updates", "Legacy Looms", "Alternate Rows", "Syntax"];
  const elsewhere = ["Dyes are discussed in {{I-D.example-dyes}}.", "See {{YARN}} for terms."];
  const some = (list) => fc.subarray(list, { maxLength: Math.min(3, list.length) });
  const setting = fc.record({
    title: fc.constantFrom(...titles),
    before: some(sentences),
    lead: fc.constantFrom(...leads),
    comment: fc.constantFrom(...comments),
    after: some(sentences),
    far: some(elsewhere),
  });
  const SOUND = "row = 1*DIGIT";
  const copies = (text) => `--- back\n\n# Collected ABNF\n\n${block(text)}`;

  test.each([
    ["a lost rule", "cloth = row pick-count", "undefined-rule pick-count"],
    ["many lost rules", "cloth = warp weft reed pick-count", "undefined-rule pick-count"],
    ["a misspelled core rule", "cloth = row DIGT", "undefined-rule DIGT"],
    ["a misspelled import", "cloth = row full-dtae", "undefined-rule full-dtae"],
    ["a conflict", "row = 2DIGIT", "conflicting-definition row"],
    ["a bar", 'cloth = "a" / "b" | row', "syntax cloth"],
    ["a drift", "hem = DIGIT", "appendix-mismatch hem", copies(`${SOUND}\nhem = ALPHA`)],
    ["a missing copy", "hem = DIGIT", "appendix-missing hem", copies(SOUND)],
  ])("%s stays an error", async (_, rules, fault, back = "") => {
    const holds = async ({ title, before, lead, comment, after, far }) => {
      const files = draft(
        block(SOUND),
        `# ${title}`,
        [...before, lead].join(" "),
        block(`; ${comment}\n${rules} ; ${comment}`),
        after.join(" "),
        "# Other Work",
        far.join(" "),
        back,
      );
      expect(await faultsOf(files)).toContain(`error ${fault}`);
    };
    await fc.assert(fc.asyncProperty(setting, holds), { numRuns: 40 });
  });
});

test.each([
  ["The pick-count rule is defined in {{I-D.example-dyes}}.", "Then:"],
  ["A pick-count (the density) is as specified in Section 2 of {{YARN}}.", "Then:"],
  ["The rule pick-count is imported from Weaving Core.", "Then:"],
  ["Rules that are not defined here come from {{YARN}}.", "Then:"],
  ["This document uses the rules defined in {{YARN}}.", "Then:"],
  ["This document uses ABNF {{RFC5234}}, as {{I-D.example-dyes}} does.", "Then:"],
  ["Looms weave.", "It is a field of {{!DYES=I-D.example-dyes}}:"],
])("a name passes with %j and %j", async (statement, lead) => {
  const files = draft(statement, "# Syntax", lead, block("cloth = 1*pick-count"));
  expect(await faultsOf(files)).toEqual([]);
});

test("a draft that one block defers to vouches for its prefix, but for no near miss", async () => {
  const first = ["It is a list of {{I-D.example-dyes}}:", block("Dye = dy-list\nshade = DIGIT")];
  const faults = (rule) => faultsOf(draft(...first, "Then:", block(rule)));
  expect(await faults("Tint = dy-word")).toEqual([]);
  expect(await faults("Tint = my-word")).toEqual(["error undefined-rule my-word"]);
  expect(await faultsOf(draft(first[0], block("Dye = shad\nshade = DIGIT")))).toEqual([
    "error undefined-rule shad",
  ]);
});

test("an entry in RFC XML is known for a draft by its series", async () => {
  const entry = (series) =>
    `<references><reference anchor="DYES"><seriesInfo ${series}/></reference></references>`;
  const body = `<t>It is a field of <xref target="DYES"/>:</t>${sourcecode("Dye = shade")}`;
  const faults = (series) => faultsOf({ "d.xml": xml(body, entry(series)) });
  expect(await faults('name="Internet-Draft" value="draft-example-dyes-01"')).toEqual([]);
  expect(await faults('name="ISO" value="105"')).toEqual(["error undefined-rule shade"]);
});

test.each([
  ["For example:", "2DIGIT", 0],
  ["The proposed rule, which was not adopted, was:", "2DIGIT", 1],
  ["At sea, the rule may be replaced with the following:", "2DIGIT", 1],
  ["That rule should read:", "3DIGIT", 1],
  ["NEW:", "3DIGIT", 0],
])("a second definition after %j is not an error", async (lead, counting, warnings) => {
  const files = draft(block("row = 2DIGIT"), lead, block("row = 3DIGIT"));
  expect(await faultsOf(files)).toEqual(Array(warnings).fill("warning conflicting-definition row"));
  const [{ definitions }] = (await draftOf(files)).grammar.rules;
  expect(definitions[0].tokens.map(({ text }) => text).join("")).toBe(`row=${counting}`);
});

test.each([
  ["undefined-rule", ["Then:", block("cloth = reed")]],
  ["conflicting-definition", [block("row = BIT"), "Then:", block("row = DIGIT")]],
])("the line that %s shows settles it", async (_, parts) => {
  const [{ remedy }] = await diagnosticsOf(draft(...parts));
  const line = /<!--.*-->/.exec(remedy)[0];
  expect(await faultsOf(draft(...parts.with(-2, line)))).toEqual([]);
});

describe("allow", () => {
  test("in an ABNF comment ends with its block, even if no empty line follows", async () => {
    const blocks = sourcecode("; rfc-abnf: allow undefined-rule\na = x") + sourcecode("b = y");
    expect(await faultsOf({ "d.xml": xml(blocks) })).toEqual(["error undefined-rule y"]);
  });
  test("holds for the next block, so a later use is still reported", async () => {
    const files = draft("<!-- rfc-abnf: allow undefined-rule -->", block("a = x"), block("b = x"));
    const errors = (await diagnosticsOf(files)).filter(({ severity }) => severity === "error");
    expect(errors.map(({ line }) => files["d.md"].split("\n")[line - 1])).toEqual(["b = x"]);
  });

  test("holds among rules up to the next empty line", async () => {
    const text = "; rfc-abnf: allow invalid-range\na = %x39-30\n\nb = %x39-30";
    expect(await faultsOf(text)).toEqual(["error invalid-range b"]);
    expect(await faultsOf(draft(block(text)))).toEqual(["error invalid-range b"]);
  });

  test("with a code that does not exist is reported", async () => {
    expect(await faultsOf("; rfc-abnf: allow sintax\na = BIT")).toEqual([
      "warning unknown-directive",
    ]);
  });
});

describe("with an earlier revision", () => {
  const compared = async (before, after) =>
    runChecks(await draftOf(draft(...after)), {}, await draftOf(draft(...before)))
      .filter(({ severity }) => severity !== "note")
      .map(({ severity, code, rule, old }) => `${old ? "old " : ""}${severity} ${code} ${rule}`);
  const WHOLE = block("loom = host\nhost = 1*ALPHA");

  test.each([
    ["", ["error undefined-rule host"]],
    ["It is named as in {{I-D.example-dyes}}:", ["error undefined-rule host"]],
    ["The host rule is defined in {{RFC3986}}.", []],
    ["The host rule is defined in {{I-D.example-dyes}}.", ["error undefined-rule host"]],
    ["<!-- rfc-abnf: external host -->", []],
  ])("a name that is lost after %j gives %j", async (words, faults) => {
    expect(await compared([WHOLE], [words, block("loom = host")])).toEqual(faults);
  });

  test("a finding is old wherever it has moved, and a second one like it is new", async () => {
    const once = block("a = %x39-30");
    expect(await compared([once], ["Words.", block("b = a\na = %x39-30 %x39-30")])).toEqual([
      "old error invalid-range a",
      "error invalid-range a",
    ]);
  });

  test("a drift that has grown is new", async () => {
    const drifted = (body) => [block(body), "# Collected ABNF", block("a = 1*DIGIT")];
    expect(await compared(drifted("a = *DIGIT"), drifted("a = 1*HEXDIG"))).toEqual([
      "error appendix-mismatch a",
    ]);
  });

  test("the prose is held to a rename, but not to a word that was never a rule", async () => {
    const after = [block("loom = site\nsite = 1*ALPHA"), "A `host` is no `guest`, and no host."];
    expect(await compared([WHOLE], after)).toEqual(["warning removed-rule host"]);
  });

  test("a rule that leaves the body must leave the appendix", async () => {
    const copies = ["# Collected ABNF", block("a = b\nb = BIT")];
    const before = [block("a = b\nb = BIT"), ...copies];
    expect(await compared(before, [block("b = BIT"), ...copies])).toEqual([
      "error appendix-only a",
    ]);
    expect(await compared(before, [block("a = b"), ...copies])).toEqual([
      "warning appendix-only b",
    ]);
  });
});

test.each([
  ["3rd-bin = 1*DIGIT", ["error syntax"]],
  ['"Bin:" 1*DIGIT', ["warning no-rules"]],
  ["GET /bins?size=3", ["warning no-rules"]],
])("a tagged block with only %j gives %j", async (line, expected) => {
  expect(await faultsOf({ "d.xml": xml(sourcecode(line)) })).toEqual(expected);
});

test("an untagged block whose only line is skipped is not said to be tagged", async () => {
  const text = `The BNF is:

   crate ::= label "/" shelf | label
   label ::= "box" | "bin"

      shelf ::= top(place) | low(place)

   place ::= label | next(label)
`;
  const codes = (await diagnosticsOf({ "d.txt": text })).map(({ code }) => code);
  expect(codes).toContain("skipped-line");
  expect(codes).not.toContain("no-rules");
});

test("a copy must agree with the rule of the grammar that its block is named after", async () => {
  const named = (name, text) => sourcecode(text, ` name="${name}"`);
  const copies =
    named("collected-in.abnf", "id = DIGIT") + named("collected-out.abnf", "id = DIGIT");
  const text = xml(
    named("in.abnf", "id = DIGIT") + named("out.abnf", "id = HEXDIG"),
    `<section><name>Collected ABNF</name>${copies}</section>`,
  );
  expect(await faultsOf({ "d.xml": text })).toEqual(["error appendix-mismatch id"]);
});

test("a change log that quotes old rules is not the collected grammar", async () => {
  const rules = (last) => sourcecode(`a = b c\nb = BIT\nc = ${last}`);
  const text = xml(rules("SP"), `<section><name>Change Log</name>${rules("WSP")}</section>`);
  expect(await faultsOf({ "d.xml": text })).toEqual([]);
});

test.each([
  ["hots = <defined in RFC 3986>", ["warning import-missing hots"]],
  ["host = <defined in RFC 3986>", []],
  ["on = <defined in Section 3 of RFC 3986>", []],
  ["shuttle = <defined in RFC 3986>", []],
])("a prose value that only gives a source is checked: %s", async (rule, expected) => {
  expect(await faultsOf(draft(block(rule)))).toEqual(expected);
});

test("a citation before the block does not hide a typo that an RFC happens to define", async () => {
  const files = draft("See {{RFC3986}}.", block('path-of-loom = "/" segment\nsegent = 1*ALPHA'));
  expect(await faultsOf(files)).toEqual(["warning import-mismatch path-of-loom"]);
});

test('a used rule that has lost its "=" is an error, even alone in its block', async () => {
  expect(await faultsOf(draft(block("loom = 1*warp"), block('warp 1*DIGIT / "x"')))).toEqual([
    "error undefined-rule warp",
    "warning no-rules",
  ]);
});

test.each([
  ["loom = 1*DIGIT wrap\n    warp = 1*ALPHA", "warning undefined-rule wrap"],
  ['loom = 1*DIGIT\n    cloth = "linen 1*SP loom', "warning syntax cloth"],
])("a typo in an untagged block gets a warning: %j", async (rules, expected) => {
  const files = draft("This is in ABNF {{RFC5234}}; see {{I-D.example-dyes}}.", `    ${rules}`);
  expect(await faultsOf(files)).toEqual([expected]);
});

test("a fence that is not closed does not hide the ABNF block after it", async () => {
  const blocks = (opener) => [block("loom = BIT"), opener, block("warp = (")];
  expect(await faultsOf(draft(...blocks("~~~ http\nGET /")))).toEqual(["warning unread-abnf"]);
  expect(await faultsOf(draft(...blocks("~~~~ markdown"), "~~~~"))).toEqual([]);
  expect(await faultsOf(draft(block("loom = BIT"), "~~~ text\n~~~ abnf\n~~~"))).toEqual([]);
});

test.each([
  ["loom-id = Weaver loom-id", "warning"],
  ['loom-id = loom-id "." weaver', "error"],
])("in an untagged grammar, %j is unmatchable: %s", async (line, severity) => {
  const rules = `    cloth = 1*DIGIT loom-id\n    weaver = 1*ALPHA\n    ${line}`;
  const faults = await faultsOf(draft("This is in ABNF {{RFC5234}}.", rules));
  expect(faults).toEqual([`${severity} unmatchable-rule loom-id`]);
});

describe("in the file to check against", () => {
  const diagnosticsWith = (text) =>
    diagnosticsOf(
      { ...draft(block("loom = 1*BIT")), "all.abnf": `loom = 1*BIT\n${text}\n` },
      { against: "all.abnf" },
    );

  test("a changed core rule that the document uses gets a warning", async () => {
    expect(await diagnosticsWith('BIT = "0"')).toContainEqual(
      expect.objectContaining({ code: "core-redefined", severity: "warning" }),
    );
  });

  test("a remedy is in the syntax of that file", async () => {
    const { remedy } = (await diagnosticsWith("loom = SP")).find((one) => one.remedy);
    expect(remedy).toMatch(/; rfc-abnf: ignore$/);
  });

  test("a rule that only this file has is not reported as missing from a list", async () => {
    const list =
      'yarn = yarn-a / yarn-b / yarn-d\nyarn-a = "a"\nyarn-b = "b"\nyarn-c = "c"\nyarn-d = "d"';
    const codes = (await diagnosticsWith(list)).map(({ code }) => code);
    expect(codes).not.toContain("unlisted-rule");
  });
});
