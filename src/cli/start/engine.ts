// V8's defaults suit a server, which runs for hours. docs/performance.md says what these gain.
import { setFlagsFromString } from "node:v8";

const major = parseInt(process.versions.node);

/** V8 complains of a flag that it does not know, so a later Node than was tried gets none. */
function setV8Flags(...flags: string[]): void {
  if (major <= 24) setFlagsFromString(flags.join(" "));
}

/** A check is over before optimised code or a larger heap has paid for itself. */
export function tuneForShortRun(): void {
  setV8Flags(
    major === 20 ? "--interrupt-budget=600000" : "--invocation-count-for-turbofan=30000",
    "--no-turbo-inlining",
    "--no-regexp-tier-up",
    "--no-parallel-scavenge",
    "--semi-space-growth-factor=1",
  );
}

/** A run over many files does need room for its young objects. */
export function letHeapGrow(): void {
  setV8Flags("--semi-space-growth-factor=2");
}
