import { expect, test } from "vitest";
import { fence, kramdown, project } from "../support.ts";

function repository(files) {
  const place = project(files);
  for (const args of ["init -q", "add -f .", "commit -qm one"]) {
    place.exec("git", ...args.split(" "));
  }
  return place;
}

test("a file that is named twice is checked once", () => {
  const { run } = project({ "a.abnf": "a = BIT\n" });
  expect(run("check a.abnf a.abnf").stdout).toBe(run("check a.abnf").stdout);
});

test("a folder shows only the documents with faults, and one alone keeps its summary", () => {
  const { run, write } = project({ "a.abnf": "a = BIT\n", "notes.md": "No rules." });
  expect(run("check").stdout).toMatch(/^a.abnf: 1 rule in 1 fragment\n1 document checked/);
  write("b.abnf", "b = BIT\n");
  expect(run("check").stdout).toBe("2 documents checked: 2 with ABNF, 0 errors, 0 warnings\n");
  write("c.abnf", "c = (\n");
  expect(run("check").stdout).toMatch(
    /^c.abnf:1:5: error[^]*\nc.abnf: 1 rule.*\n3 documents checked/,
  );
});

test("the setting and the flag exclude what a search finds, but not what is named", () => {
  const { run } = project({
    "old/a.abnf": "a = (",
    "out/b.abnf": "b = (",
    ".rfc-abnf.json": '{ "exclude": ["old/"] }',
  });
  expect([
    run("check").status,
    run("check --exclude out").status,
    run("check old/a.abnf").status,
  ]).toEqual([1, 0, 1]);
});

test("git says which files belong to the project", () => {
  const { run, write } = repository({ ".gitignore": "*.abnf\nbuilt/\n", "tracked.abnf": "a = (" });
  write("ignored.abnf", "b = (");
  write("built/c.abnf", "c = (");
  expect(run("check").stdout.match(/^\S+abnf(?=:1)/gm)).toEqual(["tracked.abnf"]);
  expect(run("check built").stdout).toContain("built/c.abnf:1");
});

test.each(["--staged", "--changed"])("with %s, a file that is gone counts as a change", (flag) => {
  const { run, exec } = repository({
    "d.md": kramdown("~~~ abnf\n{::include-all rules/*.abnf}\n~~~"),
    "rules/a.abnf": "a = lid\n",
    "rules/b.abnf": "lid = BIT\n",
  });
  expect(run(`check ${flag}`).status).toBe(0);
  exec("git", "rm", "-q", "rules/b.abnf");
  expect(run(`check ${flag}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"lid" is not defined'),
  });
});

test("a commit that takes a rule from one chapter checks the chapter that uses it", () => {
  const { run, exec, write } = repository({
    "one.md": fence("lid = BIT"),
    "two.md": fence("a = lid"),
  });
  write("one.md", fence("cover = BIT"));
  expect(run("check --staged").status).toBe(0);
  exec("git", "add", ".");
  expect(run("check --staged").stdout).toContain('two.md:2:5: error: "lid" is not defined');
});
