// Times whole processes side by side.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const ours = (...args) => [here("../bin/rfc-abnf.js"), ...args];

export function run(args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  // abnf_check exits with 3 when it has findings, as it has for a grammar with two start rules.
  if (![0, 1, 3].includes(status)) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { status, stdout, stderr };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median milliseconds of each command. They take turns, so that noise falls on all alike. */
export function race(rounds, ...commands) {
  const times = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach((args, index) => {
      const start = performance.now();
      run(args);
      times[index].push(performance.now() - start);
    });
  }
  return times.map(median);
}

/** The peak resident memory of a command, in MB. */
export function memory(args) {
  const { stderr } = run(["--require", here("peak.cjs"), ...args]);
  return (Number(/peak (\d+)\n$/.exec(stderr)[1]) * 1024) / 1e6;
}
