// What the XML and kramdown readers say about a document, apart from its rules.
import { describe, expect, test } from "vitest";
import {
  diagnosticsOf,
  draftOf,
  faultsOf,
  grammarOf,
  kramdown,
  namesOf,
  sourcecode,
  tildeFence,
  xml,
} from "../support.ts";

const RULE = sourcecode("a = BIT");
const documentOf = async (name, text) => (await grammarOf({ [name]: text })).document;

describe("XML", () => {
  const read = (text) => documentOf("d.xml", text);

  test.each([
    ["<rfc><middle/>|</rfc>", false],
    ["<rfc>|<back/></rfc>", false],
    ["<rfc><back><section/>|</back></rfc>", true],
    ['<rfc><back><references numbered="false"/>|</back></rfc>', true],
    ['<rfc><back><section/>|<section numbered="false"/></back></rfc>', true],
    ['<rfc><back><section/>|<section removeInRFC="true"/></back></rfc>', true],
    ['<rfc><back><section/>|<section title="Change Log"/></back></rfc>', true],
  ])("a new appendix goes at the bar in %s", async (marked, inBack) => {
    const { appendixPlace } = await read(marked.replace("|", ""));
    expect(appendixPlace()).toMatchObject({ at: marked.indexOf("|"), inBack });
  });

  test("only the sections in <back> are appendices", async () => {
    const sections = (await read(xml(RULE, "<section><name>Two</name></section>"))).sections();
    expect(sections.map(({ appendix }) => appendix)).toEqual([false, true]);
  });

  test("only a prepared document counts as made by xml2rfc", async () => {
    const documents = await Promise.all(['<rfc prepTime="1"/>', "<rfc/>"].map(read));
    expect(documents.map(({ madeByXml2rfc }) => madeByXml2rfc)).toEqual([true, false]);
  });

  test.each([
    ["", "", "f"],
    ['suppress-title="true"', "", undefined],
    ['suppress-title="true" title="Rules"', "", "f"],
    ['suppress-title="true"', "<preamble>Rules:</preamble>", "f"],
  ])("a figure with %j and %j gives its block the anchor %j", async (attributes, text, anchor) => {
    const { blocks } = await read(xml(`<figure anchor="f" ${attributes}>${text}${RULE}</figure>`));
    expect(blocks[0].anchor).toBe(anchor);
  });

  test("a block keeps its name", async () => {
    const { blocks } = await read(xml(sourcecode("a = BIT", ' name="one"')));
    expect(blocks[0].name).toBe("one");
  });

  test("a reference is known by its RFC number, also under a display name", async () => {
    const series =
      '<seriesInfo name="Internet-Draft" value="draft-a-b-00"/><seriesInfo name="RFC" value="3986"/>';
    const back = `<displayreference target="u" to="URI"/><reference anchor="u"><front/>${series}</reference>`;
    const references = (await read(xml(RULE, back))).references();
    expect(references.get("u")).toMatch(/3986/);
    expect(references.get("URI")).toBe(references.get("u"));
  });

  test("an entry's RFC is found after other series, and x:has stands for it", async () => {
    const series = '<seriesInfo name="DOI" value="10.0/1"/><seriesInfo name="RFC" value="3986"/>';
    const back = `<reference anchor="u">${series}<x:has anchor="part"/><reference anchor="other"/></reference>`;
    expect(Object.fromEntries((await read(xml(RULE, back))).references())).toEqual({
      u: "rfc3986",
      part: "rfc3986",
      other: undefined,
    });
  });

  test.each([
    ["<rfc><t><tt>a</tt></t></rfc>", 1],
    [`<section><t><tt>a</tt></t>${RULE}</section>`, 1],
    ["<notes><t><tt>a</tt></t></notes>", 0],
  ])("%j mentions %i names", async (text, count) => {
    expect((await read(text)).mentions("code")).toHaveLength(count);
  });

  test("elements that nest too deeply stop the reading with a message", async () => {
    await expect(read(`<rfc>${"<t>".repeat(1001)}`)).rejects.toThrow("nest deeper");
  });

  test("src is read when the element holds only a newline", async () => {
    const files = { "d.xml": xml('<sourcecode type="abnf" src="g.inc">\n</sourcecode>') };
    expect(await namesOf({ ...files, "g.inc": "a = BIT\n" })).toEqual(["a"]);
  });
});

describe("kramdown", () => {
  const read = (middle, back) => documentOf("d.md", kramdown(middle, back));
  const BLOCK = tildeFence("a = BIT");

  test.each([
    [kramdown("Text."), false],
    [kramdown("Text.", "# More"), true],
    ["# A Chapter\n\nSee {{RFC5234}}.\n", true],
  ])("an appendix at the end of %j is in the back matter: %j", async (text, inBack) => {
    expect((await documentOf("d.md", text)).appendixPlace().inBack).toBe(inBack);
  });

  test('a bare "---" ends the front matter or an unpublished part, and is no heading', async () => {
    const block = (name) => tildeFence(`${name} = BIT`);
    const text = `---\ndocname: d\n---\n${block("a")}\nText\n---\n\n--- fluff\n\n${block("b")}\n---\n\n${block("c")}`;
    expect(await namesOf({ "d.md": text })).toEqual(["a", "c"]);
    expect((await documentOf("d.md", text)).sections()).toEqual([]);
  });

  test("a new appendix goes before a section that the RFC Editor will remove", async () => {
    const { appendixPlace, source } = await read("Text.", "# Kept\n\n# Notes\n{:removeinrfc}");
    expect(appendixPlace().at).toBe(source.text.indexOf("# Notes"));
  });

  test("a list does not start inside a paragraph", async () => {
    const widthAfter = async (gap) =>
      (await read(`Text${gap}* item\n\n  ${BLOCK.replaceAll("\n", "\n  ")}`)).blocks[0].width;
    expect([await widthAfter("\n\n"), await widthAfter("\n")]).toEqual([66, 69]);
  });

  test.each([
    [tildeFence("a = BIT\n{::include-fold b.abnf}"), Infinity],
    [tildeFence("a = BIT\n{::include b.abnf}"), 69],
    [`${BLOCK}{: post="fold"}`, Infinity],
  ])("%j has the width %d", async (text, width) => {
    const { document } = await grammarOf({ "d.md": kramdown(text), "b.abnf": "b = BIT\n" });
    expect(document.blocks[0].width).toBe(width);
  });

  test("attributes between two blocks belong to the upper one", async () => {
    const { blocks } = await read(`${BLOCK}{: sourcecode-name="one"}\n${BLOCK}`);
    expect(blocks.map(({ name }) => name)).toEqual(["one", undefined]);
  });

  test("attributes above a block are its own after an empty line", async () => {
    const { blocks } = await read(`${BLOCK}\n{: sourcecode-name="two"}\n${BLOCK}`);
    expect(blocks.map(({ name }) => name)).toEqual([undefined, "two"]);
  });

  test("a longer fence closes a block, and a shorter one does not", async () => {
    const text = "~~~ abnf\na = BIT\n~~~~~\n\nText.\n\n~~~~ text\n~~~\n~~~~\n";
    const { blocks } = await read(text);
    expect(blocks.map((block) => block.content().text.trim())).toEqual(["a = BIT", "~~~"]);
  });

  test.each([
    ["{: #f}", "f"],
    ['{: #f suppress-title="true"}', undefined],
    ['{: #f suppress-title="true" title="Rules"}', "f"],
    ['{: #f sourcecode-anchor="inner"}', "inner"],
  ])("%s gives a block the anchor %j", async (attributes, anchor) => {
    expect((await read(BLOCK + attributes)).blocks[0].anchor).toBe(anchor);
  });

  test.each([
    ["# Two Words", { anchor: "two-words", unnumbered: false }],
    ["# 2", { anchor: "section" }],
    ["# Notes\n{:unnumbered}", { unnumbered: true }],
  ])("the heading %j has %j", async (heading, expected) => {
    const sections = (await read(heading)).sections();
    expect(sections[1]).toMatchObject(expected);
  });

  test("a class can give the language, and a definition is not a block's attribute", async () => {
    const definition = '{:mine: sourcecode-name="x"}';
    const { blocks } = await read(`~~~\na = BIT\n~~~\n{: .wide .language-abnf}\n${definition}`);
    expect(blocks[0]).toMatchObject({ type: "abnf", name: undefined });
  });

  test.each([
    [tildeFence("{::include gone.abnf}"), 1],
    [`{::comment}\n${tildeFence("{::include gone.abnf}")}{:/comment}`, 0],
    ["<!--\n{::include gone.md}\n-->", 0],
    ["<div>\n{::include gone.md}\n</div>", 1],
    ['<sourcecode type="abnf">\n{::include gone.abnf}\n</sourcecode>', 1],
    ["--- unused\n\n{::include gone.md}", 0],
  ])("a missing include in %j gives %i findings", async (text, count) => {
    expect((await draftOf({ "d.md": kramdown(text) })).findings).toHaveLength(count);
  });
});

test("an HTML entity named like a property of Object is ordinary text", async () => {
  const html = '<p><code>&constructor;</code></p><pre class="abnf">a = BIT</pre>';
  expect(await faultsOf({ "d.html": html })).toEqual([]);
});

test.each([
  ["~~~ abnf strict\na = BIT\n~~~", "allows one word after a fence"],
  [" ~~~ abnf\n a = BIT\n ~~~", "prints an indented fence as text"],
  ["It is:\n~~~ abnf\na = BIT\n~~~", "needs an empty line before a fence"],
])("a fence that kramdown-rfc does not read is reported: %j", async (block, message) => {
  expect(await diagnosticsOf({ "d.md": kramdown(block) })).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining(message) }),
  );
});

test.each([
  ['<rfc version="3"><middle/></rfc>', true],
  [`<rfc><middle>${RULE}</middle></rfc>`, true],
  ["<rfc><middle/></rfc>", false],
])("%s gets v3 markup: %s", async (text, isVersion3) => {
  const { markupWriter } = await documentOf("d.xml", text);
  expect(markupWriter.block("", "a = BIT").includes("<sourcecode")).toBe(isVersion3);
});

test("the text form of a draft is recognised inside a fence", async () => {
  const page = "Internet-Draft          December 2026\n\n   The ABNF is:\n\n     a = 1*DIGIT\n";
  const { format } = await documentOf("README.md", `\`\`\`\n\n${page}\`\`\`\n`);
  expect(format.layout).toBe("printed");
});
