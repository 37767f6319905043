import { Worker } from "node:worker_threads";
import { join } from "pathe";
import type { CheckJob, FileOutcome } from "./checker.js";
import type { Task } from "./targets.js";
import { describeError } from "./terminal.js";

/** Waking a thread takes as long as checking a short file, so tasks go out in batches. */
const LARGEST_BATCH = 24;
/** Batches that a worker holds at once, so that it never waits for the next. */
const HELD = 2;
/** How many batches each worker may run ahead of the output. It bounds the memory that results take. */
const LOOKAHEAD = 16;

/** Runs tasks on worker threads, and gives their outcomes in the order of the tasks. */
export async function* runInParallel(
  job: CheckJob,
  tasks: readonly Task[],
  threads: number,
): AsyncGenerator<FileOutcome> {
  const size = Math.min(LARGEST_BATCH, Math.ceil(tasks.length / threads / LOOKAHEAD));
  const count = Math.ceil(tasks.length / size);
  const batchAt = (index: number) => tasks.slice(index * size, (index + 1) * size);
  const done = new Map<number, FileOutcome[]>();
  let [sent, given] = [0, 0];
  let wake = () => {};

  const start = (): { worker: Worker; held: number[] } => {
    const worker = new Worker(
      `require(${JSON.stringify(join(__dirname, "launch.cjs"))}).startWorker()`,
      { eval: true, workerData: job, resourceLimits: { maxYoungGenerationSizeMb: 64 } },
    );
    const helper = { worker, held: [] as number[] };
    worker.on("message", (outcomes: FileOutcome[]) => {
      done.set(helper.held.shift()!, outcomes);
      wake();
    });
    worker.on("error", (error) => {
      const failure = ({ path }: Task): FileOutcome => ({
        status: "failed",
        message: `${describeError(error)} (${path} was not checked)`,
      });
      for (const index of helper.held) done.set(index, batchAt(index).map(failure));
      helpers[helpers.indexOf(helper)] = start();
      wake();
    });
    return helper;
  };

  const helpers = Array.from({ length: threads }, start);

  try {
    while (given < count) {
      const limit = Math.min(count, given + LOOKAHEAD * threads);
      for (const { worker, held } of helpers) {
        while (held.length < HELD && sent < limit) {
          held.push(sent);
          worker.postMessage(batchAt(sent++));
        }
      }
      const outcomes = done.get(given);
      if (outcomes && done.delete(given++)) yield* outcomes;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    await Promise.all(helpers.map(({ worker }) => worker.terminate()));
  }
}
