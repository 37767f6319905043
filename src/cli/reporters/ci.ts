// The formats that GitHub Actions and code scanning read.

import { pathToFileURL } from "node:url";
import { isAbsolute, relative } from "pathe";
import manual from "../../../docs/checks.md";
import { type Diagnostic, type Place, reportOf } from "../../actions/report.js";
import { diskHost } from "../../node/disk.js";
import { isWithin, workTreeOf } from "../../project/boundary.js";
import { codes } from "../../source/codes.js";
import { lazy } from "../../source/collections.js";
import type { Reporter } from "./reporter.js";
import { oneLine } from "../terminal.js";
import { version } from "../version.js";

/** The message repeats the location, because GitHub's log shows annotations without one. */
function fullMessage({ file, line, column, message, related, detail, remedy }: Diagnostic): string {
  return [
    `${pathInRepository(file)}:${line}:${column}: ${message}`,
    ...related.map((other) => `${other.file}:${other.line}:${other.column}: ${other.message}`),
    ...[detail ?? [], remedy ?? []].flat(),
  ].join("\n");
}

const topOfRepository = lazy(
  () => workTreeOf(diskHost, ".") ?? process.env.GITHUB_WORKSPACE ?? ".",
);

/** GitHub wants paths from the top of the repository, wherever a workflow's step runs. */
function pathInRepository(path: string): string {
  return isWithin(topOfRepository(), path) ? relative(topOfRepository(), path) : path;
}

export const github: Reporter = {
  file(draft, findings, { verbose }) {
    const escapeData = (value: string) => value.replace(/[%\r\n]/g, encodeURIComponent);
    const escapeProperty = (value: string) =>
      escapeData(value).replace(/[:,]/g, encodeURIComponent);
    const shown = reportOf(draft, findings).diagnostics.filter(
      ({ severity }) => verbose || severity !== "note",
    );
    const lines = shown.map((one) => {
      const { severity, file, line, column, endLine, endColumn, code } = one;
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : "";
      return `${oneLine(`::${severity === "note" || one.old ? "notice" : severity} file=${escapeProperty(pathInRepository(file))},line=${line},endLine=${endLine}${columns},title=${code}::${escapeData(fullMessage(one))}`)}\n`;
    });
    return lines.join("");
  },
};

function physicalLocation({ file, line, column, endLine, endColumn }: Place) {
  const path = pathInRepository(file);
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

/**
 * The manual's section about a code. Relative links become plain text, as they would not work here.
 */
function helpOn(code: string): string {
  const [section] = manual
    .replaceAll("\r", "")
    .split(`\n### ${code}\n`)[1]!
    .split(/\n##+ /);
  return section!.replace(/\[([^\]]+)\]\([\w.#-]+\)/g, "$1").trim();
}

const sarifDriver = () => ({
  name: "rfc-abnf",
  version,
  rules: Object.entries(codes).map(([id, { severity, description, optional }]) => ({
    id,
    shortDescription: { text: description },
    fullDescription: { text: helpOn(id).split("\n\n")[0]!.replaceAll("\n", " ") },
    help: { text: helpOn(id), markdown: helpOn(id) },
    defaultConfiguration: { level: severity, enabled: !optional },
  })),
});

export const sarif: Reporter = {
  get head() {
    return `{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":${JSON.stringify({ driver: sarifDriver() })},"columnKind":"utf16CodeUnits","results":[\n`;
  },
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
