import { expect, test } from "vitest";
import { runChecks } from "../../src/actions/check.ts";
import { draftOf, tildeFence, kramdown, project, sourcecode, xml } from "../support.ts";

const rules = (digits) => `bin = "#" aisle "/" ${digits}DIGIT\naisle = 2ALPHA`;
const GOOD = ["#NW/1", "#NE/22", "#SW/3", "#SE/4"];
const table = (cells) => ["| Bin |", "|---|", ...cells.map((cell) => `| \`${cell}\` |`)].join("\n");
const draft = (prose, digits = "1*2") => kramdown(`${tildeFence(rules(digits))}\n\n${prose}\n`);

async function mismatches(text, before) {
  const load = (source) => draftOf({ [source.startsWith("<") ? "d.xml" : "d.md"]: source });
  const findings = runChecks(await load(text), {}, before && (await load(before)));
  return findings
    .filter(({ code }) => code === "example-mismatch")
    .map(({ at }) => at.file.text.slice(at.start, at.end));
}

const all = [...GOOD, "#NW-5"];
test.each([
  ["a column", draft(table(all))],
  ["a list", draft(all.map((one) => `* \`${one}\` is one`).join("\n"))],
  ["a block", draft(tildeFence(all.join("\n"), ""))],
  [
    "an XML table",
    xml(
      `${sourcecode(rules("1*2"))}<table>${all.map((one) => `<tr><td><tt>${one}</tt></td></tr>`).join("")}</table>`,
    ),
  ],
])("the one string of %s that does not match is reported", async (_, text) => {
  expect(await mismatches(text)).toEqual(["-"]);
});

test.each([
  ['id = <any ALPHA except "x"> "=" 1*DIGIT', ["a=1", "b=2", "c=3", "/x/y.z"], []],
  ['price = %x20AC 1*DIGIT ":-"', ["€1:-", "€2:-", "€3:-", "£4:-"], []],
  ['pair = "b=" DIGIT / SP "a=" DIGIT', ["a=1", "a=2", "a=x", "b=3", "b=4"], ["x"]],
])("a string is unrelated only if its first character fails: %s", async (rule, cells, found) => {
  expect(await mismatches(kramdown(`${tildeFence(rule)}\n\n${table(cells)}\n`))).toEqual(found);
});

test("of two rules that match a list, the one defined nearer to it is named", async () => {
  const define = (name) => `# ${name}\n\n${tildeFence(`${name} = "#" 2ALPHA "/" 1*2DIGIT`)}\n`;
  const text = kramdown(`${define("shelf")}${define("bin")}${table(all)}\n`);
  expect(runChecks(await draftOf({ "d.md": text }))).toContainEqual(
    expect.objectContaining({ code: "example-mismatch", rule: "bin" }),
  );
});

test("a rule that matches any word does not take over a list", async () => {
  const text = kramdown(`${tildeFence(`${rules("1*2")}\nword = 1*VCHAR`)}\n\n${table(all)}\n`);
  expect(await mismatches(text)).toEqual(["-"]);
});

test.each([
  ["lines with a speaker", all.map((one) => `C: ${one}`)],
  ["a message with a folded line", [...all, "Note: a", "  b"]],
])("%s are not a list", async (_, lines) => {
  expect(await mismatches(draft(tildeFence(lines.join("\n"), "")))).toEqual([]);
});

test("plain words in a column do not count against its rule", async () => {
  expect(await mismatches(draft(table([...all, "none", "other"])))).toEqual(["-"]);
});

test("a column of mostly plain words is not a list of examples", async () => {
  const words = ["one", "two", "three", "four", "five", "six"];
  expect(await mismatches(draft(table([...all, ...words])))).toEqual([]);
});

test("a string in a list is reported for extra text after a complete match", async () => {
  expect(await mismatches(draft(table([...GOOD, "#NW/12!"])))).toEqual(["!"]);
});

test("a string that matches another rule is an example of that one", async () => {
  const text = kramdown(
    `${tildeFence(`${rules("1*2")}\nbay = "#" 2ALPHA "-" DIGIT`)}\n\n${table(all)}\n`,
  );
  expect(await mismatches(text)).toEqual([]);
});

test("two tables in a row are separate", async () => {
  const other = "| Other |\n|---|\n| `#NW-5` |";
  expect(await mismatches(draft(`${table(GOOD)}\n\n${other}`))).toEqual([]);
});

test("an invisible hint for line breaking is not part of an example", async () => {
  expect(await mismatches(draft(table([...GOOD, "#NW\u2060/5"])))).toEqual([]);
});

test.each([
  ["too few match", ["#NW/1", "#NE/22", "#NW-5"]],
  ["too many fail", [...GOOD, "#NW-5", "#NW-6"]],
  ["it fails at its first character", [...GOOD, "@NW/5"]],
])("a string in a column is not reported if %s", async (_, cells) => {
  expect(await mismatches(draft(table(cells)))).toEqual([]);
});

test("a row that is called invalid is not reported", async () => {
  expect(await mismatches(draft(`${table(GOOD)}\n| \`#NW-5\` | invalid |`))).toEqual([]);
});

test.each([
  ["See `#NE/22`.", ["2"]],
  [tildeFence('bins IN TXT "#NE/22"', ""), ["2"]],
  [tildeFence("Bin: #NE/22", ""), ["2"]],
  ["```\n#NE/22\n```", ["2"]],
  [tildeFence('{ "bin": "#NE/22" }', "json"), ["2"]],
  [tildeFence('bin("#NE/22");', "js"), []],
  ["See `#NE/2` in aisle `NE`.", []],
])("after a rule is narrowed, %j gives %j", async (prose, expected) => {
  expect(await mismatches(draft(prose, "1"), draft(prose))).toEqual(expected);
});

test.each([
  ["PICK crate.seven", ["."]],
  ["crate.seven", []],
  ["PICK crate...seven", []],
  ["PICK <crate>", []],
])("after a rule loses its punctuation, %j gives %j", async (example, expected) => {
  const revision = (marks) =>
    kramdown(
      `${tildeFence(`pick = "PICK" SP name\nname = 1*( ALPHA${marks} )`)}\nSend \`${example}\`.`,
    );
  expect(await mismatches(revision(""), revision(' / "." / %x3C-3E'))).toEqual(expected);
});

test.each([
  ["a new keyword", 'a = "PICK" SP 1*ALPHA', 'a = "TAKE" SP 1*ALPHA', "PICK crate", ["P"]],
  ["a value that was always missing", 'a = "n=" 1*OCTET', 'a = "m=" 1*OCTET', "n=", []],
  ["an ellipsis in the syntax", 'a = "[" [ SP ] "...]"', 'a = "[...]"', "[ ...]", [" "]],
  ["real angle brackets", 'a = "<" 1*( ALPHA / "-" ) ">"', 'a = "<" 1*ALPHA ">"', "<a-b>", ["-"]],
  [
    "an implied end",
    'a = "n=" 2*DIGIT b\nb = LF / ";"',
    'a = "n=" 2DIGIT b\nb = LF / ";"',
    "n=123",
    ["3"],
  ],
  ["a renamed user", 'a = "#" b\nb = 2*DIGIT', 'c = "#" b\nb = 2DIGIT', "#123", ["3"]],
])("history judges an example with %s", async (_, before, after, example, expected) => {
  const revision = (text) => kramdown(`${tildeFence(text)}\nSee \`${example}\`.`);
  expect(await mismatches(revision(after), revision(before))).toEqual(expected);
});

test("a renamed block is not compared with another block's rule of the same name", async () => {
  const revision = (name) =>
    xml(
      sourcecode('pick = "a=" DIGIT', ' name="v1"') +
        sourcecode('pick = "b=" DIGIT', ` name="${name}"`) +
        "<t><tt>a=1</tt></t>",
    );
  expect(await mismatches(revision("v3"), revision("v2"))).toEqual([]);
});

test.each([
  ['<spanx style="verb">#NE/22</spanx>', ["2"]],
  ['<spanx style="emph">#NE/22</spanx>', []],
])("in RFC XML v2, %s gives %j", async (span, expected) => {
  const revision = (digits) => xml(`${sourcecode(rules(digits))}<t>${span}</t>`);
  expect(await mismatches(revision("1"), revision("1*2"))).toEqual(expected);
});

test("the hook and diff --since show a change of meaning, and the summary counts examples", () => {
  const { run, exec, write } = project({ "d.md": draft(table(GOOD)) });
  exec("sh", "-c", "git init -q && git add . && git commit -qm one");
  write("d.md", draft(table(GOOD), "1*3").replaceAll("aisle", "row"));
  exec("git", "add", ".");
  const { status, stdout } = run("check --staged");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/4 examples checked\n {2}"bin" now matches/),
  ]);
  expect(run("diff --since HEAD --format markdown").stdout).toMatch(
    /^### `d.md`\n\n- `bin`: widened\n {2}- only the new matches `"#.*"`\n- `row`: renamed from `aisle`\n/,
  );
  write(".rfc-abnf.json", '{ "showChanges": false }');
  exec("git", "add", ".");
  expect(run("check --staged").stdout).not.toContain("now matches");
});

test.each([
  ['bin = "BIN" side ":" DIGIT', "BIN;SIDE=1:2", [";"]],
  ['bin = "BIN=" side', "BIN: the first one", []],
  ['bin = "BIN-ID:" 1*ALPHA', "BIN-ID:NORTH:", [":"]],
  ['Bin = 2ALPHA "-" 3DIGIT', "Bin: NW-12", [""]],
])("with %j, the example %j gives %j", async (rule, example, expected) => {
  const text = kramdown(
    `${tildeFence(`${rule}\nside = "SIDE=" DIGIT`)}\n${tildeFence(example, "")}`,
  );
  expect(await mismatches(text)).toEqual(expected);
});

test("diff draws no conclusion from a rule with a syntax error", () => {
  const { run } = project({
    "old.abnf": "a = b SP\nb = BIT\n",
    "new.abnf": "a = b SP\nb = BIT (\n",
  });
  const { stdout } = run("diff --format markdown old.abnf new.abnf");
  expect(stdout).toContain("2 undecided\n\nThe new version has errors");
});
