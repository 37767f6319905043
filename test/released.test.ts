// What the releases have offered. Add to these lists at each release, and never take from them.
import { describe, expect, test } from "vitest";
import { codes } from "../src/source/codes.ts";
import { fence, kramdown, project, sample, tildeFence } from "./support.ts";

const FLAGS = {
  check:
    "--import --library --format --strict --verbose --start --against --fix --staged --changed --jobs --hazards --exclude --since",
  collect:
    "--import --library -o --output --anchors --name --sort --lists --standalone --force --format",
  extract: "--import --library --type --out-dir --passed-over --format",
  appendix: "--import --library --write --check --prune",
  refresh: "--import --library --write --check --against",
  link: "--import --library --write --check --auto --only-linked --per-block --per-rule",
  format: "--import --library --write --check --width --indent --align --no-align",
  view: "--import --library -o --output",
  match: "--import --library --file --lines --cases --bytes --tree --only --name --format --trace",
  generate: "--import --library -n --count --seed --name --format --invalid",
  diff: "--import --library --verbose --format --since",
  regex: "--import --library --name",
  fetch: "--import --library --mirror --timeout --dry-run",
  "hook install": "--only-new",
  lsp: "--import --library --stdio",
};

const CODES =
  `syntax malformed-document include undefined-rule conflicting-definition appendix-mismatch
appendix-missing invalid-range unmatchable-rule import-missing unknown-name
example-mismatch nonstandard-syntax older-notation no-rules core-redefined line-too-long
unused-rule appendix-undecided precedence comment-mismatch empty-loop unknown-directive
unknown-setting unresolved-import appendix-only prose-differs untagged-block case-mismatch
left-recursion quoted-name redundant-alternative case-insensitive unused-twin line-end stale-section import-mismatch
import-obsolete skipped-line abnf-reference ambiguous first-match unread-abnf backslash-in-string
missing-slash unlisted-rule removed-rule example-untried`.split(/\s+/);

const PLACE = ["file", "line", "column", "endLine", "endColumn"];
const keysOf = (object) => Object.keys(object);
const including = (items) => expect.arrayContaining(items);

/** What a page of help lists, at the start of its lines. */
const listedBy = (command) =>
  project()
    .run(`${command} --help`.trim())
    .stdout.split("Examples:")[0]
    .match(/(?<=^ {2}|^ {2}-\w, )[\w-]+/gm);

// These compare both ways, so that nothing is released without being pinned.
test.each(Object.entries(FLAGS))("%s has its flags", (command, flags) => {
  expect(listedBy(command).sort()).toEqual([...flags.split(" "), "-h", "--help"].sort());
});

test("the commands are all there", () => {
  const commandsOf = (parent) => listedBy(parent).filter((word) => !/^(-|help$)/.test(word));
  expect(commandsOf("").sort()).toEqual(
    Object.keys(FLAGS)
      .map((one) => one.split(" ")[0])
      .sort(),
  );
  expect(commandsOf("hook")).toEqual(["install", "uninstall"]);
});

test("the diagnostic codes are all there", () => {
  expect(Object.keys(codes).sort()).toEqual(CODES.toSorted());
});

describe("on a draft whose appendix has drifted", () => {
  const place = () => project({ "d.xml": sample("drifted.xml"), "p.xml": sample("parcel.xml") });
  const json = (args) => JSON.parse(place().run(args).stdout);

  test.each([
    ["check p.xml", 0],
    ["check d.xml", 1],
    ["check gone.xml", 2],
    ["check --no-such-flag", 2],
    ["collect d.xml", 1],
    ["appendix --check d.xml", 1],
    ["match p.xml depot OSL", 0],
    ["match p.xml depot OS", 1],
    ["diff p.xml p.xml", 0],
  ])("%s exits %i", (args, status) => {
    expect(place().run(args).status).toBe(status);
  });

  test("the JSON has its fields", () => {
    const [file] = json("check --format json d.xml").files;
    expect(keysOf(file)).toEqual(including(["path", "fragments", "rules", "diagnostics"]));
    const [finding] = file.diagnostics;
    expect(keysOf(finding)).toEqual(
      including([
        ...PLACE,
        "code",
        "severity",
        "message",
        "related",
        "rule",
        "witness",
        "detail",
        "fixes",
      ]),
    );
    expect(keysOf(finding.fixes[0])).toEqual(including(["title", "safe", "edits"]));
    expect(keysOf(finding.fixes[0].edits[0])).toEqual(including([...PLACE, "text"]));
    expect(keysOf(json("collect --format json p.xml").rules[0])).toEqual(
      including(["name", "anchor", "file", "line", "section", "uses", "usedBy", "text"]),
    );
    const [yes, no] = json("match --format json --tree p.xml depot OSL OS").results;
    expect(keysOf(yes.tree)).toEqual(["rule", "start", "end", "text", "children"]);
    expect(keysOf(no)).toEqual(including(["rule", "input", "matched", "offset", "expected"]));
    expect(keysOf(json("generate --format json p.xml depot"))).toEqual(
      including(["rule", "seed", "strings", "unresolved"]),
    );
    expect(keysOf(json("diff --verbose --format json p.xml p.xml").rules[0])).toEqual(
      including(["rule", "status"]),
    );
  });
});

test("settings and directives of format 1 are all understood", () => {
  const settings = {
    files: ["d.md"],
    imports: ["common.abnf"],
    library: "rfcs",
    start: ["a"],
    severity: { "unused-rule": "off" },
    format: { align: true, indent: "auto", width: 69 },
  };
  const directive = (words) => `<!-- rfc-abnf: ${words} -->\n`;
  const { run } = project({
    "rfc-abnf.json": JSON.stringify(settings),
    "common.abnf": "b = BIT\n",
    "more.abnf": "c = ALPHA\n",
    "rfcs/rfc1001.abnf": "e = BIT\n",
    "d.md": [
      ...["import more.abnf", "external d", "start a", "disable case-mismatch"].map(directive),
      fence("a = b / c / d / <e, see RFC 1001>\nf = bit"),
      directive("ignore") + fence("g = ("),
      directive("example f lines bytes") + fence("0\n1", "text"),
      directive("counterexample f") + fence("2", "text"),
      directive("collected") + fence("a = b / c / d / <e, see RFC 1001>\nf = BIT"),
    ].join("\n"),
  });
  expect(run("check --strict --verbose")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^d.md: 2 rules in 2 fragments, appendix agrees\n/),
  });
});

test("settings and directives of formats 2 and 3 are all understood", () => {
  const settings = { exclude: ["old/"], examples: { bits: "b lines" }, against: "all.abnf" };
  const { run } = project({
    ".rfc-abnf.json": JSON.stringify(settings),
    ".rfc-abnf/rfc1001.txt": "The ABNF is:\n\n   e = %x30-31\n",
    "old/broken.abnf": "x = (\n",
    "all.abnf": 'a = "x" / "X"\nb = 1*<e, see RFC 1001>\n',
    "d.md": [
      "<!-- rfc-abnf: examples words a -->\n",
      `<!-- rfc-abnf: allow redundant-alternative -->\n${fence('a = "x" / "X"')}`,
      fence("b = 1*<e, see RFC 1001>"),
      fence("y", "words"),
      fence("01\n2", "bits"),
    ].join("\n"),
  });
  const { files } = JSON.parse(run("check --format json").stdout);
  const { diagnostics, collected } = files.find(({ path }) => path === "d.md");
  expect(files.map(({ path }) => path)).not.toContain("old/broken.abnf");
  expect(collected).toEqual([{ file: "all.abnf", agrees: true, uncompared: 0 }]);
  const inDocument = diagnostics.filter(
    ({ file, severity }) => file === "d.md" && severity !== "note",
  );
  expect(inDocument.map(({ code, rule }) => `${code} ${rule}`)).toEqual([
    "example-mismatch a",
    "example-mismatch b",
  ]);
});

describe("what 1.1 added", () => {
  test("the showChanges setting is understood", () => {
    const { run } = project({
      ".rfc-abnf.json": '{ "showChanges": false }',
      "g.abnf": "a = BIT\n",
    });
    expect(run("check --strict g.abnf").status).toBe(0);
  });

  test("an anchor on a kramdown-rfc block is accepted", () => {
    const { run } = project({
      "d.md": kramdown('~~~ abnf\na = BIT\n~~~\n{: sourcecode-anchor="abnf-a"}'),
    });
    expect(run("link --check d.md").status).toBe(0);
  });

  test("the introduction marks an appendix as an exact copy", () => {
    const heading =
      "# Collected ABNF {#collected-abnf}\n\nThis section repeats the ABNF rules from the rest of this document.\n\n";
    const statusWith = (copy) =>
      project({ "d.md": kramdown(tildeFence("a = BIT ; a flag"), heading + tildeFence(copy)) }).run(
        "appendix --check d.md",
      ).status;
    expect(statusWith("a = BIT ; a flag")).toBe(0);
    expect(statusWith("a = BIT")).toBe(1);
  });

  test("diff gives a renamed rule under both names", () => {
    const { run } = project({ "old.abnf": 'a = 2DIGIT "x"\n', "new.abnf": 'b = 2DIGIT "x"\n' });
    expect(JSON.parse(run("diff --format json old.abnf new.abnf").stdout).rules).toEqual(
      including([
        expect.objectContaining({ rule: "b", status: "added", renamedFrom: "a" }),
        expect.objectContaining({ rule: "a", status: "removed", renamedTo: "b" }),
      ]),
    );
  });
});

test("an anchor is abnf- and the name in lower case", () => {
  const { run } = project({ "d.md": `# T\n\n${fence("Crate-ID = BIT")}` });
  expect(run("link d.md").stdout).toContain('<a id="abnf-crate-id">');
});

test("a seed gives the strings that it gave", () => {
  const { run } = project({ "p.xml": sample("parcel.xml") });
  expect(run("generate p.xml route -n 4 --seed 7").stdout).toBe(
    "<hhq>djf/lzb/zpr\n<Iqa>mhu\n<int>vcz/kqc\n<tsy>cVl\n",
  );
  expect(run("generate p.xml parcel-id -n 3 --seed 7 --invalid").stdout).toBe(
    "lg- 06895\nQl-4\t001099\nia-\x00809129\n",
  );
});
