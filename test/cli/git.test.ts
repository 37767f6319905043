import { chmodSync, existsSync, mkdirSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { command, fence, kramdown, project, spawn, withAppendix } from "../support.ts";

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

describe("hook install", () => {
  test.each([
    ["a committed hooks folder", ".githooks", ".githooks/pre-commit"],
    ["Husky 9", ".husky/_", ".husky/pre-commit"],
  ])("writes no local path for %s, and says to commit the hook", (_, folder, hook) => {
    const { run, git, read } = repository({ [`${folder}/h`]: "" });
    git("add", ".");
    git("config", "core.hooksPath", folder);
    expect(run("hook install").stderr).toContain("commit these files");
    expect(read(hook)).toContain("rfc-abnf check --staged");
    expect(read(hook)).not.toContain(process.execPath);
  });

  test("can be undone when Husky's script is a symbolic link", () => {
    const { run, git, read, path } = repository({ ".husky/_/h": "", "tools/lint": "npm test\n" });
    symlinkSync("../tools/lint", path(".husky/pre-commit"));
    git("config", "core.hooksPath", ".husky/_");
    run("hook install");
    expect(read("tools/lint")).toContain("rfc-abnf check --staged");
    run("hook uninstall");
    expect(read(".husky/pre-commit")).toBe("npm test\n");
  });

  test("does not edit a file outside the repository through Husky's link", () => {
    const outside = project({ profile: "echo hello\n" });
    const { run, git, path } = repository({ ".husky/_/h": "" });
    symlinkSync(outside.path("profile"), path(".husky/pre-commit"));
    git("config", "core.hooksPath", ".husky/_");
    const { status, stderr } = run("hook install");
    expect([status, outside.read("profile")]).toEqual([2, "echo hello\n"]);
    expect(stderr).toContain("outside the repository");
  });

  test("edits Husky 9's script in place, although it is not executable", () => {
    const { run, git, read } = repository({ ".husky/_/h": "", ".husky/pre-commit": "npm test\n" });
    git("config", "core.hooksPath", ".husky/_");
    run("hook install");
    expect(read(".husky/pre-commit")).toMatch(/^# >>> rfc-abnf\n[^]*\nnpm test\n$/);
  });

  test("makes a new hook in a committed folder executable", () => {
    const { run, git, path } = repository({ ".githooks/README": "" });
    git("add", ".");
    git("config", "core.hooksPath", ".githooks");
    run("hook install");
    expect(statSync(path(".githooks/pre-commit")).mode & 0o100).toBe(0o100);
  });

  test("succeeds even if the settings are broken", () => {
    expect(repository({ ".rfc-abnf.json": "{" }).run("hook install").status).toBe(0);
  });

  test("says that it renamed a hook in another language", () => {
    const { run } = repository({ ".git/hooks/pre-commit": "#!/usr/bin/perl\n" });
    expect(run("hook install").stderr).toContain("was renamed to");
  });
});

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

describe("history", () => {
  function committed(files) {
    const place = repository(files);
    place.exec("sh", "-c", "git add . && git commit -qm first");
    return place;
  }
  const lastLine = ({ stderr }) => stderr.trimEnd().split("\n").at(-1);

  test("--since passes an old error, across a rename and an include, and fails a new one", () => {
    const text = kramdown("~~~ abnf\n{::include part.abnf}\n~~~");
    const { run, git, write } = committed({ "d.md": text, "part.abnf": "a = (\nb = BIT\n" });
    git("mv", "d.md", "e.md");
    write("part.abnf", "b = BIT\na = (\n");
    expect(run("check --since HEAD")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/error: \(old\) [^]*1 error \(1 old\)/),
    });
    write("part.abnf", "b = BIT )\na = (\n");
    const { status, stdout } = run("check --since HEAD --format json");
    const [first, second] = JSON.parse(stdout).files[0].diagnostics.filter(
      ({ code }) => code === "syntax",
    );
    expect([status, first.old, second.old]).toEqual([1, undefined, true]);
    expect(run("check --since nowhere")).toMatchObject({ status: 2 });
  });

  test("--staged fails on an old error, and names the way out, which works", () => {
    const { run, git, write } = committed({ "d.md": BAD });
    write("d.md", `Words.\n\n${BAD}`);
    git("add", ".");
    expect(run("check --staged").status).toBe(1);
    expect(lastLine(run("check --staged"))).toMatch(/: rfc-abnf hook install --only-new$/);
    run("hook install --only-new");
    expect(git("commit", "-qm", "second").status).toBe(0);
  });

  test("--since HEAD has nothing to compare with before the first commit", () => {
    const { run, git } = repository({ "d.md": BAD });
    git("add", ".");
    expect(run("check --staged --since HEAD").status).toBe(1);
  });

  test("for a push, pre-commit's range gives the earlier revision", () => {
    const { run, commit } = committed({ "my draft.md": GOOD });
    commit(BAD);
    const env = { PRE_COMMIT_FROM_REF: "HEAD~", PRE_COMMIT_TO_REF: "HEAD" };
    expect(run(["check", "--changed", "--since", "HEAD", "my draft.md"], { env }).status).toBe(1);
  });

  test("a submodule that moves on is a change, and its fault is new", () => {
    const text = kramdown("~~~ abnf\na = b\n{::include common/g.abnf}\n~~~");
    const { run, exec, write } = repository({ "d.md": text, "common/g.abnf": "b = BIT\n" });
    const save = "git add . && git commit -qm change";
    exec("sh", "-c", `(cd common && git init -q && ${save}) && ${save}`);
    write("common/g.abnf", "c = BIT\n");
    exec("sh", "-c", `(cd common && ${save}) && git add common`);
    expect(run("check --staged --since HEAD")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('"b" is not defined any more'),
    });
  });

  test("a refusal ends with the command to run", () => {
    const { run, git, write } = committed({ "d.md": withAppendix("a = BIT", "a = BIT") });
    const refusal = (text) => {
      write("d.md", text);
      git("add", ".");
      return lastLine(run("check --staged"));
    };
    expect(refusal(BAD)).toMatch(/: rfc-abnf check d.md && git add d.md$/);
    expect(refusal(fence("a = SP | BIT"))).toMatch(/: rfc-abnf check --fix d.md && git add d.md$/);
    expect(refusal(withAppendix("a = SP", "a = BIT"))).toMatch(
      /: rfc-abnf appendix --write d.md && git add d.md$/,
    );
    run("appendix --write");
    expect(lastLine(run("check --staged"))).toMatch(/not in the commit.*: git add d.md$/);
  });

  const BOTH = "a = BIT ; one\nb = SP";
  const [NEW_A, NEW_B] = ["a = LF ; one\nb = SP", "a = BIT ; one\nb = CR"];
  test.each([
    ["the body was edited", [BOTH, BOTH], [NEW_A, BOTH], "appendix"],
    ["the appendix was edited", [BOTH, BOTH], [BOTH, NEW_A], "refresh"],
    ["each was edited", [BOTH, BOTH], [NEW_B, NEW_A], "check"],
    ["the body has a new comment", [BOTH, BOTH], ["a = BIT ; two\nb = SP", NEW_A], "check"],
    ["the body had an earlier edit", [NEW_B, BOTH], [NEW_B, NEW_A], "check"],
    ["the appendix had an earlier edit", [BOTH, NEW_B], [NEW_A, NEW_B], "check"],
    ["only the appendix renames a rule", [BOTH, BOTH], [BOTH, "a = BIT ; one\nc = SP"], "check"],
  ])("the advice undoes no edit if %s", (_, before, after, command) => {
    const { run, git, write } = committed({ "d.md": withAppendix(...before) });
    write("d.md", withAppendix(...after));
    git("add", ".");
    expect(lastLine(run("check --staged --since HEAD"))).toContain(`: rfc-abnf ${command} `);
  });

  const USES = "~~~ abnf\na = b\n~~~";
  test.each([
    [
      "through another include",
      {
        "d.md": kramdown(`${USES}\n\n{::include-nested x.inc}`),
        "x.inc": "~~~ abnf\n{::include sub/g.abnf}\n~~~",
      },
    ],
    ["by a pattern", { "d.md": kramdown("~~~ abnf\na = b\n{::include-all sub/*}\n~~~") }],
    [
      "in UTF-16",
      {
        "d.md": Buffer.from(
          `\ufeff${kramdown(`<!-- rfc-abnf: import sub/g.abnf -->\n\n${USES}`)}`,
          "utf16le",
        ),
      },
    ],
    [
      "by the settings",
      { "d.md": kramdown(USES), ".rfc-abnf.json": '{ "imports": ["sub/g.abnf"] }' },
    ],
    ["as a chapter", { "d.md": fence("a = b") }],
  ])("a document that draws on a changed file %s is checked", (_, files) => {
    const { run, git, write } = committed({ ...files, "sub/g.abnf": "b = BIT\n" });
    write("sub/g.abnf", "c = BIT\n");
    git("add", ".");
    expect(run("check --staged")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('"b" is not defined'),
    });
  });
});

describe("hook", () => {
  test("refuses a merge that would lose a rule", () => {
    const gap = "\n;\n;\n;\n;";
    const { run, commit, git } = repository();
    commit(fence(`a = BIT\nb = BIT${gap}`));
    run("hook install");
    git("checkout", "-qb", "topic");
    commit(fence(`a = BIT\nb = BIT${gap}\nc = b`));
    git("checkout", "-q", "-");
    commit(fence(`a = BIT${gap}`));
    expect(git("merge", "topic", "-m", "merge").stderr).toContain('"b" is not defined');
  });

  test("goes where the script of pre-commit calls it", () => {
    const script = "#!/bin/sh\n# File generated by pre-commit\n";
    const { run, read, path } = repository({ ".git/hooks/pre-commit": script });
    run("hook install");
    expect(read(".git/hooks/pre-commit")).toBe(script);
    expect(read(".git/hooks/pre-commit.legacy")).toContain("check --staged");
    run("hook uninstall");
    expect(existsSync(path(".git/hooks/pre-commit.legacy"))).toBe(false);
  });

  test("claims nothing under a manager that would overwrite it", () => {
    const script = '#!/bin/sh\nlefthook run "pre-commit"\n';
    const { run, read } = repository({ ".git/hooks/pre-commit": script });
    expect(run("hook install")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^nothing was installed: .*lefthook.yml.*check --staged/),
    });
    expect(read(".git/hooks/pre-commit")).toBe(script);
  });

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

  test.each(["#!/bin/sh\nexit 1\n", "#!/bin/sh\n# >>> rfc-abnf\ntrue\n# <<< rfc-abnf\n"])(
    "runs after an install over %j, which was not executable",
    (script) => {
      const { run, commit } = repository({ ".git/hooks/pre-commit": script });
      run("hook install");
      expect([commit(BAD).status, commit(GOOD).status]).toEqual([1, 0]);
    },
  );

  test("never overwrites a hook that it moved aside earlier", () => {
    const { run, read } = repository({
      ".git/hooks/pre-commit": "second",
      ".git/hooks/pre-commit.before-rfc-abnf": "first",
    });
    expect(run("hook install").status).toBe(2);
    expect(read(".git/hooks/pre-commit.before-rfc-abnf")).toBe("first");
  });

  test("puts the existing hook back if its own script cannot be written", () => {
    const { exec, read, path } = repository({ ".git/hooks/pre-commit": "#!/usr/bin/perl\n" });
    const withFullDisk = 'ulimit -f 0; exec "$@"';
    const result = exec(
      "sh",
      "-c",
      withFullDisk,
      "sh",
      process.execPath,
      command,
      "hook",
      "install",
    );
    expect([result.status, result.stderr]).toEqual([2, expect.stringContaining("cannot write")]);
    expect(read(".git/hooks/pre-commit")).toBe("#!/usr/bin/perl\n");
    expect(existsSync(path(".git/hooks/pre-commit.before-rfc-abnf"))).toBe(false);
  });

  test("says what install and uninstall did", () => {
    const { run } = repository({ "d.md": BAD });
    expect(run("hook uninstall").stderr).toMatch(/^\S+ does not run rfc-abnf; nothing to do\n$/);
    expect(run("hook install").stderr).toMatch(/d.md already has errors[^]*--only-new/);
    expect(run("hook install --only-new").stderr).toMatch(/^(\S+ now runs .*--since HEAD"\n){2}$/);
    expect(run("hook uninstall").stderr).toMatch(/^(\S+ no longer runs rfc-abnf\n){2}$/);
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
