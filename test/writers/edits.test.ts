import { describe, expect, test } from "vitest";
import { updateAppendix } from "../../src/writers/appendix.ts";
import { format } from "../../src/writers/format.ts";
import { link } from "../../src/writers/link.ts";
import { refreshBody } from "../../src/writers/refresh.ts";
import {
  collected,
  edited,
  faultsOf,
  fence,
  kramdown,
  mmark,
  sample,
  sourcecode,
  withAppendix,
  xml,
} from "../support.ts";

const after = async (path, text, writer, options) =>
  (await edited({ [path]: text }, writer, options))[path];

describe("appendix", () => {
  const copyAfter = async (body, copy, prune) =>
    (await after("d.md", withAppendix(body, copy), (grammar) => updateAppendix(grammar, { prune })))
      .split("```abnf\n")[2]
      .replace("\n```\n", "");

  test("only the line that has drifted changes", async () => {
    const text = await after("d.xml", sample("drifted.xml"), updateAppendix);
    expect(text).toBe(
      sample("parcel.xml").replace(/4\*8DIGIT$/m, "4*8DIGIT  ; issuer and serial number"),
    );
  });

  test("new rules follow the order and the list expansion of the appendix", async () => {
    expect(
      await copyAfter(
        "c = 1#d\nd = BIT\nb = #d\na = BIT",
        'a = BIT\nc = d *( OWS "," OWS d )\nd = BIT',
      ),
    ).toBe('a = BIT\nb = [ d *( OWS "," OWS d ) ]\nc = d *( OWS "," OWS d )\nd = BIT');
    expect(await copyAfter("z = BIT\nm = BIT\nb = BIT\nk = BIT", "m = BIT\n\nk = BIT")).toBe(
      "z = BIT\n\nm = BIT\n\nb = BIT\n\nk = BIT",
    );
  });

  test("a corrected copy keeps its column and its comment, and a broken one is replaced", async () => {
    expect(await copyAfter("a = BIT /\n    SP\nb = BIT", "a     = BIT ; bits\nb     = ( BIT")).toBe(
      "a     = BIT /\n        SP ; bits\nb     = BIT",
    );
  });

  test("a comment stays with its rule, and goes with it", async () => {
    expect(await copyAfter("b = BIT\nc = b", "; on c\nc = b\n; on d\nd = SP", true)).toBe(
      "b = BIT\n; on c\nc = b",
    );
    expect(await copyAfter("a = BIT", "a = SP ; one\na =/ CR ; two")).toBe(
      "a = BIT ; one\n    ; two",
    );
  });

  test("pruning spares what the body needs", async () => {
    expect(await copyAfter("a = b", "a = b\nb = BIT\nc = BIT", true)).toBe("a = b\nb = BIT");
  });

  test("lines fit 69 columns", async () => {
    const lines = (
      await copyAfter(
        `a = ${Array(30).fill("DIGIT").join(" ")} ; ${"word ".repeat(30)}\nb = BIT`,
        "b = BIT",
      )
    ).split("\n");
    expect(lines.filter((line) => line.length > 69)).toEqual([]);
    expect(lines.join(" ").match(/DIGIT|word/g)).toHaveLength(60);
  });

  test("each named grammar gets a block", async () => {
    const files = await edited(
      {
        "d.xml": xml(
          sourcecode("a = BIT", ' name="x.abnf"') + sourcecode("a = SP", ' name="y.abnf"'),
        ),
      },
      updateAppendix,
    );
    expect(files["d.xml"]).toMatch(
      /name="collected-x.abnf"><!\[CDATA\[\na = BIT\n[^]*name="collected-y.abnf"><!\[CDATA\[\na = SP\n/,
    );
    expect(await faultsOf(files)).toEqual([]);
  });

  test.each([
    [
      "no block",
      xml(sourcecode("a = BIT"), "<section><name>Collected ABNF</name>\n<t>Here:</t></section>"),
    ],
    [
      "an empty block",
      xml(
        sourcecode("a = BIT"),
        '<section><name>Collected ABNF</name><sourcecode type="abnf"></sourcecode></section>',
      ),
    ],
    [
      "an empty element",
      xml(
        sourcecode("a = BIT"),
        '<section><name>Collected ABNF</name><sourcecode type="abnf"/></section>',
      ),
    ],
    ["an empty section", xml(sourcecode("a = BIT"), '<section title="Collected ABNF"/>')],
    ["an empty fence", `# T\n\n${fence("a = BIT")}\n## Collected ABNF\n\n> \`\`\`abnf\n> \`\`\`\n`],
    ["a heading alone", `# T\n\n${fence("a = BIT")}\n## Collected ABNF\n## Next\n`],
  ])("a section with %s is filled", async (_, text) => {
    const path = text.startsWith("<") ? "d.xml" : "d.md";
    const files = await edited({ [path]: text }, updateAppendix);
    expect([
      files[path].match(/Collected ABNF/g).length,
      files[path].match(/a = BIT/g).length,
    ]).toEqual([1, 2]);
    expect((await faultsOf(files)).filter((fault) => fault !== "warning no-rules")).toEqual([]);
  });

  test("a new appendix comes before the unnumbered sections", async () => {
    const text = await after(
      "d.md",
      kramdown("~~~ abnf\na = BIT\n~~~", '# Thanks\n{:numbered="false"}'),
      updateAppendix,
    );
    expect(text).toMatch(
      /--- back\n\n# Collected ABNF \{#collected-abnf\}\n\nThis section .*\n\n~~~ abnf\na = BIT\n~~~\n\n# Thanks/,
    );
  });

  test.each(["a = SP\n", ""])(
    "an included appendix is written in its own file: %j",
    async (old) => {
      const files = {
        "d.md": kramdown(
          "~~~ abnf\na = BIT\n~~~",
          "# Collected ABNF\n\n~~~ abnf\n{::include all.abnf}\n~~~",
        ),
        "all.abnf": old,
      };
      expect(await edited(files, updateAppendix)).toEqual({ ...files, "all.abnf": "a = BIT\n" });
    },
  );

  test("markup around a name stays, and markup in what is replaced goes whole", async () => {
    const back = `<section><name>Collected ABNF</name>${sourcecode("<x:ref>b</x:ref> = <x:ref>SP</x:ref> <x:ref>SP</x:ref>")}</section>`;
    expect(
      await after("d.xml", xml(sourcecode('a = BIT\nb = "&lt;"'), back), updateAppendix),
    ).toContain('\na = BIT\n<x:ref>b</x:ref> = "&lt;"\n</sourcecode>');
  });
});

test("refresh keeps each =/ that the master still has", async () => {
  const text = await after(
    "d.md",
    withAppendix('a = "1" ; one\na =/ "2"\na =/ "3"', 'a = "0" / "2"'),
    (grammar) => refreshBody(grammar, grammar.collections[0]),
  );
  expect(text).toBe(withAppendix('a = "0" ; one\na =/ "2"', 'a = "0" / "2"'));
});

test.each([
  ['a = "get"\na =/ "post" ; new', 'a =/ "post" ; new'],
  ['a = "get" / "post"', 'a =/ "post"'],
  ['a = "get" / "put" / "post"', 'a =/ "put" / "post"'],
])("from the master %j, refresh rewrites an =/ in its place", async (master, expected) => {
  const draft = (extension) => withAppendix(`a = "get"\nb = a\n${extension}`, `${master}\nb = a`);
  const files = await edited({ "d.md": draft('a =/ "put" / "head"') }, (grammar) =>
    refreshBody(grammar, grammar.collections[0]),
  );
  expect(files["d.md"]).toBe(draft(expected));
});

test.each([
  'a = "0" / "3"\na =/ "2"',
  'a = "0"\na =/ "3" ; three\na =/ "4"',
  'a = "0"\na =/ "1"\na =/ "3"\na =/ "4"',
  'a = "0"\na =/ "3"',
  'a = "5"\na =/ "3"\na =/ "4"',
])("refresh follows the =/ lines of the master %j", async (master) => {
  const text = await after("d.md", withAppendix('a = "0"\na =/ "1"\na =/ "2"', master), (grammar) =>
    refreshBody(grammar, grammar.collections[0]),
  );
  expect(text).toBe(withAppendix(master, master));
});

test.each([
  ['BIT =/ "2"\nBIT =/ "3"\nBIT =/ "4"', 'BIT =/ "2"\nBIT =/ "x"\nBIT =/ "4"'],
  ['BIT =/ "2"', 'BIT =/ "2"\nBIT =/ "3"'],
  ['a = "0" ; zero\n  / "1" ; one\na =/ "2"', 'a = "0" ; zero\n  / "3" ; three\na =/ "2"'],
])("refresh makes %j like its master, line for line", async (body, master) => {
  const text = await after("d.md", withAppendix(body, master), (grammar) =>
    refreshBody(grammar, grammar.collections[0]),
  );
  expect(text).toBe(withAppendix(master, master));
});

test("refresh also rewrites a rule that agreed only thanks to one that changes", async () => {
  const copy = "a = [ SP ]\nb = SP";
  const text = await after("d.md", withAppendix("a = b\nb = [ SP ]", copy), (grammar) =>
    refreshBody(grammar, grammar.collections[0]),
  );
  expect(text).toBe(withAppendix(copy, copy));
});

describe("link", () => {
  const linking = (grammar) => link(grammar, { auto: true });

  test("rules share the anchor of their block, and an anchor that is there or taken is respected", async () => {
    const middle = `<t anchor="abnf-c"><named type="abnf">B</named> <tt>c</tt> <tt>C</tt> <xref target="one"><tt>c</tt></xref> <named type="abnf">SP</named></t>${sourcecode("a = b\nb = c", ' anchor="mine"')}${sourcecode("c = SP")}`;
    const text = await after("d.xml", xml(middle), linking);
    expect(text).toContain(
      '<xref format="none" target="mine">B</xref> <tt><xref format="none" target="abnf-c-2">c</xref></tt> <tt>C</tt> <xref target="one"><tt>c</tt></xref> <tt>SP</tt>',
    );
    expect(text).toContain('<sourcecode anchor="abnf-c-2" type="abnf">');
  });

  test("the author's own anchors and links stay, and code after a bang makes no image", async () => {
    const own =
      '<a id="abnf-notes"></a>\n\n# Notes\n\n[`notes`](#abnf-notes) Stop!`a` <a href="x">`a`</a>\n\n';
    const text = await after("d.md", `${own}    a = 1*SP\n`, linking);
    expect([text, await after("d.md", text, linking)]).toEqual([
      `${own}<a id="abnf-a"></a>\n\n    a = 1*SP\n`,
      text,
    ]);
    const linked = xml(
      `<t><xref format="none" target="mine">grammar</xref></t>${sourcecode("a = SP", ' anchor="mine"')}`,
    );
    expect(await after("d.xml", linked, linking)).toBe(linked);
  });

  test("GitHub Markdown gets anchors above a block and its uses below", async () => {
    expect(
      await after(
        "d.md",
        `See \`b\`, not [\`b\`](x).\n\n${fence("a = b")}Text\n\n${fence("b = SP")}`,
        linking,
      ),
    ).toBe(
      `See [\`b\`](#abnf-b), not [\`b\`](x).\n\n<a id="abnf-a"></a>\n\n${fence("a = b")}\n<sub>Uses: [\`b\`](#abnf-b)</sub>\n\nText\n\n<a id="abnf-b"></a>\n\n${fence("b = SP")}`,
    );
  });

  test.each([
    ["d.md", `See \`old\`.\n\n${fence("top = old")}\n${fence("old = SP")}`],
    ["d.md", kramdown("See `old`.\n\n~~~ abnf\ntop = old\nold = SP\n~~~")],
    ["d.md", mmark("See `old`.\n\n~~~ abnf\ntop = old\nold = SP\n~~~")],
    ["d.xml", xml(`<t>See <tt>old</tt>.</t>${sourcecode("top = old\nold = SP")}`)],
  ])("after a rename no stale link is left in %s", async (path, text) => {
    const rename = (source) => source.replace("= old", "= new").replace("old =", "new =");
    expect(await after(path, rename(await after(path, text, linking)), linking)).toBe(
      await after(path, rename(text), linking),
    );
  });
});

describe("format", () => {
  const formatted = (text, layout = {}) =>
    after("g.abnf", text, (grammar) => format(grammar, layout));

  test("aligns, indents and wraps between alternatives", async () => {
    const text =
      'a="one"/"two"   ; note\n / (b\n c)\nlonger=/"first thing" "second" / "third thing" "fourth"\n';
    expect(await formatted(text, { width: 44 })).toBe(
      'a      = "one" / "two" ; note\n       / (b\n           c)\nlonger =/ "first thing" "second"\n        / "third thing" "fourth"\n',
    );
    expect(await formatted(text, { align: false, indent: 2 })).toBe(
      'a = "one" / "two" ; note\n  / (b\n    c)\nlonger =/ "first thing" "second" / "third thing" "fourth"\n',
    );
  });

  test("leaves a rule with a folded string as it is", async () => {
    const notice = "=== NOTE: '\\' line wrapping per RFC 8792 ===";
    const text = `\`\`\`abnf\n${notice}\n\na="one\\\ntwo"/b\n\`\`\`\n`;
    expect(await after("d.md", text, (grammar) => format(grammar, {}))).toBe(text);
  });

  test("leaves a rule that runs over a page break as it is", async () => {
    const text = await after("d.txt", sample("parcel.txt"), (grammar) => format(grammar, {}));
    expect(text).toMatch(/route = "<" depot ">" depot\n\n\n.*\[Page 1\]\n\f\n.*\n\n\n {14}\*\(/);
  });
});

test("collect fixes mistakes of layout and keeps comments", async () => {
  const text =
    '  ; lead\n  a = "x"b\n\n      / <one\n   two> ; trailing\n b = BIT\n a =/ b\n; last';
  expect(await collected(text)).toBe(
    '; lead\na = "x" b\n    / <one two> ; trailing\na =/ b\n; last\nb = BIT\n',
  );
});
