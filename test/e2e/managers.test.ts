// The hook, under the real tools that manage hooks.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, fence, project, root, spawn } from "../support.ts";

function repository(files) {
  const place = project({ ".gitignore": "node_modules\ncache\n", ...files });
  const env = { PRE_COMMIT_HOME: place.path("cache") };
  const shell = (script) => spawn("sh", ["-c", script], { cwd: place.folder, env });
  shell("git init -q");
  const commit = (rules) => {
    place.write("d.md", fence(rules));
    return shell("git add . && git commit -m change");
  };
  return { ...place, shell, commit };
}

const refused = { status: 1, stderr: expect.stringContaining("[syntax]") };

test("under Husky it outlasts another install, beside the user's own hook", () => {
  const own = "echo the own hook ran\n";
  const { run, shell, commit, path, read } = repository({ ".husky/pre-commit": own });
  mkdirSync(path("node_modules/.bin"), { recursive: true });
  symlinkSync(command, path("node_modules/.bin/rfc-abnf"));
  const husky = () => shell(`node "${join(root, "node_modules/husky/bin.js")}"`);
  expect([husky().status, run("hook install").status, husky().status]).toEqual([0, 0, 0]);
  expect(read(".husky/pre-commit")).not.toContain(root);
  expect(commit("a = (")).toMatchObject(refused);
  expect(commit("a = BIT")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("own hook"),
  });
  run("hook uninstall");
  expect([read(".husky/pre-commit"), commit("a = (").status]).toEqual([own, 0]);
});

test.each(["before", "after"])("installed %s pre-commit, it outlasts another install", (when) => {
  const { run, shell, commit } = repository({ ".pre-commit-config.yaml": "repos: []\n" });
  if (when === "after") shell("pre-commit install");
  run("hook install");
  expect(shell("pre-commit install && pre-commit install").status).toBe(0);
  expect(commit("a = (")).toMatchObject(refused);
  expect(commit("a = BIT").status).toBe(0);
  run("hook uninstall");
  expect(commit("a = (").status).toBe(0);
});
