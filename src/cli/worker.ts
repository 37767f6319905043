import { parentPort, workerData } from "node:worker_threads";
import { diskHost } from "../node/disk.js";
import { Checker, type CheckJob } from "./checker.js";
import type { Task } from "./targets.js";

const checker = new Checker(workerData as CheckJob, { host: diskHost });

// One task at a time, since a loader's cache holds documents that are still being linked.
let previous = Promise.resolve();
parentPort!.on("message", (tasks: readonly Task[]) => {
  previous = previous.then(async () => {
    const outcomes = [];
    for (const task of tasks) outcomes.push(await checker.run(task));
    parentPort!.postMessage(outcomes);
  });
});
