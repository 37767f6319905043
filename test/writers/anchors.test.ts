// Each expectation here is markup that xml2rfc builds without changing the published text.
import { describe, expect, test } from "vitest";
import { writeLinks } from "../../src/actions/write.ts";
import { linkTargetsOf } from "../../src/writers/anchors.ts";
import { draftOf, fence, grammarOf, kramdown, mmark, written } from "../support.ts";

const linked = (path, text, options) =>
  written(path, text, (draft) => writeLinks(draft, { auto: true, ...options }));
const BLOCK = "~~~ abnf\ncrate = 1*slat\nslat = DIGIT\n~~~";
const linkTo = (target) => `[\`slat\`](#${target}){: format="none"}`;

test("a name just before a block on the same line is linked in one run", async () => {
  const figure = '<figure><preamble>The "crate-id" is</preamble><artwork type="abnf">';
  const text = `<rfc><middle><section title="S">${figure}\ncrate-id = BIT\n</artwork></figure></section></middle></rfc>`;
  expect(await linked("d.xml", text)).toContain('target="abnf-crate-id">crate-id</xref>');
});

describe("kramdown-rfc", () => {
  test.each([
    ["<table>\n<tr><td>`slat`</td></tr>\n</table>", false],
    ["<aside>\n\n<aside>x</aside>\n\n`slat`\n\n</aside>", false],
    ['<aside markdown="1">\n\n`slat`\n\n</aside>', true],
    ["<aside>x</aside>\n\n`slat`", true],
    ["<br>`slat`", true],
  ])("a name in %j is linked: %j", async (prose, isLinked) => {
    const text = await linked("d.md", kramdown(`${BLOCK}\n\n${prose}`));
    expect(text.includes(linkTo("abnf-crate"))).toBe(isLinked);
  });
  test.each([
    [BLOCK, `${BLOCK}\n{: sourcecode-anchor="abnf-crate"}`, "abnf-crate"],
    [`${BLOCK}\n{: #wood}`, `${BLOCK}\n{: #wood}`, "wood"],
    [`${BLOCK}\n{: sourcecode-anchor="a"}`, `${BLOCK}\n{: sourcecode-anchor="a"}`, "a"],
    [
      "* x\n\n  ~~~ abnf\n  slat = DIGIT\n  ~~~",
      '* x\n\n  ~~~ abnf\n  slat = DIGIT\n  ~~~\n  {: sourcecode-anchor="abnf-slat"}',
      "abnf-slat",
    ],
    [
      `${BLOCK}\n{: #lost suppress-title="true"}`,
      `${BLOCK}\n{: #lost suppress-title="true"}\n{: sourcecode-anchor="abnf-crate"}`,
      "abnf-crate",
    ],
    [
      '<sourcecode type="abnf">\nslat = DIGIT\n</sourcecode>',
      '<sourcecode anchor="abnf-slat" type="abnf">\nslat = DIGIT\n</sourcecode>',
      "abnf-slat",
    ],
  ])("the anchor is on the block: %j", async (block, expected, target) => {
    const text = kramdown(`A \`slat\`.\n\n${block}`);
    expect(await linked("d.md", text)).toBe(kramdown(`A ${linkTo(target)}.\n\n${expected}`));
    expect([...linkTargetsOf(await grammarOf({ "d.md": text })).values()].at(-1)).toBe(target);
  });

  const perRule = kramdown(
    `A ${linkTo("abnf-slat")}, see [it](#abnf-slat).\n\n<t anchor="abnf-crate"/>\n<t anchor="abnf-slat"/>\n\n${BLOCK}`,
  );
  const perBlock = kramdown(
    `A ${linkTo("abnf-crate")}, see [it](#abnf-crate).\n\n${BLOCK}\n{: sourcecode-anchor="abnf-crate"}`,
  );

  test("per-rule anchors stay until they are converted, and the author's links follow", async () => {
    expect(await linked("d.md", perRule)).toBe(perRule);
    expect(await linked("d.md", perRule, { style: "per-block" })).toBe(perBlock);
  });

  test("a link follows its rule when the anchor of the block changes", async () => {
    const withAnchor = (prose) =>
      kramdown(`${prose}\n\n${BLOCK}\n{: #wood}\n\n~~~ abnf\nlid = BIT\n~~~\n{: #top}`);
    expect(await linked("d.md", withAnchor(linkTo("top")))).toBe(withAnchor(linkTo("wood")));
  });

  test("--only-linked anchors only the blocks that something links to", async () => {
    const lid = "~~~ abnf\nlid = BIT\n~~~";
    expect(
      await linked("d.md", kramdown(`A \`slat\`.\n\n${BLOCK}\n\n${lid}`), { onlyLinked: true }),
    ).toBe(
      kramdown(
        `A ${linkTo("abnf-crate")}.\n\n${BLOCK}\n{: sourcecode-anchor="abnf-crate"}\n\n${lid}`,
      ),
    );
  });

  test("text in a block that looks like a link is not updated", async () => {
    const shown = "\n~~~ text\n[it](#abnf-slat)\n~~~\n\n";
    const show = (text) => text.replace("# One\n", `# One\n${shown}`);
    expect(await linked("d.md", show(perRule), { style: "per-block" })).toBe(show(perBlock));
  });

  test("the user is told of each link whose rule is gone", async () => {
    const text = perRule.replace("see [it](#abnf-slat)", '[`lid`](#abnf-lid){: format="none"}');
    const { notices } = await writeLinks(await draftOf({ "d.md": text }));
    expect(notices).toEqual([expect.stringContaining('"lid"')]);
  });

  test("per-rule anchors are written on request", async () => {
    expect(await linked("d.md", kramdown(BLOCK), { style: "per-rule" })).toContain(
      '<t anchor="abnf-crate"/>\n<t anchor="abnf-slat"/>\n\n~~~',
    );
  });

  test("a diagram has no anchor, so its rules lead to its section", async () => {
    const text = kramdown("A `slat`.\n\n~~~ railroad\nslat = DIGIT\n~~~");
    expect(await linked("d.md", text)).toBe(text.replace("`slat`", linkTo("one")));
  });
});

describe("mmark", () => {
  test.each([
    [BLOCK, `{#abnf-crate}\n${BLOCK}`],
    [`{name="w"}\n${BLOCK}`, `{#abnf-crate name="w"}\n${BLOCK}`],
    [`Thus:\n${BLOCK}`, `Thus:\n\n{#abnf-crate}\n${BLOCK}`],
    [`${BLOCK}\nFigure: Wood {#wood}`, `${BLOCK}\nFigure: Wood {#wood}`],
  ])("gets an anchor and no link: %j", async (block, expected) => {
    expect(await linked("d.md", mmark(`A \`slat\`.\n\n${block}`))).toBe(
      mmark(`A \`slat\`.\n\n${expected}`),
    );
  });

  test("a link around plain text, which builds, is kept", async () => {
    const text = mmark(`A [crate](#abnf-crate).\n\n{#abnf-crate}\n${BLOCK}`);
    expect(await linked("d.md", text)).toBe(text);
  });

  test("the user is told that there are no links", async () => {
    const { notices } = await writeLinks(await draftOf({ "d.md": mmark(BLOCK) }));
    expect(notices).toEqual([expect.stringContaining("only anchors are written")]);
  });

  test("a link around a code span, which xml2rfc refuses, is taken out", async () => {
    const rest = `\n\n{#abnf-crate}\n\\\n\n{#abnf-slat}\n\\\n\n${BLOCK}`;
    expect(await linked("d.md", mmark(`A [\`slat\`](#abnf-slat).${rest}`))).toBe(
      mmark(`A \`slat\`.${rest}`),
    );
  });
});

describe("RFC XML v2", () => {
  const link = '<xref format="none" target="abnf-slat">slat</xref>';
  const draft = (figure, artwork, preamble = "") =>
    `<rfc><middle><section title="S"><t>${link}</t><figure${figure}>${preamble}<artwork${artwork} type="abnf">\nslat = DIGIT\n</artwork></figure></section></middle></rfc>`;
  const OLD = ' anchor="abnf-slat" suppress-title="true"';

  test("the anchor goes on the artwork, also from a figure that xml2rfc would drop", async () => {
    expect(await linked("d.xml", draft("", ""))).toBe(draft("", ' anchor="abnf-slat"'));
    expect(await linked("d.xml", draft(OLD, ""))).toBe(draft("", ' anchor="abnf-slat"'));
  });

  test("a figure with a preamble keeps its anchor", async () => {
    const text = draft(OLD, "", "<preamble>P</preamble>");
    expect(await linked("d.xml", text)).toBe(text);
  });
});

test("a style that the format does not have is refused", async () => {
  await expect(linked("d.md", `# T\n\n${fence("a = SP")}`, { style: "per-block" })).rejects.toThrow(
    "GitHub Markdown can have only per-rule anchors",
  );
});

describe("the HTML that xml2rfc made", () => {
  const block = (text) => `<div class="lang-abnf sourcecode"><pre>\n${text}\n</pre></div>`;
  const page = (...parts) =>
    `<!DOCTYPE html><meta content="xml2rfc 3.32.0" name="generator"><h2>1. Syntax</h2>${parts.join("\n")}
     <dl><dt id="URI">[URI]</dt><dd>"Beyond RFC 2396", RFC 3986</dd></dl>`;
  const rfc = (name, text) => `<a href="https://www.rfc-editor.org/rfc/${name}">${text}</a>`;

  test("definitions get anchors; uses, copies and imports get links", async () => {
    const appendix = "<h2>Appendix A. Collected ABNF</h2>";
    const before = page(
      block('crate = "crate" slat ; a slat\nslat = port DIGIT\nplace = &lt;host, see [URI]&gt;'),
      appendix,
      block("slat = port DIGIT"),
    );
    const imports = `${rfc("rfc3986", "port")} ${rfc("rfc5234#appendix-B.1", "DIGIT")}`;
    expect(await linked("d.html", before)).toBe(
      page(
        block(
          `<span id="abnf-crate">crate</span> = "crate" <a href="#abnf-slat">slat</a> ; a slat\n<span id="abnf-slat">slat</span> = ${imports}\n<span id="abnf-place">place</span> = ${rfc("rfc3986", "&lt;host, see [URI]&gt;")}`,
        ),
        appendix,
        block(`<a href="#abnf-slat">slat</a> = ${imports}`),
      ),
    );
  });

  test("no id is written twice", async () => {
    const before = page(
      `<p id="abnf-slat">Slats</p><div id="abnf-crate">${block('crate = slat\nslat = "s"')}</div>`,
    );
    expect(await linked("d.html", before)).toContain(
      'crate = <a href="#abnf-slat-2">slat</a>\n<span id="abnf-slat-2">slat</span>',
    );
  });

  test("other HTML is not edited", async () => {
    await expect(linked("d.html", '<pre class="abnf">a = SP</pre>')).rejects.toThrow("cannot edit");
  });
});

describe("a draft with an anchor for each rule", () => {
  const perRule = (prose) =>
    linked("d.md", kramdown(`${BLOCK}\n\n${prose}`), { style: "per-rule" });

  test("keeps the author's own link when the style changes, though no name is linked", async () => {
    const text = await perRule("See [the wood](#abnf-slat).");
    const options = { auto: false, style: "per-block" };
    expect(await linked("d.md", text, options)).toContain("[the wood](#abnf-crate)");
  });

  test("loses a link below the block when its rule is renamed", async () => {
    const text = await perRule("See `slat`.");
    expect(text).toContain(linkTo("abnf-slat"));
    const renamed = text.replace("1*slat\nslat =", "1*plank\nplank =");
    expect(await linked("d.md", renamed)).toContain("See `slat`.");
  });
});
