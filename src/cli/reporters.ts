import { pathToFileURL } from "node:url";
import { isAbsolute, relative } from "pathe";
import { type Diagnostic, type Place, reportOf } from "../actions/report.js";
import type { Draft } from "../grammar/load.js";
import { diskHost } from "../node/disk.js";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { codes } from "../source/codes.js";
import { groupBy, lazy } from "../source/collections.js";
import type { Rated } from "../source/finding.js";
import { plural } from "../source/words.js";
import { renderFinding } from "./render.js";
import { oneLine } from "./terminal.js";
import { version } from "./version.js";

export interface Style {
  readonly colour: boolean;
  readonly verbose: boolean;
}

/** Output is put together file by file, so that none of it waits in memory. */
export interface Reporter {
  readonly head?: string;
  readonly separator?: string;
  readonly tail?: string;
  file(draft: Draft, findings: readonly Rated[], style: Style): string;
}

const text: Reporter = {
  file(draft, findings, { colour, verbose }) {
    const { path, rules, fragments, collected } = reportOf(draft, []);

    const count = (severity: string) => findings.filter((finding) => finding.severity === severity);
    const parts = [
      rules > 0
        ? `${plural(rules, "rule")} in ${plural(fragments, "fragment")}`
        : count("error").length > 0
          ? "no rules read"
          : "no ABNF found",
    ];
    for (const { file, agrees, uncompared } of collected) {
      if (agrees) parts.push(file === path ? "appendix agrees" : `agrees with ${file}`);
      if (uncompared > 0) {
        parts.push(`${uncompared} ${uncompared > 1 ? "copies" : "copy"} could not be compared`);
      }
    }
    for (const severity of ["error", "warning"]) {
      const [all, old] = [count(severity).length, count(severity).filter((one) => one.old).length];
      if (all > 0) parts.push(plural(all, severity) + (old > 0 ? ` (${old} old)` : ""));
    }
    const untried = findings.filter(({ code }) => code === "example-untried").length;
    const byCode = groupBy(verbose ? [] : count("note"), ({ code }) => code);
    const notes = Array.from(byCode, ([code, group]) => `${group.length} ${code}`);
    const shown = verbose
      ? findings
      : withHabitsFolded(findings.filter((one) => one.severity !== "note"));
    const summary = [
      `${path}: ${parts.join(", ")}`,
      ...(notes.length > 0
        ? [`  ${plural(count("note").length, "note")} (${notes.join(", ")}); --verbose shows them`]
        : []),
      ...(untried > 0
        ? [
            `  ${plural(untried, "example")} not tried, for want of imported rules; "rfc-abnf fetch" gets those`,
          ]
        : []),
    ];
    return (
      shown.map((finding) => renderFinding(finding, colour)).join("") +
      summary.map((line) => `${oneLine(line)}\n`).join("")
    );
  },
};

/** Three or more warnings that differ only in their names and numbers are told once. */
function withHabitsFolded(findings: readonly Rated[]): Rated[] {
  const habitOf = (one: Rated) =>
    one.severity !== "warning" || one.code === "example-mismatch"
      ? one
      : `${one.code} ${one.old} ${one.doubt ?? one.message.replace(/"[^"]*"|\d+/g, "")}`;
  const habits = groupBy(findings, habitOf);
  return findings.flatMap((one) => {
    const { 0: first, length } = habits.get(habitOf(one))!;
    if (length < 3) return one;
    const message = `${one.message} (and ${length - 1} more like it, which --verbose shows)`;
    return one === first ? { ...one, message } : [];
  });
}

const json: Reporter = {
  head: '{"files":[\n',
  separator: ",\n",
  tail: "\n]}\n",
  file: (draft, findings) => JSON.stringify(reportOf(draft, findings)),
};

/** GitHub's log shows an annotation without its place. */
function fullMessage({ file, line, column, message, related, detail, remedy }: Diagnostic): string {
  return [
    `${portable(file)}:${line}:${column}: ${message}`,
    ...related.map((other) => `${other.file}:${other.line}:${other.column}: ${other.message}`),
    ...[detail ?? [], remedy ?? []].flat(),
  ].join("\n");
}

const topOfRepository = lazy(
  () => workTreeOf(diskHost, ".") ?? process.env.GITHUB_WORKSPACE ?? ".",
);

/** GitHub wants paths from the top of the repository, wherever a workflow's step runs. */
function portable(path: string): string {
  return isWithin(topOfRepository(), path) ? relative(topOfRepository(), path) : path;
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
      return `${oneLine(`::${severity === "note" || one.old ? "notice" : severity} file=${property(portable(file))},line=${line},endLine=${endLine}${columns},title=${code}::${data(fullMessage(one))}`)}\n`;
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
  rules: Object.entries(codes).map(([id, { severity, description, optional }]) => ({
    id,
    shortDescription: { text: description },
    defaultConfiguration: { level: severity, enabled: !optional },
  })),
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
      message: message([one.message, one.detail ?? [], one.remedy ?? []].flat().join("; ")),
      ...(one.old && { baselineState: "unchanged" }),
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
