import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { join } from "pathe";
import type { Job, Outcome, Task } from "./checker.js";
import { explain } from "./terminal.js";

/** Tasks that a worker holds at once, so that it never waits for the next. */
const TASKS_HELD = 8;
/** How far the workers may run ahead of the output. It bounds the memory that results take. */
const LOOKAHEAD = 64;

/**
 * Each worker optimises its own copy of the code, on a background thread that must take its time
 * from the workers when no core is idle. Asking less of that compiler makes a run a fifth shorter.
 */
function limitOptimisation(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions have no such flag, and would complain of it.
  if (process.version.startsWith("v20.")) setFlagsFromString("--interrupt-budget=600000");
}

/** Runs tasks on worker threads, and gives their outcomes in the order of the tasks. */
export async function* runInParallel(
  job: Job,
  tasks: readonly Task[],
  threads: number,
): AsyncGenerator<Outcome> {
  const outcomes = new Map<number, Outcome>();
  let [sent, given] = [0, 0];
  let wake = () => {};

  const start = (): { worker: Worker; held: number[] } => {
    // A roomy young generation spares the collector from copying each file's text.
    const worker = new Worker(
      `require(${JSON.stringify(join(__dirname, "launch.cjs"))}).load("./worker.cjs")`,
      { eval: true, workerData: job, resourceLimits: { maxYoungGenerationSizeMb: 64 } },
    );
    const helper = { worker, held: [] as number[] };
    worker.on("message", (outcome: Outcome) => {
      outcomes.set(helper.held.shift()!, outcome);
      wake();
    });
    worker.on("error", (error) => {
      for (const index of helper.held) {
        outcomes.set(index, {
          status: "failed",
          message: `${explain(error)} (${tasks[index]!.path} was not checked)`,
        });
      }
      helpers[helpers.indexOf(helper)] = start();
      wake();
    });
    return helper;
  };
  limitOptimisation();
  const helpers = Array.from({ length: threads }, start);

  try {
    while (given < tasks.length) {
      for (const { worker, held } of helpers) {
        for (
          ;
          held.length < TASKS_HELD && sent < Math.min(tasks.length, given + LOOKAHEAD);
          sent++
        ) {
          held.push(sent);
          worker.postMessage(tasks[sent]);
        }
      }
      const outcome = outcomes.get(given);
      if (outcome && outcomes.delete(given++)) yield outcome;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    await Promise.all(helpers.map(({ worker }) => worker.terminate()));
  }
}
