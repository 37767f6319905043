import type { Draft } from "../../grammar/load.js";
import type { RatedFinding } from "../../source/finding.js";

export interface Style {
  readonly colour: boolean;
  readonly verbose: boolean;
  /** Text output counts these findings, but does not print them. */
  readonly isQuiet: (finding: RatedFinding) => boolean;
}

/** An output format. It renders one file at a time, so that output never accumulates in memory. */
export interface Reporter {
  readonly head?: string;
  readonly separator?: string;
  readonly tail?: string;
  file(draft: Draft, findings: readonly RatedFinding[], style: Style): string;
}
