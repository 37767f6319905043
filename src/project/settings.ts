import type { Code, Severity } from "../source/codes.js";
import type { Finding } from "../source/finding.js";

export interface Layout {
  /** Whether the "=" signs of adjacent rules are aligned. */
  readonly align: boolean;
  /** How far continuation lines are indented; "auto" puts them under the first element. */
  readonly indent: number | "auto";
  readonly width: number;
}

/** The content of a settings file, with its paths resolved. */
export interface Settings {
  readonly path?: string;
  /** `files` and `exclude` contain patterns, relative to the folder of `path`. */
  readonly files: readonly string[];
  readonly exclude: readonly string[];
  readonly imports: readonly string[];
  readonly library: readonly string[];
  readonly against?: string | undefined;
  readonly start: readonly string[];
  /** Maps a block type to the rule that every block of that type must match. */
  readonly examples: Readonly<Record<string, string>>;
  readonly severity: Partial<Record<Code, Severity | "off">>;
  readonly format: Partial<Layout>;
  /** Whether the git hook reports how a commit changes the meaning of rules. */
  readonly showChanges: boolean;
  readonly findings: readonly Finding[];
}

export const noSettings: Settings = {
  files: [],
  exclude: [],
  imports: [],
  library: [],
  start: [],
  examples: {},
  severity: {},
  format: {},
  showChanges: true,
  findings: [],
};
