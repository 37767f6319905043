import { symlinkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import {
  diagnosticsOf,
  draftOf,
  faultsOf,
  kramdown,
  project,
  sourcecode,
  xml,
} from "../support.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const laughs = times(9, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join("");

test.each([
  ["brackets", `a = ${"(".repeat(201)}b${")".repeat(201)}`, /g.abnf:1:205: .* limit of 200/],
  ["XML", { "d.xml": "<a>".repeat(1001) }, /limit of 1,000/],
  [
    "entities",
    {
      "d.xml": `<!DOCTYPE rfc [<!ENTITY e0 "${"x".repeat(99)}">${laughs}]>${xml(sourcecode("&e9;"))}`,
    },
    /limit of 10 MiB/,
  ],
  [
    "an entity in itself",
    { "d.xml": `<!DOCTYPE rfc [<!ENTITY e "&e;">]>${xml("&e;")}` },
    /refers to itself/,
  ],
  ["quotations", { "d.md": `${"> ".repeat(101)}a` }, /limit of 100/],
  ["lists in kramdown", { "d.md": kramdown(`${"* ".repeat(101)}a`) }, /limit of 100/],
  [
    "includes",
    Object.fromEntries(times(19, (n) => [`${n}.md`, kramdown(`{::include-nested ${n + 1}.md}`)])),
    /limit of 16/,
  ],
  [
    "the number of includes",
    Object.fromEntries(
      times(6, (n) => [
        `${n}.md`,
        n === 5 ? "x" : kramdown(`{::include-nested ${n + 1}.md}\n`.repeat(9)),
      ]),
    ),
    /10,000 files/,
  ],
])("the limit on %s is named when it is passed", async (_, files, message) => {
  await expect(draftOf(files)).rejects.toThrow(message);
});

test("what is just within the limits is read", async () => {
  expect(await faultsOf(`a = ${"1*(".repeat(200)}DIGIT${")".repeat(200)}`)).toEqual([]);
  expect(await faultsOf(`a = ${"1#(".repeat(200)}DIGIT${")".repeat(200)} [a]`)).toEqual([]);
  expect(
    await faultsOf({
      "d.xml": `${"<section>".repeat(999)}${sourcecode("a = b")}${"</section>".repeat(999)}`,
    }),
  ).toEqual(["error undefined-rule b"]);
});

test("a file over 64 MiB is refused", () => {
  const { path, run } = project({ "g.abnf": "" });
  truncateSync(path("g.abnf"), 64 * 2 ** 20 + 1);
  expect(run("check g.abnf")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("limit of 64 MiB"),
  });
});

test("no walk over the rules recurses", async () => {
  const ring = times(20_000, (n) => `r${n} = r${(n + 1) % 20_000} / DIGIT`).join("\n");
  expect((await diagnosticsOf(ring)).map(({ code }) => code)).toEqual(["left-recursion"]);
});

test.each([
  ["d.xml", xml('<sourcecode type="abnf" src="../private.abnf"/>')],
  ["d.xml", xml('<sourcecode type="abnf" src="link.abnf"/>')],
  ["d.xml", `<!DOCTYPE rfc [<!ENTITY p SYSTEM "../private.abnf">]>${xml(sourcecode("&p;"))}`],
  ["d.md", kramdown("~~~ abnf\n{::include ../private.abnf}\n~~~")],
  ["d.abnf", "; rfc-abnf: import ../private.abnf\na = secret"],
])("%s cannot reach outside its folder: %j", (name, text) => {
  const { path, run, exec } = project({ "private.abnf": 'secret = "hidden"', [`p/${name}`]: text });
  symlinkSync("../private.abnf", path("p/link.abnf"));
  const { status, stdout, stderr } = run(`collect --standalone p/${name}`);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("is outside the project");
  exec("git", "init", "-q");
  expect(run(`collect --standalone p/${name}`).stdout).toContain('"hidden"');
});

test("settings cannot reach outside either, nor a document into git's own files", () => {
  const { run, exec } = project({
    "p/rfc-abnf.json": '{ "library": ".." }',
    "p/g.abnf": "",
    "d.xml": xml('<sourcecode type="abnf" src=".git/config"/>'),
  });
  expect(run("check p/g.abnf")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("outside the project"),
  });
  exec("git", "init", "-q");
  expect(run("check d.xml").stdout).toContain("outside the project");
});

test("a remote block is an error, and is not fetched", async () => {
  const [finding] = await diagnosticsOf({
    "d.xml": xml('<sourcecode type="abnf" src="https://example.invalid/g.abnf"/>'),
  });
  expect(finding).toMatchObject({
    code: "include",
    message: expect.stringContaining("is not downloaded"),
  });
});

test("neither a pattern nor a link in the project's library shows what is outside", () => {
  const { run, path } = project({
    "private.abnf": 'secret = "hidden"',
    "p/rfc-abnf.json": '{ "library": "." }',
    "p/d.md": kramdown("{::include-all ../*.abnf}\n\n~~~ abnf\na = <secret, see RFC 1001>\n~~~"),
  });
  symlinkSync("../private.abnf", path("p/rfc1001.abnf"));
  const { stdout, stderr } = run("collect --standalone --force p/d.md");
  expect(stderr).toContain("outside the project");
  expect(stdout + stderr).not.toMatch(/private|hidden/);
});
