import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Includer } from "../../src/readers/includes.ts";
import { readCommonmark } from "../../src/readers/markdown/commonmark.ts";
import { SourceFile } from "../../src/source/file.ts";
import {
  collected,
  diagnosticsOf,
  faultsOf,
  fence,
  grammarOf,
  kramdown,
  hostOf,
  mmark,
  namesOf,
} from "../support.ts";

const tilde = (text) => `~~~ abnf\n${text}\n~~~`;

describe("GitHub Markdown", () => {
  test("a fence in a fence or a comment is not a block; one in a quotation is", async () => {
    const text = `\`\`\`\`md\n${fence("a = DIGIT")}\`\`\`\`\n\n<!--\n${fence("b = DIGIT")}-->\n\n> ~~~ABNF\n> c = DIGIT\n> ~~~\n`;
    expect(await namesOf({ "d.md": text })).toEqual(["c"]);
  });

  test("front matter alone does not make it kramdown-rfc", async () => {
    expect(await faultsOf({ "d.md": `---\ntitle: T\n---\nText\n${fence("a = DIGIT")}` })).toEqual(
      [],
    );
  });

  test("giving remark only the starts of lines changes nothing", () => {
    const starts = fc.constantFrom("", "", "", "  ", "    ", "\t", "> ", "- ", "1. ", "# ", ">   ");
    const rests = fc.constantFrom(
      "",
      "",
      "```",
      "```abnf",
      "~~~",
      "a = b  ",
      "Some `code` here",
      "===",
      "---",
      "<!-- x",
      "y --> z",
      "<div>",
      "<pre>",
      "a </pre>",
      "[a]: b",
      '"title" x',
      "[a](b) c",
      "| a |",
      "; c",
      "[a",
      "b]: c",
    );
    const summary = (text, shorten) => {
      const document = readCommonmark(
        new SourceFile("d.md", text),
        new Includer(hostOf({}), "d.md"),
        shorten,
      );
      return {
        sections: document.sections(),
        paragraphs: document.paragraphs(),
        blocks: document.blocks.map((block) => ({
          ...block,
          fault: block.fault?.message,
          content: block.content().text,
        })),
      };
    };
    fc.assert(
      fc.property(
        fc.array(fc.tuple(starts, starts, rests), { size: "medium", maxLength: 25 }),
        (lines) => {
          const text = lines.map((parts) => parts.join("")).join("\n");
          expect(summary(text)).toEqual(summary(text, (whole) => whole));
        },
      ),
    );
  });
});

describe("kramdown-rfc", () => {
  test("attribute lists and their definitions give names, types and anchors", async () => {
    const middle = `${tilde("a = b")}\n{:g #rules\n  title="T"}\n\n{: sourcecode-type="abnf" g sourcecode-name="own"}\n~~~ text\nb = c\n~~~\n\n    c = DIGIT\n{:.language-abnf}\n\n{:g: h}\n{:h: sourcecode-name="g.abnf"}`;
    const { fragments } = await grammarOf({ "d.md": kramdown(middle) });
    expect(fragments.map(({ block }) => [block.name, block.anchor, block.title])).toEqual([
      ["g.abnf", "rules", "T"],
      ["own", undefined, undefined],
      [undefined, undefined, undefined],
    ]);
  });

  test("comments and fluff are left out, and raw XML is read", async () => {
    const middle = `{::comment}\n\n${tilde("a = DIGIT")}\n\n{::include gone.md}\n{:/comment}\n\n{::nomarkdown}\n<sourcecode type="abnf">b = "&lt;"</sourcecode>\n{:/}\n\n--- fluff\n\n${tilde("c = DIGIT")}`;
    expect(await collected({ "d.md": kramdown(middle) })).toBe('b = "<"\n');
    expect(await faultsOf({ "d.md": kramdown(middle) })).toEqual([]);
  });

  test.each([fence("a = DIGIT"), `Text\n${tilde("a = DIGIT")}`, "~~~ abnf\na = DIGIT\n\nText"])(
    "a fence that it would miss is read, with a warning: %j",
    async (middle) => {
      expect([
        await namesOf({ "d.md": kramdown(middle) }),
        await faultsOf({ "d.md": kramdown(middle) }),
      ]).toEqual([["a"], ["warning nonstandard-syntax"]]);
    },
  );

  test.each([
    ["{::include g1.abnf}", ["a", "b", "c"]],
    ["{::include-lines2..3-dedent g1.abnf}", ["b", "c"]],
    ["{::include-lines...3-fold69 g1.abnf}", ["a", "b"]],
    ["{::include-all g*.abnf}", ["a", "b", "c", "d"]],
    ["{::include-last g*.abnf}", ["d"]],
    ["{::include-nested outer}", ["d"]],
  ])("%s", async (include, names) => {
    const others = {
      "g1.abnf": " a = BIT\n b = BIT\n c = BIT\n",
      "g2.abnf": " d = BIT\n",
      outer: "{::include g2.abnf}",
    };
    expect(await namesOf({ "d.md": kramdown(tilde(include)), ...others })).toEqual(names);
  });

  test("a missing include is one error, and a cycle is named", async () => {
    expect(
      await faultsOf({
        "d.md": kramdown(`${tilde("{::include gone}")}\n\n~~~ json\n{::include gone}\n~~~`),
      }),
    ).toEqual(["error include"]);
    expect(
      await diagnosticsOf({
        "d.md": kramdown("{::include-nested a.md}"),
        "a.md": "{::include-nested a.md}",
      }),
    ).toMatchObject([{ file: "a.md", message: "a.md includes itself" }]);
  });

  test("references and their aliases lead to RFCs", async () => {
    const text =
      "---\nnormative:\n  RFC3986: uri\n  HTTP:\n    =: RFC9110\n    -: web\n\n--- middle\n\n{{!JSON=RFC8259}}";
    const { document } = await grammarOf({ "d.md": text });
    expect(Object.fromEntries(document.references())).toEqual({
      RFC3986: "rfc3986",
      uri: "rfc3986",
      HTTP: "rfc9110",
      web: "rfc9110",
      JSON: "rfc8259",
    });
  });
});

describe("mmark", () => {
  test("attributes come before a block, and the caption after it", async () => {
    const { fragments, collections } = await grammarOf({
      "d.md": mmark(
        `{#x name="g"}\n${fence("a = DIGIT")}Figure: Rules {#rules}\n\n{backmatter}\n\n# Complete Syntax\n\n${tilde("a = DIGIT")}`,
      ),
    });
    expect(fragments[0].block).toMatchObject({ name: "g", anchor: "rules", title: "Rules" });
    expect(collections[0].fragments[0].block.section.appendix).toBe(true);
  });

  test("includes are relative to the file that has them, and do not work inside fences", async () => {
    const files = {
      "d.md": mmark("{{sub/part.md}}\n\n~~~ text\n{{gone}}\n~~~"),
      "sub/part.md": "<{{g.abnf}}[2,4]\n\n<{{g.abnf}}[/d =/,]\n",
      "sub/g.abnf": "a = BIT\nb = BIT\nc = BIT\nd = BIT",
    };
    expect([await namesOf(files), await faultsOf(files)]).toEqual([["b", "c", "d"], []]);
  });
});

test.each(["\n", ""])(
  "the end of a backtick fence hides no block in kramdown-rfc: %j",
  async (gap) => {
    const blocks = ["```http\nGET /\n\n```\n", "~~~ abnf\nlabel = 1*DIGIT\n~~~\n", "```\nx\n```\n"];
    const body = blocks.join(gap);
    const { fragments } = await grammarOf({ "d.md": kramdown(body) });
    expect(fragments.map(({ tagged }) => tagged)).toEqual([true]);
  },
);

test("rules between bare backticks are not lost in kramdown-rfc, which has no such fence", async () => {
  const body =
    "Its ABNF is:\n\n```\nlabel = 1*DIGIT\n```\n\n```json\n{}\n```\nlimit = 1*DIGIT\n\n```\nx\n```\n";
  const { rules } = await grammarOf({ "d.md": kramdown(body) });
  expect(rules.map(({ name }) => name)).toEqual(["label"]);
});
