// A pool of worker threads that `check` uses for many files. Each thread runs worker.ts.

import { Worker } from "node:worker_threads";
import { join } from "pathe";
import type { CheckJob, FileOutcome } from "./checker.js";
import type { Task } from "./targets.js";
import { describeError } from "./terminal.js";

/** Waking a thread takes as long as checking a short file, so tasks go out in batches. */
const MAX_BATCH_SIZE = 24;
/** How many batches are queued on a worker at once, so that it never waits for the next one. */
const BATCHES_PER_WORKER = 2;
/** How many batches each worker may run ahead of the output. This limits the memory for results. */
const LOOKAHEAD = 16;

/** Runs tasks on worker threads, and yields their outcomes in the order of the tasks. */
export async function* runInParallel(
  job: CheckJob,
  tasks: readonly Task[],
  threads: number,
): AsyncGenerator<FileOutcome> {
  const size = Math.min(MAX_BATCH_SIZE, Math.ceil(tasks.length / threads / LOOKAHEAD));
  const count = Math.ceil(tasks.length / size);
  const batchAt = (index: number) => tasks.slice(index * size, (index + 1) * size);
  const done = new Map<number, FileOutcome[]>();
  let [sent, yielded] = [0, 0];
  let wake = () => {};

  const startMember = (): { worker: Worker; queue: number[] } => {
    const worker = new Worker(
      `require(${JSON.stringify(join(__dirname, "launch.cjs"))}).startWorker()`,
      { eval: true, workerData: job, resourceLimits: { maxYoungGenerationSizeMb: 64 } },
    );
    const member = { worker, queue: [] as number[] };
    worker.on("message", (outcomes: FileOutcome[]) => {
      done.set(member.queue.shift()!, outcomes);
      wake();
    });
    worker.on("error", (error) => {
      const failure = ({ path }: Task): FileOutcome => ({
        status: "failed",
        message: `${describeError(error)} (${path} was not checked)`,
      });
      for (const index of member.queue) done.set(index, batchAt(index).map(failure));
      pool[pool.indexOf(member)] = startMember();
      wake();
    });
    return member;
  };

  const pool = Array.from({ length: threads }, startMember);

  try {
    while (yielded < count) {
      const limit = Math.min(count, yielded + LOOKAHEAD * threads);
      for (const { worker, queue } of pool) {
        while (queue.length < BATCHES_PER_WORKER && sent < limit) {
          queue.push(sent);
          worker.postMessage(batchAt(sent++));
        }
      }
      const outcomes = done.get(yielded);
      if (outcomes && done.delete(yielded++)) yield* outcomes;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    await Promise.all(pool.map(({ worker }) => worker.terminate()));
  }
}
