import { statSync } from "node:fs";
import { diskHost } from "../../node/disk.js";
import { InputError } from "../../source/error.js";
import { Checker, type CheckJob, type FileOutcome } from "../checker.js";
import { letHeapGrow } from "../start/engine.js";
import { outcomesOf } from "../outcomes.js";
import { reporters } from "../reporters/reporters.js";
import { Tally } from "../reporters/tally.js";
import type { TargetOptions, Targets, Task } from "../targets.js";
import { wantsColour } from "../terminal.js";

export interface CheckFlags extends Omit<CheckJob, "colour">, TargetOptions {
  readonly jobs?: number;
}

/** Below this many files, threads and a larger heap cost more than they save. */
const MANY_FILES = 100;

export async function checkCommand(paths: readonly string[], options: CheckFlags): Promise<number> {
  const { staged, jobs } = options;
  if (staged && (options.fix || options.changed)) {
    throw new InputError(
      "--staged reads the git index, so it cannot be used with --fix or --changed",
    );
  }
  const targets = await targetsToCheck(paths, options);
  const { tasks, changed, earlier } = targets;
  const job: CheckJob = { ...options, colour: wantsColour("stdout") };
  const checker = new Checker(job, targets);
  const run = async function* (batch: readonly Task[]): AsyncGenerator<FileOutcome> {
    const threads = Math.min(
      jobs ?? (batch.length < MANY_FILES ? 1 : (await import("node:os")).availableParallelism()),
      batch.length,
    );
    if (threads > 1 && !changed && !earlier && !options.fix && !paths.includes("-")) {
      yield* (await import("../pool.js")).runInParallel(job, batch, threads);
    } else for (const task of batch) yield await checker.run(task);
  };

  const tally = new Tally(job.format, await reporters[job.format](), tasks.length);
  let done = 0;
  for await (const { outcome } of outcomesOf(targets, run)) {
    tally.add(outcome, Math.min(++done, tasks.length));
    // This cannot be done at startup, because cached code is valid only with the V8 flags that it
    // was compiled with.
    if (done === MANY_FILES) letHeapGrow();
  }
  tally.finish(!changed && (tasks.length !== 1 || tasks[0]!.origin !== "named"));
  return tally.status;
}

/** If all paths are plain files, the code for git and for searching folders is not even loaded. */
async function targetsToCheck(paths: readonly string[], options: CheckFlags): Promise<Targets> {
  const isFile = (path: string) =>
    path === "-" || (diskHost.exists(path) && statSync(path).isFile());
  const asksGit = options.staged || options.changed || options.since !== undefined;
  if (paths.length > 0 && !asksGit && paths.every(isFile)) {
    return {
      host: diskHost,
      tasks: [...new Set(paths)].map((path) => ({ path, origin: "named" })),
    };
  }
  return (await import("../targets.js")).findTargets(paths, options);
}
