// Installs and removes the git hooks that run `rfc-abnf check --staged`. The command is written
// between two marker lines, so that the rest of an existing script is preserved.

import { chmodSync, lstatSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "pathe";
import { diskHost } from "../../node/disk.js";
import { writeFiles } from "../../node/write.js";
import { InputError } from "../../source/error.js";
import { Checker } from "../checker.js";
import { outcomesOf } from "../outcomes.js";
import { findTargets, type Task } from "../targets.js";
import { manualInstallAdvice, type Hook, hooksOf } from "../git/hook-places.js";
import { printMessage } from "../terminal.js";

/** Matches our part of a hook script, from "# >>> rfc-abnf" to "# <<< rfc-abnf". */
const HOOK_SECTION = /^# >>> rfc-abnf\n[^]*?^# <<< rfc-abnf\n/m;

const previousHookName = (name: string) => `${name}.before-rfc-abnf`;

/**
 * The script for a hook file that we create. Our section is inserted at the top, so it runs first.
 * The script then runs the previous hook, if that had to be renamed.
 */
const ownScript = (name: string) => `#!/bin/sh
earlier="$(dirname "$0")/${previousHookName(name)}"
if [ -x "$earlier" ]; then exec "$earlier" "$@"; fi
`;

/**
 * Git clients often run hooks with a minimal PATH, so the command contains the absolute paths of
 * the current Node and rfc-abnf.
 */
function commandForThisMachine(check: string): string {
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

/**
 * Reads a hook as Latin-1, which preserves every byte of someone else's script. A symbolic link
 * reads as an empty script, so that the file it points to is not edited.
 */
function readHook(path: string) {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return { stats, script: stats?.isFile() ? readFileSync(path, "latin1") : "" };
}

function writeHook(path: string, script: string): void {
  writeFiles([{ path, content: Buffer.from(script, "latin1") }]);
}

export async function installCommand({ onlyNew }: { onlyNew?: boolean }): Promise<number> {
  const check = `check --staged${onlyNew ? " --since HEAD" : ""}`;
  const hooks = hooksOf();
  const advice = manualInstallAdvice(hooks, `rfc-abnf ${check}`);
  if (advice) {
    printMessage(`nothing was installed: ${advice}`);
    return 1;
  }
  for (const hook of hooks) {
    for (const path of hook.formerPaths) removeFrom({ ...hook, path });
    if (hook.formerPaths.length > 0 && hook.isShared) addForHusky(hook, check);
    else addTo(hook, hook.isShared ? portableCommand(check) : commandForThisMachine(check));
    printMessage(`${hook.path} now runs "rfc-abnf ${check}"`);
  }
  if (hooks[0]!.isShared) {
    printMessage(
      "commit these files, and list rfc-abnf in package.json so that every clone has it",
    );
  }
  const faulty = onlyNew ? undefined : await firstDocumentWithErrors();
  if (faulty) {
    printMessage(`${faulty} already has errors, so the hook will refuse a commit that edits it`);
    printMessage("to refuse only new errors: rfc-abnf hook install --only-new");
  }
  return 0;
}

async function firstDocumentWithErrors(): Promise<string | undefined> {
  const job = { format: "text", colour: false } as const;
  const targets = await findTargets([], {}).catch((error: unknown) => {
    // Broken settings are reported by the first check. They do not undo the installation.
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (!targets) return undefined;
  const checker = new Checker(job, targets);
  const run = async function* (tasks: readonly Task[]) {
    for (const task of tasks) yield await checker.run(task);
  };
  for await (const { task, outcome } of outcomesOf(targets, run)) {
    if (outcome.fails) return task.path;
  }
  return undefined;
}

/** A committed hook runs in every clone, so it must not contain a path from this machine. */
function portableCommand(check: string): string {
  return `PATH="node_modules/.bin:$PATH" rfc-abnf ${check}`;
}

/** Inserts our section at the top, after any "#!" line, and removes the previous one. */
function withSection(script: string, command: string): string {
  const section = Buffer.from(`# >>> rfc-abnf\n${command} || exit 1\n# <<< rfc-abnf\n`);
  return script
    .replace(HOOK_SECTION, "")
    .replace(/^(#!.*\n)?/, (line) => line + section.toString("latin1"));
}

/** Husky 9 passes the file to a shell, so it needs neither a "#!" line nor an execute bit. */
function addForHusky({ path }: Hook, check: string): void {
  const script = diskHost.exists(path) ? readFileSync(path, "latin1") : "";
  writeHook(path, withSection(script, portableCommand(check)));
}

function addTo({ name, path }: Hook, command: string): void {
  const { stats, script } = readHook(path);
  // Windows has no execute bit. A shell script is edited in place instead of being renamed, because
  // some hooks behave differently depending on their file name.
  const isExecutable = stats && (process.platform === "win32" || stats.mode & 0o100);
  if (HOOK_SECTION.test(script) || (isExecutable && /^#!.*\b(ba|da|k|z)?sh\b.*\n/.test(script))) {
    writeHook(path, withSection(script, command));
    if (!isExecutable) chmodSync(path, 0o755);
    return;
  }
  const previousHook = join(dirname(path), previousHookName(name));
  if (stats && readHook(previousHook).stats) {
    throw new InputError(
      `both ${path} and ${previousHook} exist; remove the one that you do not need`,
    );
  }
  if (stats) renameSync(path, previousHook);
  try {
    writeHook(path, withSection(ownScript(name), command));
  } catch (error) {
    if (stats) renameSync(previousHook, path);
    throw error;
  }
  chmodSync(path, 0o755);
  if (stats) {
    printMessage(
      `the existing hook was renamed to ${previousHook}${isExecutable ? ", and still runs" : ""}`,
    );
  }
}

/** Removes our section from a hook. Returns whether the file had one. */
function removeFrom({ name, path }: Hook): boolean {
  const { script } = readHook(path);
  const rest = script.replace(HOOK_SECTION, "");
  const previousHook = join(dirname(path), previousHookName(name));
  if (rest === script) return false;
  if (rest !== ownScript(name) && rest !== "") writeHook(path, rest);
  else if (readHook(previousHook).stats) renameSync(previousHook, path);
  else rmSync(path);
  return true;
}

export function uninstallCommand(): number {
  const hooks = hooksOf();
  const removed = hooks
    .flatMap((hook) => [hook.path, ...hook.formerPaths].map((path) => ({ ...hook, path })))
    .filter(removeFrom);
  for (const { path } of removed) printMessage(`${path} no longer runs rfc-abnf`);
  if (removed.length === 0) printMessage(`${hooks[0]!.path} does not run rfc-abnf; nothing to do`);
  return 0;
}
