// Words, tags and imports that once let a fault pass.
import { expect, test } from "vitest";
import {
  diagnosticsOf,
  faultsOf,
  tildeFence,
  kramdown,
  project,
  sourcecode,
  withAppendix,
  xml,
} from "../support.ts";

const found = async (files, options) =>
  (await diagnosticsOf(files, options))
    .filter(({ severity }) => severity !== "note")
    .map(({ severity, code }) => `${severity} ${code}`);

const twice = (lead) => ({
  "d.md": kramdown(`${tildeFence("lid = DIGIT")}\n\n${lead}\n\n${tildeFence("lid = ALPHA")}`),
});

test.each([
  ["For example:", []],
  ["NEW:", []],
  ["It has the correct syntax:", ["warning conflicting-definition"]],
  ["It has this syntax:", ["error conflicting-definition"]],
])("a second definition after %j gives %j", async (lead, expected) => {
  expect(await found(twice(lead))).toEqual(expected);
});

test("a warning that rests on a sentence quotes it", async () => {
  const [{ message }] = await diagnosticsOf(twice("That rule should read:"));
  expect(message).toContain('the text says "That rule should read:"');
});

test("two recursive rules that differ in a repeat count get a witness", async () => {
  const rules = (most) => `box = "(" 1*${most}item ")"\nitem = box / 1*9ALPHA`;
  expect(await found({ "d.md": withAppendix(rules(90), rules(80)) })).toEqual([
    "error appendix-mismatch",
  ]);
});

test("the appendix does not agree beside a block with a mistyped tag", () => {
  const text = withAppendix("lid = DIGIT", "lid = DIGIT").replace(
    "## Collected",
    `${tildeFence("cap = SP", "abfn")}\n\n$&`,
  );
  const { stdout } = project({ "d.md": text }).run("check d.md");
  expect(stdout).toContain('did you mean "abnf"?');
  expect(stdout).not.toContain("appendix agrees");
});

test.each([
  ["2", ""],
  ["1", 'defines "rope" in section 2, not in 1'],
])("an import from section %s", (section, expected) => {
  const rfc = xml(
    `<t>No rules.</t></section><section><name>Ropes</name>${sourcecode("rope = 1*DIGIT")}`,
  );
  const { run } = project({
    "rfcs/rfc9901.xml": rfc.replace("<rfc", '<rfc number="9901"'),
    "g.abnf": `rope = <rope, see RFC 9901, Section ${section}>\n`,
  });
  const { stdout, status } = run("check --strict --library rfcs g.abnf");
  expect([status, stdout]).toEqual([expected ? 1 : 0, expect.stringContaining(expected)]);
});

test("an import may cite the section in which another RFC imports the rule", () => {
  const rfc = (number, body) => xml(body).replace("<rfc", `<rfc number="${number}"`);
  const { run } = project({
    "rfcs/rfc3986.xml": rfc(
      3986,
      `</section><section><name>Ports</name>${sourcecode("port = 1*DIGIT")}`,
    ),
    "rfcs/rfc7230.xml": rfc(7230, sourcecode("port = &lt;port, see RFC 3986, Section 2>")),
    "g.abnf": "port = <port, see RFC 7230, Section 1>\n",
  });
  expect(run("check --library rfcs g.abnf").stdout).not.toContain("import-mismatch");
});

test("a label before alternatives in parentheses is deliberate", async () => {
  const rest = ' / loose\nloose = "loose"';
  expect(await faultsOf(`knot = "tie=" "bow"${rest}`)).toHaveLength(1);
  expect(await faultsOf(`knot = "tie=" ( "bow" / "reef" )${rest}`)).toEqual([]);
});

test.each([
  ["AsciiDoc, with a tag after =", { "d.adoc": "[source=abnf]\n----\na = b c d e f\n----\n" }, 1],
  ["AsciiDoc, with a tag", { "d.adoc": "[source,abnf]\n----\na = b c d e f\n----\n" }, 1],
  [
    "AsciiDoc, with comments",
    {
      "d.adoc":
        "// rfc-abnf: external b\n[source,abnf]\n----\na = b\n----\n\n////\n[source,abnf]\n----\nc = (\n----\n////\n",
    },
    0,
  ],
  [
    "HTML with a tagged <code>",
    { "d.html": '<p>It is:</p><code class="abnf">a = ( DIGIT</code>' },
    1,
  ],
  [
    "Sphinx",
    { "conf.py": "highlight_language = 'abnf'\n", "d.rst": "It is::\n\n    hull = plank\n" },
    1,
  ],
  [
    "xml:base",
    {
      "d.xml": xml(
        `${sourcecode("a = b")}<section xml:base="parts/"><xi:include href="b.inc"/></section>`,
      ),
      "parts/b.inc": sourcecode("b = DIGIT"),
    },
    0,
  ],
])("%s", (_, files, status) => {
  const result = project(files).run("check --strict");
  expect([result.status, result.stdout]).toEqual([status, expect.stringMatching(/\d rules? in/)]);
});

test.each([
  ["; Example:", []],
  ["; Example:\n;   12 A", ["warning undefined-rule shelf"]],
  ["; proposal", ["error undefined-rule shelf"]],
])("only a whole opening comment is a label: %j", async (comment, faults) => {
  const text = xml(sourcecode(`${comment}\nproposal = shelf`));
  expect(await faultsOf({ "d.xml": text })).toEqual(faults);
});

test.each([
  ["d.md", "# T\n\nshelf\n: A number.\n\n```abnf\na = shelf\n```\n"],
  ["d.rst", "T\n=\n\nshelf\n   A number.\n\n.. code-block:: abnf\n\n   a = shelf\n"],
  ["d.html", "<dl><dt>shelf<dd>A number.</dl><pre class=abnf>a = shelf</pre>"],
])("a definition list in %s explains a name", async (path, text) => {
  expect(await faultsOf({ [path]: text })).toEqual([]);
});

test("AsciiDoc's includes are read, and its callouts and comment blocks are not", async () => {
  const listing = (text) => `[source,abnf]\n----\n${text}\n----\n`;
  const text = `${listing("a = b // <1>\ninclude::b.abnf[]")}\n[comment]\n--\n${listing("a = SP")}--\n`;
  expect(await faultsOf({ "d.adoc": text, "b.abnf": "b = shelf\n" })).toEqual([
    "error undefined-rule shelf",
  ]);
});

test.each([
  ["line = <rope, see RFC 9901>", 0],
  ["knot = <rope, see RFC 9901>", 1],
])("beside an import of rope, %s gives status %i", (rule, status) => {
  const { run } = project({
    "rfcs/rfc9901.abnf": "rope = 1*DIGIT\nknot = ALPHA\n",
    "g.abnf": `my-rope = <rope, see RFC 9901>\n${rule}\n`,
  });
  expect(run("check --strict --library rfcs g.abnf").status).toBe(status);
});

test("a label with the name of its value is deliberate", async () => {
  expect(await faultsOf('option = "ttl=" ttl / flag\nttl = 1*DIGIT\nflag = "safe"')).toEqual([]);
});

test("a name that several RFCs define gets a choice of them", async () => {
  const [{ message }] = await diagnosticsOf({ "d.xml": xml(sourcecode("link = URI")) });
  expect(message).toContain("RFC 3261 or RFC 3986");
});

test("a helper that only an equal copy uses is reachable", async () => {
  const copy = `<section><name>Collected ABNF</name>${sourcecode("top = num\nnum = DIGIT")}</section>`;
  const { run } = project({ "d.xml": xml(sourcecode("top = DIGIT"), copy) });
  expect(run("check --strict --start top d.xml").status).toBe(0);
});
