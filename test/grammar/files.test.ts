// Grammar files beside a document, and the grammar that is made whole from its imports.
import { describe, expect, test } from "vitest";
import { faultsOf, fence, project } from "../support.ts";

const FILE = { "all.abnf": "bed = plot crop\nplot = 1*3DIGIT\ncrop = 1*ALPHA\nspare = SP\n" };
const DRIFTED = "bed = plot crop\nplot = 1*4DIGIT\ncrop = 1*ALPHA\nside = BIT";

describe("a grammar file that the document links to", () => {
  const linking = (link, rules) => ({ "d.md": `See ${link}.\n\n${fence(rules)}`, ...FILE });

  test.each(["[it](./all.abnf)", "[it](https://example.org/main/all.abnf)"])(
    "by %s is held against it, but for side rules",
    async (link) => {
      expect(await faultsOf(linking(link, DRIFTED))).toEqual(["error appendix-mismatch plot"]);
    },
  );

  test("is not, if the document changes most of its rules, or only names it", async () => {
    const proposal = "bed = crop plot\nplot = DIGIT\ncrop = 1*ALPHA";
    expect(await faultsOf(linking("[it](all.abnf)", proposal))).toEqual([]);
    expect(await faultsOf(linking("all.abnf", DRIFTED))).toEqual([]);
  });

  test("stops no writer, and is never written", () => {
    const { run, read } = project(linking("[it](all.abnf)", DRIFTED));
    expect([run("collect d.md").status, run("appendix d.md --write").status]).toEqual([0, 0]);
    expect(read("all.abnf")).toBe(FILE["all.abnf"]);
  });
});

describe("the setting against", () => {
  const SETTINGS = { ".rfc-abnf.json": '{ "against": "all.abnf" }', ...FILE };

  test("misses only what the shared rules need, and leaves other documents alone", async () => {
    const rules = "bed = plot crop\nplot = 1*3DIGIT\ncrop = 1*leaf\nleaf = BIT\nside = SP";
    expect(await faultsOf({ "d.md": fence(rules), ...SETTINGS })).toEqual([
      "error appendix-missing leaf",
      "error appendix-mismatch crop",
    ]);
    expect(await faultsOf({ "d.md": fence("other = BIT"), ...SETTINGS })).toEqual([]);
  });

  test("has appendix update the file, and keep the rules of others", () => {
    const { run, read } = project({ "d.md": fence(DRIFTED), ...SETTINGS });
    expect([run("check").status, run("appendix --write --prune").status]).toEqual([1, 0]);
    expect(read("all.abnf")).toBe(FILE["all.abnf"].replace("1*3", "1*4"));
  });
});

describe("collect --standalone", () => {
  const standalone = (name, text) =>
    project({ "g.abnf": "top = <part, see RFC 19901>", [`lib/rfc19901.${name}`]: text }).run(
      "collect --standalone --library lib g.abnf",
    );
  const printed = (...parts) => `Request for Comments: 19901\n\n${parts.join("\n\n")}\n`;

  test("takes a rule from the formal syntax, and not from an earlier sketch", () => {
    const text = printed(
      "1.  Overview",
      "   The shape is, in ABNF:",
      '      part = "sketch" 1*ALPHA',
      "2.  Formal Syntax",
      '      part = "real" 1*DIGIT',
    );
    expect(standalone("txt", text).stdout).toContain('\npart = "real" 1*DIGIT\n');
  });

  test("defines what it writes for an older quote, and what an exception names", () => {
    const older = printed("   This is the BNF of RFC 822.", '      part = <"> 1*ALPHA | "x"');
    expect(standalone("txt", older).stdout).toMatch(/^DQUOTE = /m);
    const { stdout, stderr } = standalone("abnf", 'part = <any VCHAR except gap>\ngap = "("');
    expect(stdout.match(/^\w+(?= =)/gm).sort()).toEqual(["VCHAR", "gap", "part", "top"]);
    expect(stderr).toBe("defined in prose, which no parser can follow: part\n");
  });

  test.each([
    ["part = BIT /", "not valid ABNF, and printed as written: part"],
    ["part = gone", "not available, so not added: gone"],
  ])("says what is wrong with %j", (text, message) => {
    expect(standalone("abnf", text).stderr).toContain(message);
  });
});

test("a core rule may be imported from an RFC that does not print it", async () => {
  const files = {
    "d.md": fence("a = 1*DIGIT\nDIGIT = <DIGIT, see RFC 99001>"),
    "rfcs/rfc99001.abnf": "b = 2DIGIT\n",
  };
  expect(await faultsOf(files, { library: "rfcs" })).toEqual([]);
});
