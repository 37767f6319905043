import { chmodSync, lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "pathe";
import { diskHost } from "../../node/disk.js";
import { writeFiles } from "../../node/write.js";
import { InputError } from "../../source/error.js";
import { foreignManager, type Hook, hooksOf } from "../hook-places.js";
import { tell } from "../terminal.js";

const SECTION = /^# >>> rfc-abnf\n[^]*?^# <<< rfc-abnf\n/m;

const earlierOf = (name: string) => `${name}.before-rfc-abnf`;

/** Ours runs first. Then comes the hook that was there before, if it had to be moved aside. */
const ownScript = (name: string) => `#!/bin/sh
earlier="$(dirname "$0")/${earlierOf(name)}"
if [ -x "$earlier" ]; then exec "$earlier" "$@"; fi
`;

/** Git clients often run hooks with a bare PATH, so the places of this run are written down. */
function commandHere(check: string): string {
  const quoted = (path: string) => `'${path.replaceAll("'", "'\\''")}'`;
  return `(
  node=${quoted(process.execPath)}
  [ -x "$node" ] || node=node
  for script in ${quoted(diskHost.realPath(process.argv[1]!))} node_modules/rfc-abnf/bin/rfc-abnf.js; do
    if [ -f "$script" ]; then exec "$node" "$script" ${check}; fi
  done
  if command -v rfc-abnf >/dev/null; then exec rfc-abnf ${check}; fi
  echo "pre-commit: rfc-abnf is not where it was; run 'rfc-abnf hook install' again" >&2
  exit 1
)`;
}

/** Latin-1 keeps every byte of someone else's script. A link is never read or written through. */
function read(path: string) {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return { stats, script: stats?.isFile() ? readFileSync(path, "latin1") : "" };
}

function write(path: string, script: string): void {
  writeFiles([{ path, content: Buffer.from(script, "latin1") }]);
}

export function install({ onlyNew }: { onlyNew?: boolean }): number {
  const check = `check --staged${onlyNew ? " --since HEAD" : ""}`;
  const hooks = hooksOf();
  const advice = foreignManager(hooks, `rfc-abnf ${check}`);
  if (advice) {
    tell(`nothing was installed: ${advice}`);
    return 1;
  }
  for (const hook of hooks) {
    for (const path of hook.formerPaths) removeFrom({ ...hook, path });
    if (hook.isShared) addToShared(hook, check);
    else addTo(hook, check);
    tell(`${hook.path} now runs "rfc-abnf ${check}"`);
  }
  if (hooks[0]!.isShared) {
    tell("commit these files, and list rfc-abnf in package.json for Husky to find");
  }
  return 0;
}

/** After the line that names the shell, if there is one. */
function withSection(script: string, command: string): string {
  const section = Buffer.from(`# >>> rfc-abnf\n${command} || exit 1\n# <<< rfc-abnf\n`);
  return script
    .replace(SECTION, "")
    .replace(/^(#!.*\n)?/, (line) => line + section.toString("latin1"));
}

/** Husky gives the file to a shell itself, and every clone has it, so it holds no path of this machine. */
function addToShared({ path }: Hook, check: string): void {
  const script = diskHost.exists(path) ? readFileSync(path, "latin1") : "";
  write(path, withSection(script, `PATH="node_modules/.bin:$PATH" rfc-abnf ${check}`));
}

function addTo({ name, path }: Hook, check: string): void {
  const { stats, script } = read(path);
  // Windows has no execute bit. A shell script stays in place, since some hooks act on their own name.
  const runs = stats && (process.platform === "win32" || stats.mode & 0o100);
  if (SECTION.test(script) || (runs && /^#!.*\b(ba|da|k|z)?sh\b.*\n/.test(script))) {
    return write(path, withSection(script, commandHere(check)));
  }
  const earlier = join(dirname(path), earlierOf(name));
  if (stats && read(earlier).stats) {
    throw new InputError(`both ${path} and ${earlier} exist; remove the one that you do not need`);
  }
  if (stats) renameSync(path, earlier);
  try {
    write(path, withSection(ownScript(name), commandHere(check)));
  } catch (error) {
    if (stats) renameSync(earlier, path);
    throw error;
  }
  chmodSync(path, 0o755);
  if (stats) tell(`the hook that was there is now ${earlier}, and still runs`);
}

/** Gives whether the file ran rfc-abnf. */
function removeFrom({ name, path }: Hook): boolean {
  const { script } = read(path);
  const rest = script.replace(SECTION, "");
  const earlier = join(dirname(path), earlierOf(name));
  if (rest === script) return false;
  if (rest !== ownScript(name) && rest !== "") write(path, rest);
  else if (read(earlier).stats) renameSync(earlier, path);
  else rmSync(path);
  return true;
}

export function uninstall(): number {
  const hooks = hooksOf();
  const removed = hooks
    .flatMap((hook) => [hook.path, ...hook.formerPaths].map((path) => ({ ...hook, path })))
    .filter(removeFrom);
  for (const { path } of removed) tell(`${path} no longer runs rfc-abnf`);
  if (removed.length === 0) tell(`${hooks[0]!.path} does not run rfc-abnf; nothing to do`);
  return 0;
}
