// Times whole processes side by side.
import { spawnSync } from "node:child_process";
import { mkdirSync, openSync, closeSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Loading certificates adds the same time to the start of every process, which flatters short ratios. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** `keep` is for a run whose output is wanted. That of any other is thrown away as it comes. */
export function run(args, keep = false) {
  const sink = openSync(devNull, "w");
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", keep ? "pipe" : sink, "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    env,
  });
  closeSync(sink);
  // abnf_check exits with 3 when it has findings, as it has for a grammar with two start rules.
  if (![0, 1, 3].includes(status)) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { stdout, stderr };
}

/** The median milliseconds of each command. They take turns, so that noise falls on all alike. */
export function race(rounds, ...commands) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((command, index) => {
      const args = typeof command === "function" ? command() : command;
      const start = performance.now();
      run(args);
      times[index].push(performance.now() - start);
    });
  }
  return times.map((all) => all.toSorted((a, b) => a - b)[rounds >> 1]);
}

/** The peak resident memory of a command, in MB. */
export function memory(args) {
  const { stderr } = run(["--require", here("peak.cjs"), ...args]);
  return (Number(/peak (\d+)\n$/.exec(stderr)[1]) * 1024) / 1e6;
}

/** Builds a commit of this repository in a folder, and gives the path of its command. */
export function buildCommit(commit, folder) {
  mkdirSync(folder);
  const archive = join(folder, "source.tar");
  for (const [program, args, cwd] of [
    ["git", ["archive", "--output", archive, commit], here("..")],
    ["tar", ["xf", archive], folder],
    ["npm", ["ci"], folder],
  ]) {
    const { status, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(`cannot build ${commit}: ${stderr}`);
  }
  return join(folder, "bin/rfc-abnf.js");
}
