import type { Draft } from "../../grammar/load.js";
import type { RatedFinding } from "../../source/finding.js";

export interface Style {
  readonly colour: boolean;
  readonly verbose: boolean;
  /** Text output counts these findings, but does not print them. */
  readonly isQuiet: (finding: RatedFinding) => boolean;
}

/** Output is put together file by file, so that none of it waits in memory. */
export interface Reporter {
  readonly head?: string;
  readonly separator?: string;
  readonly tail?: string;
  file(draft: Draft, findings: readonly RatedFinding[], style: Style): string;
}
