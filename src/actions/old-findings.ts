// Separates old findings from new ones. Two findings are the same if their faulty text is the same,
// even if it has moved to another file or its rule has been renamed. For example, the syntax error
// in `a = b | c` is still old after `a` is renamed to `x`.

import { syntaxFaultsIn } from "../abnf/faults.js";
import { print } from "../abnf/print.js";
import { allDefinitions, type Grammar, spanIn } from "../grammar/grammar.js";
import type { Draft } from "../grammar/load.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { addNew } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { RatedFinding } from "../source/finding.js";

/** A document in the earlier revision that the text of the checked document may have come from. */
export interface Origin {
  readonly before: Draft;
  /**
   * The current version of that document, if it is not the checked one. A fault that is still there
   * has not moved to the checked document.
   */
  readonly after?: Draft | undefined;
}

interface Fault {
  readonly text: string;
  readonly finding: RatedFinding;
}

/** Marks each finding that the origin had. `runCheckList` runs the checks on a draft. */
export function markOld(
  { grammar }: Draft,
  findings: readonly RatedFinding[],
  { before, after }: Origin,
  findingsOf: (draft: Draft) => RatedFinding[],
): RatedFinding[] {
  const unmatched = faultsOf(findingsOf(before), before.grammar, grammar);
  const consumeMatch = ({ text, finding }: Fault, inSameRule: boolean) => {
    const index = unmatched.findIndex(
      (old) =>
        old.text === text &&
        (old.finding.severity === "error" || finding.severity !== "error") &&
        (!inSameRule || old.finding.rule === finding.rule),
    );
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  if (after) {
    for (const fault of faultsOf(findingsOf(after), after.grammar, grammar)) {
      consumeMatch(fault, true);
    }
  }
  const notYetOld = findings.filter(({ old }) => !old);
  // Where two rules have the same typo, the old one is in the rule that had it before.
  const newFaults = faultsOf(notYetOld, grammar, before.grammar)
    .filter((fault) => !consumeMatch(fault, true))
    .filter((fault) => !consumeMatch(fault, false));
  const newFindings = new Set(newFaults.map(({ finding }) => finding));
  return findings.map((one) =>
    one.severity === "note" || newFindings.has(one) ? one : { ...one, old: true },
  );
}

/** `other` is the grammar on the other side of the comparison. */
function faultsOf(findings: readonly RatedFinding[], grammar: Grammar, other: Grammar): Fault[] {
  const withoutRenames = renameMask(grammar, other);
  const seen = new Set<unknown>();
  return findings.flatMap((finding) => {
    const { code, at, message, related, severity } = finding;
    if (severity === "note") return [];
    const fault = (...parts: string[]) => ({ finding, text: [code, ...parts].join("\n") });
    const undefinedName = (name: string) => ({
      finding,
      text: `undefined-rule\n${name.toLowerCase()}`,
    });
    if (code === "undefined-rule") return undefinedName(finding.rule ?? "");

    const definition = definitionAt(grammar, at);
    if (definition && code === "syntax") {
      if (!addNew(seen, definition)) return fault(textAt(at));
      // The first finding in a rule also represents the errors that it hides: later syntax errors
      // that the parser did not reach, and undefined names.
      const ruleText = definition.fragment.text.text.slice(definition.start, definition.end);
      const reported = findings.filter(
        (one) => one.code === code && one.rule === finding.rule,
      ).length;
      const hidden = syntaxFaultsIn(ruleText).filter(
        (text, index) => index >= reported && text !== "",
      );
      return [
        ...[textAt(at), ...hidden].map((text) => fault(text)),
        ...namesUndefinedOnlyIn(grammar, definition).map(undefinedName),
      ];
    }
    const otherDefinition = related?.[0] && definitionAt(grammar, related[0].at);
    if (
      definition &&
      otherDefinition &&
      otherDefinition !== definition &&
      otherDefinition.key === definition.key
    ) {
      const [left, right] = [print(definition.expression), print(otherDefinition.expression)];
      return fault(...differingParts(left, right).map(withoutRenames));
    }
    // Ignore the advice after the semicolon, because it depends on other rules.
    const statement = message.replace(/; [^]*/, "").replaceAll(at.file.path, "");
    return fault(statement.replace(/"[^"]*"/g, withoutRenames), withoutRenames(textAt(at)));
  });
}

/**
 * Returns a function that hides renames: it replaces each rule name that does not exist in `other`
 * with that rule's definition.
 */
function renameMask(grammar: Grammar, other: Grammar): (text: string) => string {
  const NAME = /[A-Za-z][\w-]*/g;
  const renamedRule = (name: string) =>
    other.ownRule(name) || other.imports.resolved.has(name.toLowerCase())
      ? undefined
      : grammar.ownRule(name);
  const blank = (name: string) => (renamedRule(name) ? "_" : name);
  return (text) =>
    text.replace(NAME, (name) => {
      const rule = renamedRule(name);
      return rule ? `{${print(rule.expression).replace(NAME, blank)}}` : name;
    });
}

/** The two texts without the words that they have in common at the start and at the end. */
function differingParts(left: string, right: string): string[] {
  const [a, b] = [left.split(" "), right.split(" ")];
  while (a.length > 0 && a[0] === b[0]) for (const words of [a, b]) words.shift();
  while (a.length > 0 && a.at(-1) === b.at(-1)) for (const words of [a, b]) words.pop();
  return [a.join(" "), b.join(" ")];
}

/** The undefined names that are not reported yet, because only rules with errors use them. */
function namesUndefinedOnlyIn({ imports }: Grammar, broken: LocatedDefinition): string[] {
  return [...imports.resolved.values()]
    .filter(({ source, cited }) => source.kind === "none" && !source.unchecked && !cited)
    .filter(
      ({ uses }) =>
        uses[0]?.definition === broken && uses.every(({ definition }) => definition.broken),
    )
    .map(({ name }) => name);
}

function definitionAt(grammar: Grammar, { file, start }: Span) {
  return allDefinitions(grammar).find(({ definition }) => {
    const span = spanIn(definition, definition);
    return span.file === file && span.start <= start && start < span.end;
  })?.definition;
}

const XML_ESCAPES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** The same text in XML and in Markdown gives the same result. */
function textAt({ file, start, end }: Span): string {
  return file.text
    .slice(start, end)
    .replace(/&(\w+);/g, (whole, name: string) => XML_ESCAPES[name] ?? whole)
    .replace(/\s+/g, " ");
}
