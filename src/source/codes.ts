export type Severity = "error" | "warning" | "note";

const kind = (severity: Severity | "off") => (description: string) => ({
  severity: severity === "off" ? "warning" : severity,
  description,
  /** An optional code is reported only if the settings or the command line enable it. */
  optional: severity === "off",
});
const [error, warning, note, onRequest] = [
  kind("error"),
  kind("warning"),
  kind("note"),
  kind("off"),
];

/**
 * Every diagnostic code. The SARIF output, the editor, the manual and the settings schema all
 * follow this table.
 */
export const codes = {
  syntax: error("A rule is not valid ABNF."),
  "malformed-document": error("The XML is not well-formed."),
  include: error("A file that may hold ABNF cannot be read."),
  "undefined-rule": error("A name is not defined."),
  "conflicting-definition": error("Two definitions of a rule match different strings."),
  "appendix-mismatch": error("The collected copy of a rule differs from the body."),
  "appendix-missing": error("A rule of the body is not in the collected grammar."),
  "invalid-range": error("The bounds of a range or a repeat are reversed."),
  "unmatchable-rule": error("A recursion can never end, so no string matches the rule."),
  "import-missing": error("A rule is not in the document that it is said to come from."),
  "unknown-name": error("A name in a mention, a directive or an option is not a rule."),
  "example-mismatch": error("An example does not match its rule."),
  "nonstandard-syntax": warning("A rule is not standard ABNF, but its meaning is clear."),
  "older-notation": warning("A grammar is written in a notation older than ABNF."),
  "unread-abnf": warning("Lines that look like ABNF are in a place that is not checked."),
  "no-rules": warning("A block is tagged as ABNF but defines nothing."),
  "core-redefined": warning("The name of a core rule is given another meaning."),
  "line-too-long": warning("A line will not fit the text form of an RFC."),
  "unused-rule": warning("A rule cannot be reached from the start rules."),
  "appendix-undecided": warning(
    "It could not be decided whether a collected copy matches the body.",
  ),
  precedence: warning("Parentheses around alternatives are probably missing."),
  "comment-mismatch": warning("A value is not what its comment or its name says."),
  "quoted-name": warning("A rule name is in quotes, but probably should not be."),
  "redundant-alternative": warning("An alternative adds nothing to those before it."),
  "case-insensitive": warning("A string ignores case, but its comment says that case matters."),
  "backslash-in-string": warning("A string has an escape of another language, such as \\n."),
  "missing-slash": warning("Two ranges in a list of alternatives have no slash between them."),
  "unlisted-rule": warning("A rule is probably missing from a list of alternatives."),
  "unused-twin": warning("A rule is unused, and a similar rule is used in its place."),
  "line-end": warning("One alternative differs from the others in whether it ends with CRLF."),
  "import-mismatch": warning("An import resolves, but probably not to what was meant."),
  "stale-section": warning("A comment points to a section that the document does not have."),
  "removed-rule": warning("The prose still names a rule that an earlier revision had."),
  "empty-loop": warning("An unbounded repeat contains something that can be empty."),
  "unknown-directive": warning("A directive is misspelled, or has nothing to apply to."),
  "unknown-setting": warning("The settings have an unknown key."),
  "unresolved-import": note("A rule comes from a document that is not available locally."),
  "import-obsolete": note("A rule comes from an RFC that is obsolete."),
  "example-untried": note("An example needs a rule from an RFC that is not available locally."),
  "appendix-only": note("Only the collected grammar has a rule."),
  "prose-differs": note("Two definitions differ in their prose."),
  "untagged-block": note("A block looks like ABNF but was skipped."),
  "skipped-line": note("A line in a grammar has the form of a rule, but was not treated as one."),
  "case-mismatch": note("A name is used in another letter case than it is defined in."),
  "left-recursion": note("A rule can begin with itself."),
  "abnf-reference": note("The document does not cite the current standard for its ABNF."),
  ambiguous: onRequest("A rule can read one string in two ways."),
  "first-match": onRequest("A parser without backtracking would reject a valid string."),
} as const;

export type Code = keyof typeof codes;

export function isDiagnosticCode(word: string): word is Code {
  return Object.hasOwn(codes, word);
}
