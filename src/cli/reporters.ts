import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, type Place, reportOf } from "../checks/report.js";
import { wordsOf } from "../grammar/directives.js";
import type { Draft } from "../grammar/load.js";
import { groupBy } from "../source/collections.js";
import { type Rated, severities } from "../source/finding.js";
import { renderFinding } from "./render.js";
import { oneLine, plural } from "./terminal.js";
import { version } from "./version.js";

export interface Style {
  readonly colour: boolean;
  readonly verbose: boolean;
  /** Say nothing of a file with no ABNF. */
  readonly quiet: boolean;
}

/** Output is put together file by file, so that none of it waits in memory. */
export interface Reporter {
  readonly head?: string;
  readonly separator?: string;
  readonly tail?: string;
  file(draft: Draft, findings: readonly Rated[], style: Style): string;
}

const text: Reporter = {
  file(draft, findings, { colour, verbose, quiet }) {
    const { path, rules, fragments } = reportOf(draft, []);
    if (quiet && rules === 0 && findings.length === 0) return "";
    const count = (severity: string) => findings.filter((finding) => finding.severity === severity);
    const parts = [
      rules > 0
        ? `${plural(rules, "rule")} in ${plural(fragments, "fragment")}`
        : count("error").length > 0
          ? "no rules read"
          : "no ABNF found",
    ];
    const { collections, document } = draft.grammar;
    if (
      !findings.some(
        ({ code, severity }) =>
          (code.startsWith("appendix") && severity !== "note") || /^(syntax|include)$/.test(code),
      ) &&
      !isSilenced(draft)
    ) {
      for (const {
        fragments: [first],
      } of collections) {
        parts.push(
          first!.document === document
            ? "appendix agrees"
            : `agrees with ${first!.document.file.path}`,
        );
      }
    }
    for (const severity of ["error", "warning"]) {
      if (count(severity).length > 0) parts.push(plural(count(severity).length, severity));
    }
    const notes = verbose
      ? []
      : Array.from(
          groupBy(count("note"), ({ code }) => code),
          ([code, group]) => `${group.length} ${code}`,
        );
    const shown = findings.filter(({ severity }) => verbose || severity !== "note");
    const summary = [
      `${path}: ${parts.join(", ")}`,
      ...(notes.length > 0
        ? [`  ${plural(count("note").length, "note")} (${notes.join(", ")}); --verbose shows them`]
        : []),
    ];
    return (
      shown.map((finding) => renderFinding(finding, colour)).join("") +
      summary.map((line) => `${oneLine(line)}\n`).join("")
    );
  },
};

/** Findings on the appendix may be turned off, and then their absence says nothing. */
function isSilenced({ grammar, settings }: Draft): boolean {
  const codes = [...wordsOf(grammar.document, "disable"), ...Object.keys(settings.severity)];
  return codes.some((code) => /^appendix-(mismatch|missing|undecided)$/.test(code));
}

const json: Reporter = {
  head: '{"files":[\n',
  separator: ",\n",
  tail: "\n]}\n",
  file: (draft, findings) => JSON.stringify(reportOf(draft, findings)),
};

function fullMessage({ message, related, detail }: Diagnostic): string {
  return [
    message,
    ...related.map((other) => `${other.file}:${other.line}:${other.column}: ${other.message}`),
    ...(detail ? [detail] : []),
  ].join("\n");
}

/** GitHub wants paths from the top of the repository, which is where a workflow's steps run. */
function portable(path: string): string {
  const inside =
    isAbsolute(path) && !relative(".", path).startsWith("..") ? relative(".", path) : path;
  return inside.replaceAll(sep, "/");
}

const github: Reporter = {
  file(draft, findings, { verbose }) {
    const data = (value: string) => value.replace(/[%\r\n]/g, encodeURIComponent);
    const property = (value: string) => data(value).replace(/[:,]/g, encodeURIComponent);
    const shown = reportOf(draft, findings).diagnostics.filter(
      ({ severity }) => verbose || severity !== "note",
    );
    const lines = shown.map((one) => {
      const { severity, file, line, column, endLine, endColumn, code } = one;
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
      return `${oneLine(`::${severity === "note" ? "notice" : severity} file=${property(portable(file))},line=${line},endLine=${endLine}${columns},title=${code}::${data(fullMessage(one))}`)}\n`;
    });
    return lines.join("");
  },
};

function physicalLocation({ file, line, column, endLine, endColumn }: Place) {
  const path = portable(file);
  const uri = isAbsolute(path)
    ? pathToFileURL(path).href
    : path.split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri },
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
  };
}

const driver = {
  name: "rfc-abnf",
  version,
  rules: Object.entries(severities).map(([id, level]) => ({ id, defaultConfiguration: { level } })),
};

const sarif: Reporter = {
  head: `{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":${JSON.stringify({ driver })},"columnKind":"utf16CodeUnits","results":[\n`,
  separator: ",\n",
  tail: "\n]}]}\n",
  file(draft, findings) {
    // In SARIF's plain text, square brackets make links and braces make placeholders.
    const message = (value: string) => ({
      text: value.replace(/[[\]]/g, "\\$&").replace(/[{}]/g, "$&$&"),
    });
    const results = reportOf(draft, findings).diagnostics.map((one) => ({
      ruleId: one.code,
      level: one.severity,
      message: message([one.message, one.detail ?? []].flat().join("; ")),
      locations: [physicalLocation(one)],
      relatedLocations: one.related.map((other, id) => ({
        id,
        message: message(other.message),
        ...physicalLocation(other),
      })),
    }));
    return results.map((result) => JSON.stringify(result)).join(",\n");
  },
};

export const reporters = { text, json, github, sarif };
