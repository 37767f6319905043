// Sets V8 flags for a command that exits quickly. V8's defaults suit a server that runs for hours.
// docs/performance.md has the measured gains.

import { setFlagsFromString } from "node:v8";

const nodeMajorVersion = parseInt(process.versions.node);

/** V8 prints an error for an unknown flag, so no flags are set on an untested, newer Node. */
function setV8Flags(...flags: string[]): void {
  if (nodeMajorVersion <= 24) setFlagsFromString(flags.join(" "));
}

/** A check ends before the cost of optimising code or growing the heap is recovered. */
export function tuneForShortRun(): void {
  setV8Flags(
    nodeMajorVersion === 20 ? "--interrupt-budget=600000" : "--invocation-count-for-turbofan=30000",
    "--no-turbo-inlining",
    "--no-regexp-tier-up",
    "--no-parallel-scavenge",
    "--semi-space-growth-factor=1",
  );
}

/** A run over many files does benefit from more space for short-lived objects. */
export function letHeapGrow(): void {
  setV8Flags("--semi-space-growth-factor=2");
}
