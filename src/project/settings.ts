import { dirname, join } from "pathe";
import { type Code, isDiagnosticCode, type Severity } from "../source/codes.js";
import { InputError } from "../source/error.js";
import type { SourceFile } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import { type Host, readFile } from "../source/host.js";
import { boundaryOf, confine, foldersUp, pathFrom, spellLike } from "./boundary.js";

export const SETTINGS_FILE = "rfc-abnf.json";

export interface Layout {
  /** Whether the "=" of neighbouring rules line up. */
  readonly align: boolean;
  /** How far continuation lines are indented; "auto" puts them under the first element. */
  readonly indent: number | "auto";
  readonly width: number;
}

/** The content of rfc-abnf.json, with its paths resolved. */
export interface Settings {
  readonly path?: string;
  /** Patterns, relative to the folder of `path`. */
  readonly files: readonly string[];
  readonly imports: readonly string[];
  readonly library?: string;
  readonly start: readonly string[];
  readonly severity: Partial<Record<Code, Severity | "off">>;
  readonly format: Partial<Layout>;
  readonly findings: readonly Finding[];
}

/** The nearest settings file at or above `folder`, within its git work tree. */
export function findSettings(host: Host, folder: string): Settings {
  for (const candidate of foldersUp(folder)) {
    const path = join(candidate, SETTINGS_FILE);
    if (host.exists(path)) {
      const file = readFile(host, confine(host, boundaryOf(host, path), spellLike(folder, path)));
      return parseSettings(host, file);
    }
    if (host.exists(join(candidate, ".git"))) break;
  }
  return { files: [], imports: [], start: [], severity: {}, format: {}, findings: [] };
}

type Json = Record<string, unknown>;
const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isString = (value: unknown) => typeof value === "string";
const isStrings = (value: unknown) => Array.isArray(value) && value.every(isString);
const isCount = (value: unknown, least: number, most: number) =>
  Number.isInteger(value) && Number(value) >= least && Number(value) <= most;

type Shape = readonly [test: (value: unknown) => boolean, expected: string];

const shapes: Record<string, Shape> = {
  $schema: [isString, "a string"],
  files: [isStrings, "a list of paths"],
  imports: [isStrings, "a list of paths"],
  library: [isString, "the path of a folder"],
  start: [isStrings, "a list of rule names"],
  severity: [isObject, "an object"],
  format: [isObject, "an object"],
};

const layoutShapes: Record<string, Shape> = {
  align: [(value) => typeof value === "boolean", "true or false"],
  indent: [(value) => value === "auto" || isCount(value, 1, 40), '"auto" or a number from 1 to 40'],
  width: [(value) => isCount(value, 20, 1000), "a number from 20 to 1000"],
};

const severityShape: Shape = [
  (value) => isString(value) && /^(error|warning|note|off)$/.test(value),
  '"error", "warning", "note" or "off"',
];

function parseSettings(host: Host, file: SourceFile): Settings {
  const findings: Finding[] = [];
  const known = (object: unknown, shapeOf: (key: string) => Shape | undefined) =>
    Object.fromEntries(
      Object.entries(object ?? {}).filter(([key, value]) => {
        const start = Math.max(file.text.indexOf(JSON.stringify(key)), 0);
        const at = file.span(start, start + key.length + 2);
        const shape = shapeOf(key);
        if (!shape) {
          findings.push({
            code: "unknown-setting",
            at,
            message: `"${key}" is not a setting, and has no effect`,
          });
        } else if (!shape[0](value)) throw new InputError(`"${key}" must be ${shape[1]}`, at);
        return shape;
      }),
    );
  const from = (table: Record<string, Shape>) => (key: string) =>
    Object.hasOwn(table, key) ? table[key] : undefined;
  const json = known(parseJson(file), from(shapes)) as Partial<Settings>;
  const boundary = boundaryOf(host, file.path);
  const place = (name: string) => {
    try {
      return confine(host, boundary, pathFrom(dirname(file.path), name));
    } catch (error) {
      throw new InputError(
        `${(error as Error).message}; give it on the command line instead`,
        file.span(Math.max(file.text.indexOf(name), 0)),
      );
    }
  };
  json.files?.forEach(place);
  return {
    path: file.path,
    files: json.files ?? [],
    imports: json.imports?.map(place) ?? [],
    ...(json.library !== undefined && { library: place(json.library) }),
    start: json.start ?? [],
    severity: known(json.severity, (key) => (isDiagnosticCode(key) ? severityShape : undefined)),
    format: known(json.format, from(layoutShapes)),
    findings,
  };
}

function parseJson(file: SourceFile): Json {
  let json: unknown;
  try {
    json = JSON.parse(file.text);
  } catch (error) {
    const [, reason, offset = 0] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec(
      (error as Error).message,
    )!;
    throw new InputError(`this is not valid JSON: ${reason}`, file.span(Number(offset)));
  }
  if (!isObject(json)) throw new InputError("the settings must be a JSON object", file.span(0));
  return json;
}
