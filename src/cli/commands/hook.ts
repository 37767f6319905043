import { chmodSync, lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "pathe";
import { diskHost, isFolder } from "../../node/disk.js";
import { git } from "../../node/git.js";
import { writeFiles } from "../../node/write.js";
import { InputError } from "../../source/error.js";
import { tell } from "../terminal.js";

const SECTION = /^# >>> rfc-abnf\n[^]*?^# <<< rfc-abnf\n/m;
const EARLIER = "pre-commit.before-rfc-abnf";

/** Ours runs first. Then comes the hook that was there before, if it had to be moved aside. */
const OWN_SCRIPT = `#!/bin/sh
earlier="$(dirname "$0")/${EARLIER}"
if [ -x "$earlier" ]; then exec "$earlier" "$@"; fi
`;

/** Git clients often run hooks with a bare PATH, so the places of this run are written down. */
function section(): string {
  const quoted = (path: string) => `'${path.replaceAll("'", "'\\''")}'`;
  return `# >>> rfc-abnf
(
  node=${quoted(process.execPath)}
  [ -x "$node" ] || node=node
  for script in ${quoted(diskHost.realPath(process.argv[1]!))} node_modules/rfc-abnf/bin/rfc-abnf.js; do
    if [ -f "$script" ]; then exec "$node" "$script" check --staged; fi
  done
  if command -v rfc-abnf >/dev/null; then exec rfc-abnf check --staged; fi
  echo "pre-commit: rfc-abnf is not where it was; run 'rfc-abnf hook install' again" >&2
  exit 1
) || exit 1
# <<< rfc-abnf
`;
}

function locate() {
  const folder = git(["rev-parse", "--git-path", "hooks"]);
  if (diskHost.exists(folder) && !isFolder(folder)) {
    throw new InputError(
      `git looks for hooks in ${folder}, which is not a folder; see core.hooksPath`,
    );
  }
  const path = join(folder, "pre-commit");
  const stats = lstatSync(path, { throwIfNoEntry: false });
  // Latin-1 keeps every byte of someone else's script. A link is never read or written through.
  return {
    path,
    earlier: join(folder, EARLIER),
    stats,
    script: stats?.isFile() ? readFileSync(path, "latin1") : "",
  };
}

function write(path: string, script: string): void {
  writeFiles([{ path, content: Buffer.from(script, "latin1") }]);
}

export function install(): number {
  const { path, earlier, stats, script } = locate();
  const ours = Buffer.from(section()).toString("latin1");
  const withSection = (text: string) => text.replace(SECTION, "").replace("\n", () => `\n${ours}`);
  // A shell script stays in place, since some hooks act on their own name.
  if (
    SECTION.test(script) ||
    (stats && stats.mode & 0o100 && /^#!.*\b(ba|da|k|z)?sh\b.*\n/.test(script))
  ) {
    write(path, withSection(script));
  } else {
    if (stats && lstatSync(earlier, { throwIfNoEntry: false })) {
      throw new InputError(
        `both ${path} and ${earlier} exist; remove the one that you do not need`,
      );
    }
    if (stats) renameSync(path, earlier);
    try {
      write(path, withSection(OWN_SCRIPT));
    } catch (error) {
      if (stats) renameSync(earlier, path);
      throw error;
    }
    chmodSync(path, 0o755);
    if (stats) tell(`the hook that was there is now ${earlier}, and still runs`);
  }
  tell(`${path} now runs "rfc-abnf check --staged"`);
  return 0;
}

export function uninstall(): number {
  const { path, earlier, script } = locate();
  const rest = script.replace(SECTION, "");
  if (rest === script) {
    tell(`${path} does not run rfc-abnf; nothing to do`);
    return 0;
  }
  if (rest !== OWN_SCRIPT) write(path, rest);
  else if (lstatSync(earlier, { throwIfNoEntry: false })) renameSync(earlier, path);
  else rmSync(path);
  tell(`${path} no longer runs rfc-abnf`);
  return 0;
}
