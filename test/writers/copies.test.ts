// Where a new appendix goes, and how its copies follow the spelling and the comments of the body.
import { describe, expect, test } from "vitest";
import { writeAppendix } from "../../src/actions/write-appendix.ts";
import { writeLayout } from "../../src/actions/write.ts";
import { INTRODUCTION } from "../../src/writers/generated.ts";
import { grammarOf, kramdown, mmark, project, sourcecode, written, xml } from "../support.ts";

const block = (text) => `~~~ abnf\n${text}\n~~~`;
const HEADINGS = {
  generated: `# Collected ABNF {#collected-abnf}\n\n${INTRODUCTION}`,
  "from 1.0": "# Collected ABNF {#collected-abnf}",
  "hand-written": "# Collected ABNF",
};
const draft = (kind, body, copy) => kramdown(block(body), `${HEADINGS[kind]}\n\n${block(copy)}`);

describe("a new appendix", () => {
  test.each([
    ["d.md", kramdown(block("a = SP"), '# Thanks\n{: numbered="no"}')],
    ["d.md", mmark(`${block("a = SP")}\n\n{backmatter}\n\n{numbered="no"}\n# Thanks`)],
    ["d.xml", xml(sourcecode("a = SP"), '<section numbered="no" title="Thanks"/>')],
  ])("comes before an unnumbered section in %s", async (path, text) => {
    expect(await written(path, text, writeAppendix)).toMatch(/Collected ABNF[^]*Thanks/);
  });

  test.each([
    ["d.md", kramdown(block("a = SP"), "{::include end.inc}"), '\n# Thanks\n{: numbered="no"}\n'],
    [
      "d.xml",
      xml(sourcecode("a = SP"), '<xi:include href="end.inc"/>'),
      '<?xml version="1.0"?>\n<section numbered="false" title="Thanks"/>\n',
    ],
  ])("goes before an include in %s, and not into it", (path, text, included) => {
    const { run, read } = project({ [path]: text, "end.inc": included });
    run(`appendix --write ${path}`);
    expect(read(path)).toMatch(/Collected ABNF[^]*end\.inc/);
    expect(read("end.inc")).toBe(included);
  });

  test("does not get the helper rules of a proposed variant", async () => {
    const proposal = `The proposed rule was:\n\n${block("a = helper\nhelper = BIT")}`;
    const text = kramdown(`${block("a = SP")}\n\n${proposal}`);
    expect(await written("d.md", text, writeAppendix)).toMatch(/Collected ABNF[^]*\na = SP\n~~~/);
  });

  test("is refused in prepped XML", async () => {
    const text = xml(sourcecode("a = SP")).replace("<rfc", '<rfc prepTime="2026-01-01T00:00:00"');
    await expect(written("d.xml", text, writeAppendix)).rejects.toThrow("prepped XML");
  });

  test("is indented like the other sections", async () => {
    const text = `<rfc version="3">\n  <middle>\n    <section>\n      ${sourcecode("a = SP")}\n    </section>\n  </middle>\n</rfc>\n`;
    expect(await written("d.xml", text, writeAppendix)).toContain(
      `  <back>\n    <section anchor="collected-abnf">\n      <name>Collected ABNF</name>\n      <t>${INTRODUCTION}</t>\n      <sourcecode type="abnf"><![CDATA[\na = SP\n]]></sourcecode>\n    </section>\n  </back>\n</rfc>`,
    );
  });

  test("keeps a formatted draft formatted", async () => {
    const text = kramdown(`${block("crate = fee")}\n\n${block("fee = DIGIT")}`);
    const result = await written("d.md", text, writeAppendix);
    expect(result).toContain("fee   = DIGIT");
    expect(await written("d.md", result, writeLayout)).toBe(result);
  });

  test("has the comments above rules", async () => {
    const body = "a = b\n\n; never empty\nb = SP";
    expect(await written("d.md", kramdown(block(body)), writeAppendix)).toContain(
      `${INTRODUCTION}\n\n${block(body)}`,
    );
  });
});

describe("a copy", () => {
  const SAME = undefined;
  test.each([
    ["generated", 'a = "Id-X"', 'a = "ID-x"'],
    ["generated", "a = DIGIT", "a = %x30-39"],
    ["generated", "a = DIGIT", "a = DIGIT ; at most 9"],
    ["generated", "a = DIGIT ; new", "a = DIGIT"],
    ["generated", "; new\na = DIGIT", "; old\na = DIGIT"],
    ["generated", "a = DIGIT", "; old\na = DIGIT"],
    ["generated", "; moved\na = DIGIT", "a = DIGIT ; moved"],
    ["from 1.0", 'a = "Id-X"', 'a = "ID-x"'],
    ["from 1.0", "a = DIGIT", "a = DIGIT ; at most 9"],
    ["hand-written", "a = SP ; one\n  / LF ; two", "a = SP ; two\n  / LF ; one"],
  ])("in an appendix that is %s follows %j from %j", async (kind, body, copy) => {
    expect(await written("d.md", draft(kind, body, copy), writeAppendix)).toBe(
      draft(kind, body, body),
    );
  });

  test.each([
    ["from 1.0", "; above\na = DIGIT ; beside", "a = DIGIT"],
    ["from 1.0", "a = DIGIT", "; from the editor\na = DIGIT"],
    ["hand-written", "a = DIGIT", "a = %x30-39 ; from the editor"],
  ])("in an appendix that is %s stays, with the body %j", async (kind, body, copy) => {
    const text = draft(kind, body, copy);
    expect(await written("d.md", text, writeAppendix)).toBe(text);
  });

  test.each([
    ["a = SP", "a = SP ; ours", "a = LF ; new", "a = LF ; new\n    ; ours"],
    ["a = SP ; old", "a = SP ; old", "a = SP", SAME],
    ["a = SP", "; ours\na = SP ; too", "b = SP", "; ours\nb = SP ; too"],
  ])(
    "keeps only comments that the body never had: %j, %j, then %j",
    async (old, copy, body, expected = body) => {
      const earlier = await grammarOf({ "d.md": draft("hand-written", old, copy) });
      const history = { lastCommitted: () => earlier };
      const text = draft("hand-written", body, copy);
      expect(await written("d.md", text, (one) => writeAppendix(one, { history }))).toBe(
        draft("hand-written", body, expected),
      );
    },
  );
});

describe("in a repository", () => {
  function committed(...texts) {
    const place = project();
    place.exec("git", "init", "--quiet");
    for (const text of texts) {
      place.write("d.md", text);
      place.exec("git", "add", ".");
      place.exec("git", "commit", "--quiet", "-m", "edit");
    }
    return place;
  }

  test("a comment that the body lost some commits ago goes, and the editor's stays", () => {
    const copy = "a = b ; old\nb = SP ; ours";
    const bodies = ["a = b ; old\nb = SP", "a = b\nb = SP", "a = b\nb = LF"];
    const { run } = committed(...bodies.map((body) => draft("generated", body, copy)));
    const { stdout, stderr } = run("appendix d.md");
    expect(stdout).toBe(draft("generated", bodies[2], "a = b\nb = LF ; ours"));
    expect(stderr).toContain("keep a comment that the body does not have: b");
  });

  test.each([
    ["b = SP", "a = SP\nlog = LF", /rfc-abnf appendix --write d\.md/],
    ["a = SP", "a = CR\nlog = LF", /rfc-abnf refresh --write d\.md/],
    ["a = LF", "a = CR\nlog = LF", /^fix this/m],
  ])("the hook's advice loses nothing after the edit %j, %j", (body, copy, advice) => {
    const { run, write, exec } = committed(draft("hand-written", "a = SP", "a = SP\nlog = LF"));
    write("d.md", draft("hand-written", body, copy));
    exec("git", "add", ".");
    const { stdout, stderr } = run("check --staged");
    expect(stdout + stderr).toMatch(advice);
  });
});

test("--prune leaves an inferred appendix alone", async () => {
  const rules = block("a = SP\nb = LF\nc = CR");
  const text = kramdown(rules, `# Elements\n\n${rules}\n\n## Potter\n\n${block("potter = 1*a")}`);
  expect(await written("d.md", text, (one) => writeAppendix(one, { prune: true }))).toBe(text);
});
