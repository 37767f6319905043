// What the hook and `diff` say about a change to a grammar.
import { expect, test } from "vitest";
import { changesForHook, entriesFor } from "../../src/cli/reporters/changes.ts";
import { diff } from "../../src/language/diff.ts";
import { grammarOf, project, sourcecode, xml } from "../support.ts";

const IMPORTED = "a = host ; see RFC 3986\n";

test.each([
  ["a = %x20-7F\n", "a = %x20-7E\n", '  "a" no longer matches "\\u007f"\n'],
  ["a = b SP\nb = BIT\n", 'a = b SP\nb = "0"\n', '  "b" no longer matches "1"\n'],
  ["a = CRLF\nCRLF = [ CR ] LF\n", "a = CRLF\n", '  "a" no longer matches "\\n"\n'],
  ["a = CRLF\n", "a = CRLF\nCRLF = [ CR ] LF\n", '  "a" now matches "\\n"\n'],
  ['BIT =/ "2"\n', 'BIT = "2"\n', '  "BIT" no longer matches "0"\n'],
  [
    'a = SP <any CHAR except CR> / "x"\n',
    'a = SP <any CHAR except CR> / " y"\n',
    '  "a" no longer matches "x"\n',
  ],
  ["a = b\n", "a = b\nb = BIT\n", ""],
  ["a = b\nb = BIT\n", "a = b\n", ""],
  [IMPORTED, "a = <host, see RFC 3986>\n", ""],
])("from %j to %j, the hook says %j", async (before, after, expected) => {
  expect(changesForHook(await grammarOf(before), await grammarOf(after))).toBe(expected);
});

test.each([
  ["a = SP\n", 'a = SP\nb = "(" b ")"\n', ["b: added"]],
  ["a = SP\n", "a = SP\nb = 9999999SP\n", ["b: added"]],
  ["a = CR\nCR = %x0D\n", "a = CR\n", ["CR: removed"]],
  ['BIT =/ "x"\n', 'WSP =/ "x"\n', ["WSP: added", "BIT: removed"]],
  ["a = b\nb = 1*BIT\n", "a = 1*BIT\nc = 1*BIT\n", ["c: added", "b: removed"]],
  [
    "a = x SP y\nx = BIT\ny = BIT\n",
    "a = first SP last\nlast = BIT\nfirst = BIT\n",
    ["last: renamed from y", "first: renamed from x"],
  ],
  ["a = <any CHAR except CR>\n", "a = %x01-0C / %x0E-7F\n", ["a: undecided"]],
  [IMPORTED, "a = <host, see RFC 3986>\n", ["a: same, except for its prose"]],
  ["a = host\nhost = BIT\n", "a = <host, see RFC 3986>\nhost = BIT\n", ["a: changed"]],
  [
    "a = b\nb = BIT\n",
    "a = b\nb = BIT (\n",
    ["b: undecided", "perhaps changed through the rules they use: a"],
  ],
  [
    "a = b\nb = BIT\nc = d\nd = SP\n",
    "a = b\nb = BIT (\nc = d\nd = WSP\n",
    ["b: undecided", "d: widened", "changed only through the rules they use: c, and perhaps a"],
  ],
])("from %j to %j, diff lists %j", async (oldText, newText, expected) => {
  const [before, after] = [await grammarOf(oldText), await grammarOf(newText)];
  expect(entriesFor(diff(before, after), after, String).map(({ title }) => title)).toEqual(
    expected,
  );
});

test("a rule in a version that cannot be read is not called removed or added", () => {
  const good = xml(sourcecode("a = BIT"));
  const bad = good.replace("</name>", "</nmae>");
  const { run, exec, write } = project({ "good.xml": good, "d.xml": bad });
  expect(run("diff good.xml d.xml")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a: undecided/),
  });
  exec("sh", "-c", "git init -q && git add . && git commit -qm one");
  write("d.xml", good);
  expect(run("diff --since HEAD")).toMatchObject({
    stdout: expect.stringContaining("a: undecided"),
    stderr: "d.xml could not be read in full as it was in HEAD\n",
  });
});
