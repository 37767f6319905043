import { parentPort, workerData } from "node:worker_threads";
import { diskHost } from "../node/disk.js";
import { Checker, type Job, type Task } from "./checker.js";

const checker = new Checker(workerData as Job, diskHost);

// One task at a time, since a loader's cache holds documents that are still being linked.
let previous = Promise.resolve();
parentPort!.on("message", (task: Task) => {
  previous = previous.then(async () => parentPort!.postMessage(await checker.run(task)));
});
