import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { dirname } from "pathe";
import { isDiagnosticCode } from "../source/codes.js";
import { InputError } from "../source/error.js";
import { SourceFile } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import type { Host } from "../source/host.js";
import { boundaryOf, confine, pathFrom } from "./boundary.js";
import { noSettings, type Settings } from "./settings.js";

const isString = (value: unknown) => typeof value === "string";
const isStrings = (value: unknown) => Array.isArray(value) && value.every(isString);
const isObject = (value: unknown) =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isIntegerBetween = (value: unknown, min: number, max: number) =>
  Number.isInteger(value) && Number(value) >= min && Number(value) <= max;

/** The valid values of a setting. For an object, `shapeOfKey` gives the shape of each key. */
interface SettingShape {
  readonly test: (value: unknown) => boolean;
  readonly expected: string;
  readonly shapeOfKey?: (key: string) => SettingShape | undefined;
}

const shape = (test: SettingShape["test"], expected: string): SettingShape => ({ test, expected });
const object = (shapeOfKey: NonNullable<SettingShape["shapeOfKey"]>): SettingShape => ({
  test: isObject,
  expected: "an object",
  shapeOfKey,
});
const objectShape = (shapes: Record<string, SettingShape>) =>
  object((key) => (Object.hasOwn(shapes, key) ? shapes[key] : undefined));

const boolean = shape((value) => typeof value === "boolean", "true or false");

const severity = shape(
  (value) => isString(value) && /^(error|warning|note|off)$/.test(value),
  '"error", "warning", "note" or "off"',
);

const settingsShape = objectShape({
  $schema: shape(isString, "a string"),
  files: shape(isStrings, "a list of paths"),
  exclude: shape(isStrings, "a list of patterns"),
  imports: shape(isStrings, "a list of paths"),
  library: shape(
    (value) => isString(value) || isStrings(value),
    "the path of a folder, or a list of them",
  ),
  against: shape(isString, "the path of a grammar file"),
  start: shape(isStrings, "a list of rule names"),
  examples: object(() => shape(isString, "the name of a rule")),
  severity: object((key) => (isDiagnosticCode(key) ? severity : undefined)),
  showChanges: boolean,
  format: objectShape({
    align: boolean,
    indent: shape(
      (value) => value === "auto" || isIntegerBetween(value, 1, 40),
      '"auto" or a number from 1 to 40',
    ),
    width: shape((value) => isIntegerBetween(value, 20, 1000), "a number from 20 to 1000"),
  }),
});

export function parseSettings(host: Host, file: SourceFile): Settings {
  const spanOf = ({ offset, length }: { offset: number; length: number }) =>
    file.span(offset, offset + length);
  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors);
  if (errors[0]) {
    const reason = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    throw new InputError(`this is not valid JSON: ${reason}`, spanOf(errors[0]));
  }
  if (root?.type !== "object") {
    throw new InputError("the settings must be a JSON object", file.span(0));
  }

  const findings: Finding[] = [];
  const read = (node: Node, { shapeOfKey }: SettingShape): unknown => {
    if (!shapeOfKey) return getNodeValue(node);
    const entries = node.children!.flatMap(({ children }) => {
      const [key, value] = children as [Node, Node];
      const name = key.value as string;
      const inner = shapeOfKey(name);
      if (!inner) {
        findings.push({
          code: "unknown-setting",
          at: spanOf(key),
          message: `"${name}" is not a setting, and has no effect`,
        });
      } else if (!inner.test(getNodeValue(value))) {
        throw new InputError(`"${name}" must be ${inner.expected}`, spanOf(key));
      }
      return inner ? [[name, read(value, inner)] as const] : [];
    });
    return Object.fromEntries(entries);
  };
  const json = { ...noSettings, ...(read(root, settingsShape) as Partial<Settings>) };

  const boundary = boundaryOf(host, file.path);
  const resolvePaths = (key: "files" | "imports" | "library" | "against") => {
    const node = findNodeAtLocation(root, [key]);
    return (node?.children ?? (node ? [node] : [])).map((item) => {
      try {
        return confine(host, boundary, pathFrom(dirname(file.path), item.value as string));
      } catch (error) {
        throw new InputError(
          `${(error as Error).message}; give it on the command line instead`,
          spanOf(item),
        );
      }
    });
  };
  // Called only to check the paths. They are patterns, so they are stored as written.
  resolvePaths("files");
  return {
    ...json,
    path: file.path,
    imports: resolvePaths("imports"),
    library: resolvePaths("library"),
    against: resolvePaths("against")[0],
    findings,
  };
}
