// Passes on the findings that were made while reading the settings, the document and its includes:
// - "unknown-setting", from project/parse-settings.ts, for a key such as "libary";
// - "malformed-document", from readers/xml, for XML that is not well-formed;
// - "include", from readers/includes.ts and grammar/load.ts, for a file that cannot be read, as in
//   <sourcecode type="abnf" src="missing.abnf"/>;
// - "nonstandard-syntax", from readers/markdown, for problems such as a fence that is never closed.
//
// An error in reading the document or its includes stops every command that writes.

import { codes } from "../source/codes.js";
import { writers } from "../source/finding.js";
import type { Check } from "./check.js";

export const readingFindings: Check = ({ findings, settings, grammar }) => [
  ...settings.findings,
  ...grammar.fragments.flatMap(({ block }) => block.fault ?? []),
  ...findings.map((finding) =>
    (finding.severity ?? codes[finding.code].severity) === "error"
      ? { ...finding, stops: writers }
      : finding,
  ),
];
