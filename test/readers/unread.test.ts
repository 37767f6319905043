// What is read as its own tool reads it, and what is named because it is not read.
import { describe, expect, test } from "vitest";
import { Published } from "../../src/grammar/published.ts";
import {
  diagnosticsOf,
  faultsOf,
  fence,
  kramdown,
  namesOf,
  project,
  sourcecode,
} from "../support.ts";
import { sphinxProject } from "./sphinx-project.ts";

const RULES = 'ticket = day "/" 1*ALPHA\nday = 8DIGIT\n';

describe("the net", () => {
  const named = (files) =>
    JSON.parse(project(files).run("check --format json").stdout).files.flatMap(({ diagnostics }) =>
      diagnostics.map(({ code, severity, file, line }) => `${severity} ${code} ${file}:${line}`),
    );

  test.each([
    ["spec.tex", `\\begin{verbatim}\n${RULES}\\end{verbatim}\n`, 2],
    ["SPEC", `Tickets:\n\n${RULES}`, 3],
    ["notes.txt", `Tickets:\n\n${RULES}`, 3],
    ["xep.xml", `<xep><code><![CDATA[\n${RULES}]]></code></xep>`, 2],
    ["groups.tex", "ABNF:\nnode-id = 1*( letter / figure )\n", 2],
    ["loose.md", `# T\n\n${RULES}`, 3],
    ["inline.md", "The ABNF is:\n\n- `day = 8DIGIT`\n", 3],
    ["other.md", fence(RULES, "ini"), 2],
    ["page.html", "<p>day = 8DIGIT &quot;-&quot;</p>\n<p>ticket = 1*day</p>\n", 1],
  ])("names %s once", (path, text, line) => {
    expect(named({ [path]: text })).toEqual([`warning unread-abnf ${path}:${line}`]);
  });

  test("is quiet on source code, logs, build output, comments and what is ignored", () => {
    const files = {
      "parse.py": `"""\n${RULES}"""\n`,
      run: `#!/bin/sh\n${RULES}`,
      data: `%YAML 1.2\n---\nrules: |\n${RULES}`,
      Makefile: "CC = gcc\nSOURCES = $(wildcard *.c)\nFLAGS = -O2 / 1\n",
      "build.log": RULES,
      "sums.txt": "Sums:\n\narea = 2*side\nhalf = area / 2\n",
      "built.html": `<meta name="generator" content="x"><p>ABNF</p>\n${RULES}`,
      "hidden.md": `# T\n\n<!--\n${RULES}-->\n\n<!-- rfc-abnf: ignore -->\n\n${fence(RULES, "ini")}`,
      "data.md": fence(RULES, "cddl"),
    };
    expect(named(files)).toEqual([]);
  });

  test("leaves a file that a document includes to that document", () => {
    const draft = kramdown("~~~ abnf\n{::include rules.inc}\n~~~");
    expect(named({ "d.md": draft, "rules.inc": RULES })).toEqual([]);
  });

  test("has no need of an AsciiDoc listing that is tagged", () => {
    const text = "= Tickets\n\n[source,abnf]\n----\nticket = 1*DIGIT (\n----\n";
    expect(named({ "d.adoc": text })).toEqual(["error syntax d.adoc:5"]);
    const including = "[source,abnf]\n----\ninclude::g.bnf[]\n----\n";
    expect(named({ "d.adoc": including })).toEqual(["warning include d.adoc:3"]);
  });
});

describe("a part that is not known is named, and no error rests on it", () => {
  test("a macro in a block", async () => {
    expect(await faultsOf({ "d.md": fence('a = b\n{% include "b.abnf" %}') })).toEqual([
      "warning undefined-rule b",
      "warning include",
    ]);
  });

  const only = (tag, rule) => `.. only:: ${tag}\n\n   .. code:: abnf\n\n      ${rule}\n\n`;
  test.each([
    { "d.rst": only("html", "a = BIT") + only("latex", "a = SP") },
    {
      "d.bs": '<pre class=abnf>a = BIT</pre><div include-if="x"><pre class=abnf>a = SP</pre></div>',
    },
  ])("a condition", async (files) => {
    expect(await faultsOf(files)).toEqual(["warning conflicting-definition a"]);
  });

  test("a choice of lines that only Python can make", async () => {
    const text = ".. literalinclude:: g.py\n   :language: abnf\n   :pyobject: G\n";
    expect(await faultsOf({ "d.rst": text, "g.py": "import sys" })).toEqual(["warning include"]);
  });
});

describe("the readers", () => {
  test("Sphinx", async () => {
    const names = "plain listed nested between first third last cloth warp";
    expect([await namesOf(sphinxProject), await faultsOf(sphinxProject)]).toEqual([
      names.split(" "),
      [],
    ]);
  });

  const respec = (body, script = "") => `<script src="respec-w3c.js"></script>${script}${body}`;
  const MARKDOWN = `  ## Syntax\n\n  \`\`\`abnf\n  a = BIT\n  b = SP\n  \`\`\`\n`;
  test.each([
    [
      "ReSpec's nested include, which replaces a placeholder",
      {
        "d.html": respec('<section data-include="p/s.html"></section>'),
        "p/s.html":
          '<pre class="abnf" data-include="p/g.abnf" data-include-format="text">Wait.</pre>',
        "p/g.abnf": "a = <any> b\nb = SP",
      },
    ],
    [
      "ReSpec's include as HTML",
      {
        "d.html": respec('<pre class="abnf" data-include="g.txt"></pre>'),
        "g.txt": "a = &lt;any> <b>b</b>\nb = SP",
      },
    ],
    [
      "ReSpec's settings in a script",
      {
        "d.html": respec(MARKDOWN, '<script src="config.js"></script>'),
        "config.js": 'c = { format: "markdown" }',
      },
    ],
    [
      "Bikeshed's lines and macros",
      {
        "d.bs":
          "<pre class=metadata>\nText Macro: GAP SP\n</pre>\n<pre class=include-code>\npath: g.txt\nhighlight: abnf\nshow: 2, 4-*\n</pre>",
        "g.txt": "Notes.\na = [GAP]\nMore.\nb = SP\n",
      },
    ],
    [
      "Bikeshed under the name of an HTML file",
      {
        "d.src.html":
          "<pre class=metadata>\n</pre>\nAn `<iframe>`.\n\n```abnf\na = b\nb = SP\n```\n",
      },
    ],
    [
      "code with line breaks",
      { "d.html": "<p>ABNF:<code>\n a = 1*b<br>\n &nbsp;&nbsp;/ SP<br>\n b = SP<br>\n</code>" },
    ],
    ["a railroad diagram", { "d.md": kramdown("~~~ railroad\na = b\nb = SP\n~~~") }],
    [
      "a raw figure with a name",
      {
        "d.md": kramdown(
          '<figure><name>N</name><sourcecode type="abnf">\na = b\nb = SP\n</sourcecode></figure>',
        ),
      },
    ],
    [
      "a text draft saved as Markdown",
      {
        "d.md":
          "Looms         A. Weaver\nInternet-Draft      June\n\n   a = 1*b\n   b = SP\n\n               ABNF for Looms\n",
      },
    ],
  ])("%s", async (_, files) => {
    expect([await namesOf(files), await faultsOf(files)]).toEqual([["a", "b"], []]);
  });

  test("an indented heading in ReSpec's Markdown marks the appendix", async () => {
    const copy = MARKDOWN.replace("Syntax", "Collected ABNF").replace("  b = SP\n", "");
    const files = {
      "d.html": respec(`<section data-format="markdown">\n${MARKDOWN}${copy}</section>`),
    };
    expect(await faultsOf(files)).toEqual(["error appendix-missing b"]);
  });

  test("an untagged grammar in backticks is not a block for kramdown-rfc", async () => {
    const files = { "d.md": kramdown(fence("a = 1*DIGIT", "")) };
    expect(await faultsOf(files)).toEqual(["warning nonstandard-syntax"]);
  });

  test("a table in columns is not the header of a draft", async () => {
    const rows = "one   two   three   four\n".repeat(40);
    expect(await namesOf({ "d.md": `${rows}\n${fence("a = BIT")}` })).toEqual(["a"]);
  });

  test("a section may start with many comments and no name", async () => {
    const body = `<section title="T">${"<!-- a --><?rfc x?>\n".repeat(60)}${sourcecode("a = BIT")}</section>`;
    expect(await namesOf({ "d.xml": `<rfc>${body}</rfc>` })).toEqual(["a"]);
  });

  test("one broken rule with no file name is read as that", async () => {
    expect(await faultsOf({ pasted: "crate = ( lid" })).toEqual(["error syntax crate"]);
  });
});

test.each([
  { "d.md": `## In EBNF\n\n${fence('a = (b | "_")+\nb = "p" | "q"', "")}` },
  {
    "d.md": `## Backus-Naur Form\n\n${fence('<a b> ::= <c> "-"\n<c> ::= <d>\n<d> ::= "0" | "1"\n<e> ::= <d>', "")}`,
  },
  {
    "d.txt":
      "   It is in RBNF.\n\n      <a> ::= <B> <c>\n\n      <c> ::= <d> [<c>]\n\n      <d> ::= <E>\n",
  },
  {
    "d.md": kramdown("~~~\n{::include made.txt}\n~~~\n\n{::include made.svg}"),
    ".gitignore": "made.*",
  },
])("what is plainly no ABNF draws no warning: %j", async (files) => {
  expect(await faultsOf(files)).toEqual([]);
});

test("a number that the index skips is not known to lack a name", async () => {
  const files = { "d.md": `The hull rule is from RFC 9000.\n\n${fence("a = hull")}` };
  const index = (skipped) => ({
    index: new Published({ last: 9999, skipped, rfcs: { 9000: "mast||" } }),
  });
  expect(await faultsOf(files, index([]))).toEqual(["error import-missing hull"]);
  expect(await diagnosticsOf(files, index([9000]))).toMatchObject([{ code: "unresolved-import" }]);
});

test("view has double backticks and kramdown's tables", () => {
  const text =
    "It is `` `a` `` here, as in {{RFC5234}} and `b`.\n\n|-----+---|\n| Tint | N |\n|------+---|\n| red | 1 |\n|======+===|\n| all | 2 |";
  const { stdout } = project({ "d.md": kramdown(text) }).run("view d.md");
  expect(stdout).toMatch(/<code>`a`<\/code>.*info\/rfc5234/);
  expect(stdout.replace(/\s/g, "")).toMatch(
    /<td>Tint<\/td>.*<\/thead>.*<td>red<\/td>.*<td>all<\/td>/,
  );
  expect(stdout).not.toContain("--+--");
});
