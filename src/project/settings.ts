import type { Code, Severity } from "../source/codes.js";
import type { Finding } from "../source/finding.js";

export interface Layout {
  /** Whether the "=" of neighbouring rules line up. */
  readonly align: boolean;
  /** How far continuation lines are indented; "auto" puts them under the first element. */
  readonly indent: number | "auto";
  readonly width: number;
}

/** The content of a settings file, with its paths resolved. */
export interface Settings {
  readonly path?: string;
  /** These two hold patterns, relative to the folder of `path`. */
  readonly files: readonly string[];
  readonly exclude: readonly string[];
  readonly imports: readonly string[];
  readonly library: readonly string[];
  readonly against?: string | undefined;
  readonly start: readonly string[];
  /** For a type of block, the rule that each such block must match. */
  readonly examples: Readonly<Record<string, string>>;
  readonly severity: Partial<Record<Code, Severity | "off">>;
  readonly format: Partial<Layout>;
  /** Whether the hook says what a commit changes in the meaning of rules. */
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
