import { chmodSync, existsSync, mkdirSync, readlinkSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fence, kramdown, project, spawn } from "../support.ts";

const [GOOD, BAD] = [fence("a = BIT"), fence("a = (")];

function repository(files = {}) {
  const place = project(files);
  const git = (...args) => place.exec("git", ...args);
  git("init", "-q");
  mkdirSync(place.path(".git/hooks"), { recursive: true });
  const commit = (text, folder = ".") => {
    place.write(`${folder}/my draft.md`, text);
    git("-C", folder, "add", "my draft.md");
    return git("-C", folder, "commit", "-qm", "change");
  };
  return { ...place, git, commit };
}

describe("check --staged", () => {
  const draft = {
    "d.md": kramdown("~~~ abnf\n{::include part.abnf}\nb = BIT\n~~~"),
    "part.abnf": "a = b\n",
    "broken.md": BAD,
  };

  test("judges the index, not the work tree, and leaves other documents alone", () => {
    const { run, git, write } = repository(draft);
    git("add", ".");
    git("commit", "-qm", "first");
    write("part.abnf", "a = c\n");
    expect(run("check --staged")).toMatchObject({ status: 0, stdout: "" });
    git("add", ".");
    write("part.abnf", "a = b\n");
    expect(run("check --staged")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^part.abnf:1:5: [^]*\nd.md: 2 rules[^\n]*\n(.*notes?.*\n)?$/),
    });
  });

  test("reads the staged settings, and notices an include that is not staged", () => {
    const { run, git, write } = repository({
      ...draft,
      "rfc-abnf.json": '{ "severity": { "syntax": "off" } }',
    });
    git("add", "broken.md", "rfc-abnf.json");
    write("rfc-abnf.json", "{}");
    expect(run("check --staged").status).toBe(0);
    git("add", "d.md");
    expect(run("check --staged")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("not staged"),
    });
    write(".gitignore", "part.abnf");
    expect(run("check --staged").status).toBe(0);
  });

  test("--changed does the same for files that are named", () => {
    const { run } = repository(draft);
    expect(run("check --changed part.abnf")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^d.md: 2 rules/),
    });
  });

  test("outside a repository it says so", () => {
    expect(project().run("check --staged")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("not a git repository"),
    });
  });
});

describe("hook", () => {
  test("blocks a bad commit and passes a good one, from a bare PATH, until it is uninstalled", () => {
    const { run, commit, path, folder, exec } = repository();
    expect([run("hook install").status, run("hook install").status]).toEqual([0, 0]);
    expect(commit(BAD)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("my draft.md:2:5"),
    });
    mkdirSync(path("bare"));
    for (const tool of ["git", "dirname"]) {
      symlinkSync(exec("sh", "-c", `command -v ${tool}`).stdout.trim(), path(`bare/${tool}`));
    }
    expect(
      spawn(path(".git/hooks/pre-commit"), [], { cwd: folder, env: { PATH: path("bare") } }),
    ).toMatchObject({ status: 1, stdout: expect.stringContaining("[syntax]") });
    expect(commit(GOOD).status).toBe(0);
    run("hook uninstall");
    expect([existsSync(path(".git/hooks/pre-commit")), commit(BAD).status]).toEqual([false, 0]);
  });

  test("joins a shell script that is there, and leaves it as it was", () => {
    const script = '#!/bin/sh\necho "ran $(basename "$0")"\n';
    const { run, commit, path, read } = repository({ ".git/hooks/pre-commit": script });
    chmodSync(path(".git/hooks/pre-commit"), 0o755);
    run("hook install");
    expect([commit(BAD).status, commit(GOOD).stderr]).toEqual([
      1,
      expect.stringContaining("ran pre-commit\n"),
    ]);
    run("hook uninstall");
    expect(read(".git/hooks/pre-commit")).toBe(script);
  });

  test("moves a symbolic link aside, still runs it, and puts it back", () => {
    const script = "#!/bin/sh\necho shared\nexit 1\n";
    const { run, commit, path, read } = repository({ "lib/hook.sh": script });
    chmodSync(path("lib/hook.sh"), 0o755);
    symlinkSync("../../lib/hook.sh", path(".git/hooks/pre-commit"));
    run("hook install");
    expect([read("lib/hook.sh"), commit(GOOD)]).toMatchObject([
      script,
      { status: 1, stderr: expect.stringContaining("shared") },
    ]);
    run("hook uninstall");
    expect(readlinkSync(path(".git/hooks/pre-commit"))).toBe("../../lib/hook.sh");
  });

  test("follows core.hooksPath from a subfolder", () => {
    const { run, commit, git, path } = repository({ "sub/x": "" });
    git("config", "core.hooksPath", "my-hooks");
    run("hook install", { cwd: path("sub") });
    expect([existsSync(path("my-hooks/pre-commit")), commit(BAD).status]).toEqual([true, 1]);
  });

  test("works in a linked work tree", () => {
    const { run, commit, git, path } = repository();
    commit(GOOD);
    git("worktree", "add", "-q", "linked");
    run("hook install", { cwd: path("linked") });
    expect([commit(BAD, "linked").status, commit(fence("a = SP"), "linked").status]).toEqual([
      1, 0,
    ]);
  });
});
