// Large repositories of drafts, for the hook to run in.
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { generated } from "./inputs.js";

/** The draft to change in httpwg/http-core and in unicode-org/message-format-wg. */
const MAIN_DRAFTS = ["draft-ietf-httpbis-cache-latest.xml", "spec/syntax.md"];

/** A clone of each folder that is a repository. If none is, one is generated. */
export function repositoriesIn(scratch, folders) {
  const real = folders.filter((folder) => existsSync(join(folder, ".git")));
  return (real.length > 0 ? real : [undefined]).map((source) => repository(scratch, source));
}

function repository(scratch, source) {
  const cwd = mkdtempSync(join(scratch, "repository-"));
  const git = (...args) => execFileSync("git", args, { cwd, encoding: "utf8" }).trim();
  if (source) git("clone", "-q", source, ".");
  else {
    for (let n = 0; n < 400; n++) {
      writeFileSync(join(cwd, `draft-${n}.md`), generated.markdown(10));
      writeFileSync(join(cwd, `draft-${n}-00.xml`), generated.xml(3));
    }
    git("init", "-q");
    git("add", ".");
    git("-c", "user.name=bench", "-c", "user.email=bench@example.com", "commit", "-qm", "drafts");
  }
  const sizeOf = (name) => statSync(join(cwd, name)).size;
  const draftOfMiddleSize = () => {
    const drafts = git("grep", "-l", "~~~ *abnf", "*.md").split("\n");
    return drafts.sort((a, b) => sizeOf(a) - sizeOf(b))[drafts.length >> 1];
  };
  const draft = MAIN_DRAFTS.find((name) => existsSync(join(cwd, name))) ?? draftOfMiddleSize();
  // Git reads a file again on every run if it was written in the same second as the index. A real
  // commit comes later than that, so wait before the index is written.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  appendFileSync(join(cwd, draft), "\n");
  git("add", draft);
  const name = source ? basename(source) : "generated";
  return { cwd, name, files: git("ls-files").split("\n").length, draft };
}
