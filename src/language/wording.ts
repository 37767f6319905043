// Formats the results of comparing and matching for messages, such as:
//   expected ALPHA or DIGIT, but found "-"

import { print } from "../abnf/print.js";
import type { Rule } from "../grammar/rule.js";
import type { Finding } from "../source/finding.js";
import { showString } from "../source/words.js";
import type { Agreement } from "./agreement.js";
import type { Witness } from "./compare.js";
import type { MatchResult } from "./match.js";
import { bracketed } from "./readable.js";

/** A witness as a message shows it. */
export function showWitness({ text, length, through }: Witness): string {
  if (text === undefined) return `some strings of ${length} characters or more`;
  const shown =
    text.length > 120
      ? `${showString(text.slice(0, 60))}... (${length} characters)`
      : showString(text);
  if (through.length === 0) return shown;
  return `${shown}, where ${through.map(bracketed).join(" and ")} ${through.length > 1 ? "stand for rules that are" : "stands for a rule that is"} unresolved`;
}

/**
 * For a finding about two definitions: its last line, which says how they differ, and the witness.
 */
export function describeDifference(
  agreement: Agreement,
  names: { left: string; right: string },
): Pick<Finding, "detail" | "witness"> {
  if (agreement.kind === "import") {
    const { left, right } = agreement.names;
    return { detail: `${names.left} imports "${left}", and ${names.right} "${right}"` };
  }
  if (agreement.kind !== "different") return {};
  const { only, witness } = agreement;
  return {
    detail: `only ${names[only]} matches ${showWitness(witness)}`,
    ...(witness.text !== undefined && { witness: witness.text }),
  };
}

export function printRuleTruncated({
  name,
  extension,
  expression,
}: Pick<Rule, "name" | "extension" | "expression">): string {
  const text = `${name} ${extension ? "=/" : "="} ${print(expression)}`;
  return text.length > 240 ? `${text.slice(0, 236)} ...` : text;
}

/** Why a match failed. `rest` is the input from the furthest place reached. */
export function showExpected(
  { expected = [] }: Pick<MatchResult, "expected">,
  rest: string,
): string {
  const found = rest ? showString(String.fromCodePoint(rest.codePointAt(0)!)) : "the end";
  if (expected.length === 0) return "nothing can match here";
  const names =
    expected.length > 12 ? [...expected.slice(0, 11), `${expected.length - 11} others`] : expected;
  return `expected ${names.length > 1 ? `${names.slice(0, -1).join(", ")} or ` : ""}${names.at(-1)}, but found ${found}`;
}
