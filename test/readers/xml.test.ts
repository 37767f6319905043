import fc from "fast-check";
import { expect, test } from "vitest";
import { Includer } from "../../src/readers/includes.ts";
import { readXml } from "../../src/readers/xml/read.ts";
import { SourceFile } from "../../src/source/file.ts";
import { limits } from "../../src/source/limits.ts";
import { damaged } from "../arbitraries.ts";
import {
  collected,
  diagnosticsOf,
  faultsOf,
  grammarOf,
  hostOf,
  namesOf,
  sample,
  sourcecode,
  xml,
} from "../support.ts";

const inXml = (middle, doctype = "", others = {}) => ({
  "d.xml": doctype + xml(middle),
  ...others,
});

test("only blocks that are tagged as ABNF are taken", async () => {
  const block = (element, type, name) => `<${element} type="${type}">${name} = DIGIT</${element}>`;
  const middle = [
    block("sourcecode", "ABNF", "a"),
    block("artwork", "abnf7230", "b"),
    block("sourcecode", "rbnf", "c"),
    block("artwork", "abnf;old", "d"),
    `<!-- ${block("sourcecode", "abnf", "e")} -->`,
  ];
  expect(await namesOf(inXml(middle.join("")))).toEqual(["a", "b"]);
});

test("entities are decoded outside CDATA, markup is dropped, and an empty xref becomes a citation", async () => {
  const doctype = `<!DOCTYPE rfc SYSTEM "rfc2629.dtd" [ <!-- it's ] > odd --> <!ENTITY two-digits "2<b>DIGIT</b>"> ]>`;
  const text =
    'a = &two-digits; &quot;&#x3E;&num;&quot; <![CDATA["&lt;"]]> <x:ref>b</x:ref><!-- no -->\nb = &lt;b, see <xref target="URI" section="2"/>&gt;';
  expect(await collected(inXml(sourcecode(text), doctype))).toBe(
    'a = 2DIGIT ">#" "&lt;" b\nb = <b, see [URI], Section 2>\n',
  );
});

test("a finding after entities has its place in the file", async () => {
  expect(await diagnosticsOf(inXml(sourcecode('a = "&lt;" "&#62;" gone')))).toContainEqual(
    expect.objectContaining({ rule: "gone", line: 4, column: 20, endColumn: 24 }),
  );
});

test.each([
  ["<t>\n<em></t>", 4, /expected <\/em> before <\/t>/],
  ["<t>a & b</t>", 3, /bare "&"/],
  ["<t>&nbsp;</t>", 3, /not declared/],
  ["<t>a < b</t>", 3, /&lt;/],
  ["<t a=b></t>", 3, /a well-formed tag/],
  ["\n<!-- open", 4, /never closed/],
])("%j is malformed", async (middle, line, message) => {
  expect(await diagnosticsOf(inXml(middle + sourcecode("a = b")))).toMatchObject([
    { code: "malformed-document", line, message: expect.stringMatching(message) },
  ]);
});

test.each([
  ["src", '<sourcecode type="abnf" src="sub/a%20b.abnf"/>', ""],
  [
    "xi:include of text",
    '<artwork type="abnf"><xi:include parse="text" href="&dir;/a b.abnf"/></artwork>',
    '<!DOCTYPE rfc [<!ENTITY dir "sub">]>',
  ],
  ["xi:include of XML", '<xi:include href="sub/part.xml"/>', ""],
  ["an external entity", "&part;", '<!DOCTYPE rfc [<!ENTITY part SYSTEM "sub/part.xml">]>'],
  ["a processing instruction", '<?rfc include="sub/part"?>', ""],
])("a finding in a file included by %s points into it", async (_, middle, doctype) => {
  const part =
    '<?xml version="1.0"?>\n<sourcecode type="abnf"><xi:include parse="text" href="a b.abnf"/></sourcecode>';
  const found = await diagnosticsOf(
    inXml(middle, doctype, { "sub/a b.abnf": "\na = gone", "sub/part.xml": part }),
  );
  expect(found).toContainEqual(
    expect.objectContaining({ code: "undefined-rule", file: "sub/a b.abnf", line: 2, column: 5 }),
  );
});

test("a missing include is an error only where it may hold ABNF", async () => {
  const harmless =
    '<sourcecode type="json" src="gone.json"/><artwork src="gone.svg"/><xi:include href="https://example.invalid/reference.RFC.5234.xml"/>';
  expect(await faultsOf(inXml(harmless))).toEqual([]);
  expect(
    await faultsOf(inXml('<xi:include href="gone.xml"/><sourcecode type="abnf" src="gone"/>')),
  ).toEqual(["error include", "error include"]);
});

test.each([
  ["\\", 'a = "one\\\n    two"'],
  ["\\\\", 'a = "one\\\n    \\two"'],
])("folding with %s is undone", async (marks, text) => {
  expect(
    await collected(
      inXml(sourcecode(`== NOTE: '${marks}' line wrapping per RFC 8792 ==\n\n${text}`)),
    ),
  ).toBe('a = "onetwo"\n');
});

test("code markers and data URIs", async () => {
  const middle = `${sourcecode('&lt;CODE BEGINS> file "g.abnf"\na = b\n&lt;CODE ENDS>')}<sourcecode type="abnf" src="data:;base64,${btoa("b = DIGIT")}"/>`;
  expect(await collected(inXml(middle))).toBe("a = b\n\nb = DIGIT\n");
});

test("a label leads to its RFC", async () => {
  const back =
    '<references><reference anchor="HTTP"><front/><seriesInfo name="RFC" value="9110"/></reference><xi:include href="https://example.invalid/reference.RFC.3986.xml"/></references><displayreference target="RFC3986" to="URI"/>';
  const { document } = await grammarOf({ "d.xml": xml("", back) });
  expect(Object.fromEntries(document.references())).toEqual({
    HTTP: "rfc9110",
    RFC3986: "rfc3986",
    URI: "rfc3986",
  });
});

test("a very large run of simple elements is read", async () => {
  const attributes = Array.from("abcdefghij", (name) => ` ${name}=""`).join("");
  const within = (inner, name) => `<${name}>${inner}</${name}>`.repeat(20);
  const prose = ["em", "t", "li"].reduce(within, `<br${attributes}/>`.repeat(20));
  expect(await collected(inXml(prose + sourcecode("a = DIGIT")))).toBe("a = DIGIT\n");
});

test("leaving prose out of the tree changes nothing", () => {
  const nested = sample("parcel.xml").replace(
    "<t>For example:</t>",
    `<t>See <xref target="a"/>, <tt>b</tt> and <em><tt>c</tt> &amp; d</em>.</t><ul><li><figure anchor="f"><name>F</name>${sourcecode("x = DIGIT")}</figure></li></ul><table><name>N</name></table>${"<ul><li>".repeat(4)}${"<t>e</t>".repeat(10)}${"</li></ul>".repeat(4)}<dl><dd><t><em>f</em></t></dd></dl>`,
  );
  const summary = (text, wanted) => {
    const includer = new Includer(hostOf({}), "d.xml");
    const { sections, blocks, appendixPlace, directives } = readXml(
      new SourceFile("d.xml", text),
      includer,
      wanted,
    );
    return {
      sections: sections(),
      appendixPlace: appendixPlace(),
      directives: directives.length,
      faults: includer.findings.map(({ message, at }) => [message, at.start]),
      blocks: blocks.map((block) => ({
        ...block,
        content: block.content().text,
        addAnchor: block.addAnchor("a").start,
      })),
    };
  };
  fc.assert(
    fc.property(fc.oneof(fc.constant(nested), damaged(nested)), (text) => {
      expect(summary(text)).toEqual(summary(text, "all"));
    }),
  );
});

test.each([
  ["<t>a <em><tt>b</em></tt></t>", "expected </tt> before </em>"],
  ["<t>a <tt>b</t>", "expected </tt> before </t>"],
  ["<t>a <tt>&nope;</tt></t>", "nope"],
])("a fault in plain prose is found: %s", (prose, message) => {
  const includer = new Includer(hostOf({}), "d.xml");
  readXml(new SourceFile("d.xml", xml(prose)), includer);
  expect(includer.findings.map((finding) => finding.message).join()).toContain(message);
});

test("plain prose counts towards the limit on nesting", () => {
  const depth = limits.xmlDepth - 2;
  const file = new SourceFile("d.xml", xml(`${"<em>".repeat(depth)}a${"</em>".repeat(depth)}`));
  expect(() => readXml(file, new Includer(hostOf({}), "d.xml"))).toThrow("nest deeper");
});
