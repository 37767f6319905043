import { basename } from "pathe";
import type { Code, Severity } from "../source/codes.js";
import type { Finding } from "../source/finding.js";
import { type Host, readFile } from "../source/host.js";
import { boundaryOf, confine, findUp } from "./boundary.js";

/** The first is the one to use: i-d-template takes any name that starts with "rfc" for a draft. */
const SETTINGS_FILES = [".rfc-abnf.json", "rfc-abnf.json"];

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

/** The nearest settings at or above `folder`, within its git work tree. */
export async function findSettings(host: Host, folder: string): Promise<Settings> {
  const path = findUp(host, folder, SETTINGS_FILES);
  if (!path) return noSettings;
  const file = readFile(host, confine(host, boundaryOf(host, path), path));
  return (await import("./parse-settings.js")).parseSettings(host, file);
}

export function isSettings(path: string): boolean {
  return SETTINGS_FILES.includes(basename(path));
}
