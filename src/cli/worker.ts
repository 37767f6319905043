// The code of each worker thread in pool.ts. It receives batches of tasks and returns the outcomes.

import { parentPort, workerData } from "node:worker_threads";
import { diskHost } from "../node/disk.js";
import { Checker, type CheckJob } from "./checker.js";
import type { Task } from "./targets.js";

const checker = new Checker(workerData as CheckJob, { host: diskHost });

// Tasks run one at a time, because the loader's cache can hold documents whose imports are still
// being resolved.
let previous = Promise.resolve();
parentPort!.on("message", (tasks: readonly Task[]) => {
  previous = previous.then(async () => {
    const outcomes = [];
    for (const task of tasks) outcomes.push(await checker.run(task));
    parentPort!.postMessage(outcomes);
  });
});
