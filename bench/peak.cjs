// Loaded before a measured command, to report its peak resident memory in KiB.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () =>
    require("node:fs").writeSync(2, `peak ${process.resourceUsage().maxRSS}\n`),
  );
}
