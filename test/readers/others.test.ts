import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/source/encoding.ts";
import {
  collected,
  diagnosticsOf,
  faultsOf,
  grammarOf,
  kramdown,
  mmark,
  namesOf,
  project,
  sourcecode,
  xml,
} from "../support.ts";

describe("HTML, ReSpec and Bikeshed", () => {
  test("tags are dropped, references decoded, and places kept", async () => {
    const files = {
      "d.html":
        '<h2>One</h2>\n<pre class=abnf>\n<dfn export>a</dfn> = "&lt;" <del>SP</del> crtae\ncrate = BIT</pre>',
    };
    expect(await collected(files)).toBe('a = "<"  crtae\ncrate = BIT\n');
    expect(await diagnosticsOf(files)).toContainEqual(
      expect.objectContaining({ severity: "error", line: 3, column: 44 }),
    );
    expect((await grammarOf(files)).fragments[0].block.section.title).toBe("One");
  });

  test.each([
    ['<p>It is <code class="abnf">weight = 1*DIGIT</code>.</p>', ["weight"]],
    ['<p><code class="abnf">weight=1*DIGIT</code></p>', ["weight"]],
    ['<p>Send <code class="abnf">weight=5</code> for a full crate.</p>', []],
    ['<p>It is <code class="abnf">weight=1*DIGIT</code>.</p>', ["weight"]],
    ['<p>See <code class="abnf">weight</code>.</p>', []],
  ])("a tagged <code> is a rule only if it looks like one: %s", async (page, names) => {
    expect(await namesOf({ "d.html": page })).toEqual(names);
  });

  test("Bikeshed has fences, Markdown headings and includes", async () => {
    const files = {
      "d.bs":
        "<pre class=metadata>\nTitle: T\n</pre>\n\nOne {#one}\n===\n\nUse `<xmp>`.\n\n```abnf\na = <b, see [[RFC3986]]> c\n```\n\n<pre class=include-code>\npath: g.abnf\n</pre>",
      "g.abnf": "c = BIT\n",
    };
    expect(await namesOf(files)).toEqual(["a", "c"]);
    expect((await grammarOf(files)).document.sections().map(({ title }) => title)).toEqual(["One"]);
  });

  test("ReSpec's includes are read, and one that is gone is an error", async () => {
    const page =
      '<pre class="abnf" data-include="g.abnf"></pre><section data-include="p.md" data-include-format="markdown"></section>';
    expect(
      await namesOf({ "d.html": page, "g.abnf": "a = <x> b", "p.md": "```abnf\nb = BIT\n```" }),
    ).toEqual(["a", "b"]);
    expect(await faultsOf({ "d.html": page, "p.md": "" })).toEqual(["error include"]);
  });
});

test("reStructuredText has code blocks, literal blocks and includes", async () => {
  const text =
    "One\n===\n\n* Item:\n\n  .. code-block:: abnf\n     :caption: Rules\n\n     a = b\n\n     b = c\n\n.. rfc-abnf: ignore\n\n.. code:: abnf\n\n   no = (\n\n.. highlight:: abnf\n\nAlso::\n\n  c = d\n\n.. literalinclude:: g.abnf\n   :lines: 2-\n";
  const files = { "d.rst": text, "g.abnf": "no = SP\nd = BIT\n" };
  expect([await namesOf(files), await faultsOf(files)]).toEqual([["a", "b", "c", "d"], []]);
});

test.each([
  ["d.html", '<h1>T</h1><p>Words.<pre class="abnf">a = BIT | SP</pre>', "HTML"],
  ["d.rst", "T\n===\n\nWords.\n\n.. code:: abnf\n\n   a = BIT | SP\n", "reStructuredText"],
])("%s can be viewed, and is never edited", (name, text, title) => {
  const { run, read, write } = project({ [name]: text });
  expect(run(`view ${name}`).stdout).toMatch(/Words\.[^]*id="abnf-a"/);
  run(`check --fix ${name}`);
  expect(read(name)).toBe(text);
  write(name, text.replace("|", "/"));
  for (const command of ["appendix", "link", "format"]) {
    expect(run(`${command} --write ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`is ${title}, which`),
    });
  }
});

describe("widths", () => {
  const line = (width) => `a = "${"x".repeat(width - 6)}"`;
  const NOTICE = "NOTE: '\\' line wrapping per RFC 8792\n\n";

  test.each([
    [xml(sourcecode(line(69))), []],
    [xml(`<ul><li>${sourcecode(line(67))}</li></ul>`), ["warning line-too-long"]],
    [xml(sourcecode(`${NOTICE}${line(60)} \\\n  ${line(60).slice(4)}`)), []],
    [xml(sourcecode(`${NOTICE}${line(70)} \\\n  BIT`)), ["warning line-too-long"]],
  ])("in XML: %#", async (text, faults) => {
    expect(await faultsOf({ "d.xml": text })).toEqual(faults);
  });

  test("kramdown-rfc folds on request", async () => {
    expect(
      await faultsOf({ "d.md": kramdown(`~~~ abnf\n${line(90)}\n~~~\n{: post="fold"}`) }),
    ).toEqual([]);
  });
});

test.each([
  [
    "an xpointer that is not read",
    { "d.xml": xml('<xi:include href="p.xml" xpointer="xmlns(a=b)"/>'), "p.xml": "<t/>" },
  ],
  [
    "an entity from a DTD that is gone",
    { "d.xml": `<!DOCTYPE rfc SYSTEM "d.dtd">${xml("&rules;")}` },
  ],
  ["a fallback", { "d.xml": xml('<xi:include href="p.xml"><xi:fallback/></xi:include>') }],
  [
    "a pattern that mmark reads otherwise",
    { "d.md": mmark("<{{g.abnf}}[/a+/,]"), "g.abnf": "a = BIT\n" },
  ],
])("%s gets a warning", async (_, files) => {
  expect(await faultsOf(files)).toEqual(["warning include"]);
});

test("a stray byte leaves the rest of UTF-8 alone, and is written back as it was", () => {
  const bytes = Uint8Array.from([...Buffer.from("caf"), 0xe9, ...Buffer.from(" – 💀 µ")]);
  const { text, encoding } = decode(bytes, "d.md");
  expect(text).toMatch(/^caf. – 💀 µ$/);
  expect(encode(text, encoding, "d.md")).toEqual(bytes);
});

test("a prose value that HTML reads as a tag is kept, with a warning", async () => {
  const files = { "d.html": '<pre class="abnf"><dfn>wait</dfn> = "w" <time in seconds> SP</pre>' };
  expect(await collected(files)).toBe('wait = "w" <time in seconds> SP\n');
  expect(await faultsOf(files)).toEqual(["warning nonstandard-syntax"]);
});

test.each([
  '<p><a href="x">See<pre class="abnf">a = BIT</pre>',
  '<p>Send <a number><pre class="abnf">a = BIT</pre>',
  '<pre class="abnf"><a name="a"/>a = <b>BIT</pre>',
])("markup without an end tag is no prose value: %s", async (page) => {
  expect(await collected({ "d.html": page })).toBe("a = BIT\n");
});

test("an AsciiDoc attribute is not the language of a listing", async () => {
  const text = 'In ABNF:\n\n[source,subs="+quotes"]\n----\ncrate = 1*DIGIT\n----\n';
  expect(await namesOf({ "d.adoc": text })).toEqual(["crate"]);
});

test("an HTML class that ends in _abnf is a tag", async () => {
  expect(await namesOf({ "d.html": '<pre class="lang-ietf_abnf">a = b</pre>' })).toEqual(["a"]);
});

test.each([
  ["// rfc-abnf: ignore\n----\nCrate: 1.5\n----", ["error syntax a"]],
  ["[source,abfn]\n----\nb = 1*DIGIT\n----", ["warning unread-abnf", "error syntax a"]],
])(
  "in AsciiDoc, a listing with a directive or a language is a block: %j",
  async (listing, expected) => {
    const text = `${listing}\n\n[source,abnf]\n----\na = (\n----\n`;
    expect(await faultsOf({ "d.adoc": text })).toEqual(expected);
  },
);
