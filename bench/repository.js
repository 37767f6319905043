// A large repository of drafts, for the hook to run in.
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generated } from "./inputs.js";

/** A clone of the first of the folders that is a repository, or else a generated one. */
export function repositoryIn(scratch, folders) {
  const cwd = join(scratch, "repository");
  mkdirSync(cwd);
  const git = (...args) => execFileSync("git", args, { cwd, encoding: "utf8" }).trim();
  const real = folders.find((folder) => existsSync(join(folder, ".git")));
  if (real) git("clone", "-q", real, ".");
  else {
    for (let n = 0; n < 400; n++) {
      writeFileSync(join(cwd, `draft-${n}.md`), generated.markdown(10));
      writeFileSync(join(cwd, `draft-${n}-00.xml`), generated.xml(3));
    }
    writeFileSync(join(cwd, "README.md"), "# Drafts\n");
    git("init", "-q");
    git("add", ".");
    git("-c", "user.name=bench", "-c", "user.email=bench@example.com", "commit", "-qm", "drafts");
  }
  const sizeOf = (name) => statSync(join(cwd, name)).size;
  const drafts = git("grep", "-l", "~~~ *abnf", "*.md").split("\n");
  return {
    cwd,
    files: git("ls-files").split("\n").length,
    draft: drafts.sort((a, b) => sizeOf(a) - sizeOf(b))[drafts.length >> 1],
    /** Leaves a change to this one file in the index. */
    stage(name) {
      git("reset", "-q", "--hard");
      appendFileSync(join(cwd, name), "\nOne more sentence.\n");
      git("add", name);
    },
  };
}
