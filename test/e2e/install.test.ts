import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fence, project, root, sample, spawn, withAppendix } from "../support.ts";

/** A repository with the files of this checkout, committed or not, and nothing built. */
function source() {
  const place = project();
  const names = spawn("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
  }).stdout.split("\0");
  for (const name of names.filter((one) => one && existsSync(join(root, one)))) {
    cpSync(join(root, name), place.path(name));
  }
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "source"],
  ]) {
    place.exec("git", ...args);
  }
  return place;
}

function packed() {
  const { exec, path } = source();
  expect(exec("npm", "ci").status).toBe(0);
  // pre-commit takes all of this output for the name of the file.
  return path(exec("npm", "pack").stdout.trim());
}

const PROGRAM = `import { check, type Diagnostic, load } from "rfc-abnf";
const grammar = await load("d.xml");
const diagnostics: readonly Diagnostic[] = (await check("g.abnf", { text: "a = b" })).diagnostics;
// @ts-expect-error A verdict is not a string, so the types are really there.
const matched: string = grammar.match("depot", "OSL").matched;
console.log(grammar.rules.length, diagnostics[0]?.code, matched);
`;

test.each([
  ["a tarball", packed],
  ["a git URL", () => `git+file://${source().folder}`],
])("installed from %s, the command runs and the library has its types", (_, locate) => {
  const { exec, path } = project({
    "package.json": '{ "type": "module" }',
    "d.xml": sample("parcel.xml"),
    "use.ts": PROGRAM,
  });
  expect(exec("npm", "install", locate())).toMatchObject({ status: 0 });
  expect(exec(path("node_modules/.bin/rfc-abnf"), "check", "d.xml").stdout).toContain(
    "appendix agrees",
  );
  expect(
    exec(
      join(root, "node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.ts",
    ),
  ).toMatchObject({ status: 0, stdout: "" });
  expect(exec("node", "use.js").stdout).toBe("6 undefined-rule true\n");
});

test("pre-commit blocks a bad commit and passes a good one", () => {
  const hooks = source();
  const { exec, write, folder, path } = project({ ".gitignore": "cache" });
  const attempt = (text) => {
    write("d.md", text);
    exec("git", "add", "d.md");
    return spawn("pre-commit", ["try-repo", hooks.folder, "rfc-abnf"], {
      cwd: folder,
      env: { PRE_COMMIT_HOME: path("cache") },
    });
  };
  exec("git", "init", "-q");
  expect(attempt(fence("a = ("))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("d.md:2:5: error"),
  });
  expect(attempt(fence("a = BIT"))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Passed"),
  });
});

test("pre-commit's other hooks update the appendix, and pass an old error", () => {
  const hooks = source();
  const rev = hooks.exec("git", "rev-parse", "HEAD").stdout.trim();
  const ids = [{ id: "rfc-abnf-appendix" }, { id: "rfc-abnf-only-new" }];
  const { exec, write, read, folder, path } = project({
    ".gitignore": "cache",
    ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: hooks.folder, rev, hooks: ids }] }),
    "d.md": withAppendix("a = BIT gone", "a = BIT gone"),
  });
  const run = () => {
    exec("git", "add", ".");
    return spawn("pre-commit", ["run"], { cwd: folder, env: { PRE_COMMIT_HOME: path("cache") } });
  };
  exec("sh", "-c", "git init -q && git add . && git commit -qm first");
  write("d.md", withAppendix("a = BIT gone\nb = SP", "a = BIT gone"));
  expect(run().stdout).toContain("files were modified");
  expect([read("d.md").match(/b = SP/g).length, run().status]).toEqual([2, 0]);
});
