import { codes } from "../source/codes.js";
import { writers } from "../source/finding.js";
import type { Check } from "./check.js";

/** What went wrong in reading the settings, the document and the files that it names. */
export const readingFindings: Check = ({ findings, settings, grammar }) => [
  ...settings.findings,
  ...grammar.fragments.flatMap(({ block }) => block.fault ?? []),
  ...findings.map((finding) =>
    (finding.severity ?? codes[finding.code].severity) === "error"
      ? { ...finding, stops: writers }
      : finding,
  ),
];
