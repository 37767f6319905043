// What a check reads from git, and what from the disk.
import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fence, kramdown, project } from "../support.ts";

const [GOOD, BAD] = [fence("a = BIT"), fence("a = (")];
const including = (line) => kramdown(`~~~ abnf\na = b\n{::${line}}\n~~~`);
const SAVE = "git add . && git commit -qm change";

function repository(files, script = SAVE) {
  const place = project(files);
  const sh = (line) => expect(place.exec("sh", "-c", line)).toMatchObject({ status: 0 });
  sh(`git init -q && ${script}`);
  return { ...place, sh };
}

describe("the index", () => {
  test.each([
    ["hides a fault that is staged", BAD, GOOD, 1],
    ["adds a fault", GOOD, BAD, 0],
  ])("counts, where an edit that is not staged %s", (_, staged, onDisk, status) => {
    const { run, write } = repository({ "d.md": staged }, "git add .");
    write("d.md", onDisk);
    expect(run("check --staged").status).toBe(status);
  });

  test("has a file that is gone from the disk", () => {
    const files = { "d.md": including("include-all sub/*"), "sub/g.abnf": "b = (\n" };
    const { run } = repository(files, "git add . && rm -r sub");
    expect(run("check --staged").stdout).toMatch(/^sub\/g.abnf:1:5: error/);
  });

  test("has a file that a sparse checkout leaves out", () => {
    const files = { "d.md": including("include g.abnf"), "g.abnf": "b = BIT\n" };
    const { run } = repository(
      files,
      "git add . && git update-index --skip-worktree g.abnf && rm g.abnf",
    );
    expect(run("check --staged").stdout).toMatch(/^d.md: 2 rules in 1 fragment\n/);
  });

  test("lists a folder with what is staged or ignored, each once, and nothing else", () => {
    const files = {
      "d.md": including("include-all sub/*"),
      "sub/staged.abnf": "b = c\n",
      "sub/built.abnf": "c = BIT\n",
      "sub/stray.abnf": "d = (\n",
      "other/far.abnf": "e = (\n",
      ".gitignore": "built.abnf\n",
    };
    const { run } = repository(files, "git add d.md sub/staged.abnf .gitignore");
    expect(run("check --staged").stdout).toMatch(/^d.md: 3 rules in 1 fragment\n/);
  });

  test("lacks settings and folders that are not staged", () => {
    const files = {
      "d.md": including("include-all sub/*"),
      "sub/g.abnf": "b = BIT\n",
      ".rfc-abnf.json": "{",
    };
    const { run } = repository(files, "git add d.md");
    expect(run("check --staged")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("cannot read sub/*"),
    });
  });

  test("says of a file that is nowhere that it is missing, and not that it is unstaged", () => {
    const { run } = repository({ "d.md": including("include g.abnf") }, "git add .");
    expect(run("check --staged").stdout).toMatch(/g.abnf.*no such file/);
  });

  test("leaves to the disk what is outside the work tree, and what a submodule holds", () => {
    const outside = project({ "rfc1.abnf": "c = BIT\n" });
    const { run } = repository(
      { "d.md": including("include common/g.abnf"), "common/g.abnf": "b = c\n" },
      `(cd common && git init -q && ${SAVE}) && git add .`,
    );
    expect(run(`check --staged --import ${outside.path("rfc1.abnf")}`).status).toBe(0);
  });

  test("bounds the includes of a document in a folder by the work tree", () => {
    const files = { "sub/d.md": including("include ../g.abnf"), "g.abnf": "b = BIT\n" };
    expect(repository(files, "git add .").run("check --staged").status).toBe(0);
  });
});

describe("an earlier revision", () => {
  const long = (word) => `${`${word} is a line of prose.\n`.repeat(20)}\n${BAD}`;

  test("follows each of several renames, and takes no other file for a new one", () => {
    const { run, sh, write } = repository({ "a.md": long("One"), "b.md": long("Two") });
    sh("git mv a.md x.md && git mv b.md y.md");
    expect(run("check --staged --since HEAD").status).toBe(0);
    write("new.md", "# New\n\n```abnf\nflap = ( DIGIT\n```\n");
    expect(run("check --since HEAD new.md").status).toBe(1);
  });

  test("follows a rename in the index, whatever has become of the file since", () => {
    const { run, sh, path } = repository({ "a.md": long("One") });
    sh("git mv a.md x.md");
    rmSync(path("x.md"));
    expect(run("check --staged --since HEAD")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("(old)"),
    });
  });
});

describe("--changed finds a deleted file by itself", () => {
  const files = { "d.md": including("include g.abnf"), "g.abnf": "b = BIT\n", "notes.md": "" };

  test("in the index", () => {
    const { run, sh } = repository(files);
    expect(run("check --changed notes.md").status).toBe(0);
    sh("git rm -q g.abnf");
    expect(run("check --changed notes.md").status).toBe(1);
  });

  test("in the index, given half a range", () => {
    const { run } = repository(files, `${SAVE} && git rm -q g.abnf`);
    const env = { PRE_COMMIT_FROM_REF: "HEAD" };
    expect(run("check --changed notes.md", { env }).status).toBe(1);
  });

  test("in pre-commit's range", () => {
    const { run } = repository(files, `${SAVE} && rm g.abnf && ${SAVE}`);
    const env = { PRE_COMMIT_FROM_REF: "HEAD~", PRE_COMMIT_TO_REF: "HEAD" };
    expect(run("check --changed notes.md", { env }).status).toBe(1);
  });
});

test("a folder whose files are each ignored has none to check", () => {
  const { run } = repository({ "sub/d.md": BAD, "e.md": GOOD, ".gitignore": "d.md\n" });
  expect(run("check sub e.md").status).toBe(0);
});

test("without git, --staged says so", () => {
  const { run, path } = repository({ "d.md": GOOD });
  expect(run("check --staged", { env: { PATH: path("nothing") } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot run git"),
  });
});
