// Times whole processes side by side.
import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";

import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const env = {
  ...process.env,
  // Loading certificates adds the same time to the start of every process, which flatters short
  // ratios.
  NODE_EXTRA_CA_CERTS: undefined,
  KRAMDOWN_OFFLINE: "1",
  LANG: "C.UTF-8",
};

/** A command is { program, args, cwd }. */
export const node = (...args) => ({ program: process.execPath, args });

export const isInstalled = (program) => !spawnSync(program, ["--version"]).error;

/** `keep` is for a run whose output is wanted. That of any other is thrown away as it comes. */
export function run({ program, args, cwd }, keep = false) {
  const sink = openSync(devNull, "w");
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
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
      const ready = typeof command === "function" ? command() : command;
      const start = performance.now();
      run(ready);
      times[index].push(performance.now() - start);
    });
  }
  return times.map((all) => all.toSorted((a, b) => a - b)[rounds >> 1]);
}

/** The peak resident memory of a command, in MB. */
export function memory({ args }) {
  const { stderr } = run(node("--require", here("peak.cjs"), ...args));
  return (Number(/peak (\d+)\n$/.exec(stderr)[1]) * 1024) / 1e6;
}
