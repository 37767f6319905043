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
  syntax: error("A rule is not ABNF."),
  "malformed-document": error("The XML is not well-formed."),
  include: error("A file that may hold ABNF cannot be read."),
  "undefined-rule": error("A name is defined nowhere."),
  "conflicting-definition": error("Two definitions of a rule match different strings."),
  "appendix-mismatch": error("The collected copy of a rule differs from the body."),
  "appendix-missing": error("A rule of the body is not in the collected grammar."),
  "invalid-range": error("The bounds of a range or a repeat are reversed."),
  "unmatchable-rule": error("A recursion has no way out, so no string matches the rule."),
  "import-missing": error("The document that a rule is said to come from lacks it."),
  "unknown-name": error("A mention, a directive or an option names no rule."),
  "example-mismatch": error("An example does not match its rule."),
  "nonstandard-syntax": warning("A slip with one likely meaning was read as that."),
  "older-notation": warning("A grammar is written in a notation older than ABNF."),
  "unread-abnf": warning("Lines that are plainly ABNF stand where no reader looks."),
  "no-rules": warning("A block is tagged as ABNF but defines nothing."),
  "core-redefined": warning("The name of a core rule is given another meaning."),
  "line-too-long": warning("A line will not fit the text form of an RFC."),
  "unused-rule": warning("A rule cannot be reached from the start rules."),
  "appendix-undecided": warning("A collected copy was shown neither to agree nor to differ."),
  precedence: warning("Something that is meant for all alternatives binds to one."),
  "comment-mismatch": warning("A value is not what its comment or its name says."),
  "quoted-name": warning("The name of a rule stands in quotes, where the rule seems meant."),
  "redundant-alternative": warning("An alternative adds nothing to those before it."),
  "case-insensitive": warning("A string ignores case, but its comment says that case matters."),
  "backslash-in-string": warning("A string has an escape of another language, such as \\n."),
  "missing-slash": warning("Two ranges in a list of alternatives have no slash between them."),
  "unlisted-rule": warning("One of a family of rules is not in the list that has the others."),
  "unused-twin": warning("A rule is unused, and its twin is used in its place."),
  "line-end": warning("One alternative ends its line, or fails to, unlike all the others."),
  "import-mismatch": warning("An import resolves, but probably not to what was meant."),
  "stale-section": warning("A comment points to a section that the document does not have."),
  "removed-rule": warning("The prose still names a rule that an earlier revision had."),
  "empty-loop": warning("What is repeated without bound can be empty."),
  "unknown-directive": warning("A directive is misspelt, or has nothing to apply to."),
  "unknown-setting": warning("The settings have a key that means nothing."),
  "unresolved-import": note("A rule comes from a document that is not at hand."),
  "import-obsolete": note("A rule comes from an RFC that is obsolete."),
  "example-untried": note("An example rests on a rule from an RFC that is not at hand."),
  "appendix-only": note("Only the collected grammar has a rule."),
  "prose-differs": note("Two definitions differ in their prose."),
  "untagged-block": note("A block reads as ABNF but was passed over."),
  "skipped-line": note("A line in a grammar has the form of a rule, but was not taken for one."),
  "case-mismatch": note("A name is used in another letter case than it is defined in."),
  "left-recursion": note("A rule can begin with itself."),
  "abnf-reference": note("The document does not cite the current standard for its ABNF."),
  ambiguous: onRequest("A rule can read one string in two ways."),
  "first-match": onRequest("A parser that never goes back would reject a valid string."),
} as const;

export type Code = keyof typeof codes;

export function isDiagnosticCode(word: string): word is Code {
  return Object.hasOwn(codes, word);
}
