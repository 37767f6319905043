import { reportOf } from "../../actions/report.js";
import { type ExampleResult, exampleResults } from "../../examples/results.js";
import { groupBy } from "../../source/collections.js";
import type { RatedFinding } from "../../source/finding.js";
import { plural } from "../../source/words.js";
import { renderFinding } from "./render.js";
import type { Reporter } from "./reporter.js";
import { oneLine } from "../terminal.js";

const textReporter: Reporter = {
  file(draft, findings, { colour, verbose, isQuiet }) {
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
    const byCode = groupBy(verbose ? [] : count("note"), ({ code }) => code);
    const notes = Array.from(byCode, ([code, group]) => `${group.length} ${code}`);
    const shown = verbose
      ? findings
      : withRepeatsFolded(findings.filter((one) => one.severity !== "note" && !isQuiet(one)));
    const summary = [
      `${path}: ${parts.join(", ")}`,
      ...(notes.length > 0
        ? [`  ${plural(count("note").length, "note")} (${notes.join(", ")}); --verbose shows them`]
        : []),
      ...exampleLines(exampleResults(draft.grammar, draft.settings), verbose),
    ];
    return (
      shown.map((finding) => renderFinding(finding, colour)).join("") +
      summary.map((line) => `${oneLine(line)}\n`).join("")
    );
  },
};

function exampleLines(results: readonly ExampleResult[], verbose: boolean): string[] {
  const counts = Array.from(
    groupBy(results, ({ skipped }) => skipped),
    ([reason, { length }]) =>
      `  ${plural(length, "example")} ${reason ? `not checked: ${reason}` : "checked"}`,
  );
  const list = (verbose ? results : []).map(({ at, rule, skipped }) => {
    const place = `${at.file.path}:${at.file.position(at.start).line}`;
    return `    ${place}: "${rule}"${skipped ? `, not checked: ${skipped}` : ""}`;
  });
  return [...counts, ...list];
}

/** Three or more warnings that differ only in their names and numbers are shown as one. */
function withRepeatsFolded(findings: readonly RatedFinding[]): RatedFinding[] {
  const patternOf = (one: RatedFinding) =>
    one.severity !== "warning" || one.code === "example-mismatch"
      ? one
      : `${one.code} ${one.old} ${one.doubt ?? one.message.replace(/"[^"]*"|\d+/g, "")}`;
  const alike = groupBy(findings, patternOf);
  return findings.flatMap((one) => {
    const { 0: first, length } = alike.get(patternOf(one))!;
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

/**
 * The formats for CI are loaded only on request, because SARIF includes the manual of all checks.
 */
export const reporters = {
  text: () => Promise.resolve(textReporter),
  json: () => Promise.resolve(json),
  github: async () => (await import("./ci.js")).github,
  sarif: async () => (await import("./ci.js")).sarif,
};
