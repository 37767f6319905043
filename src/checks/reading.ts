import { codes } from "../source/codes.js";
import { writers } from "../source/finding.js";
import type { Check } from "./check.js";

/** What went wrong in reading the settings, the document and the files that it names. */
export const reading: Check = ({ findings, settings }) => [
  ...settings.findings,
  ...findings.map((finding) =>
    (finding.severity ?? codes[finding.code].severity) === "error"
      ? { ...finding, stops: writers }
      : finding,
  ),
];
