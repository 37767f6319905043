// Reports numeric values that disagree with the comment beside them, or with the name of their
// rule:
//
//     unit  = %x6B.68   ; "kg"
//     digit = %d30-39   ; 0-9
//     COMMA = %x2E
//
// exceptions.ts reports the same code for comments such as "any character except ...".

import { phrases } from "../source/english.js";
import { distance } from "fastest-levenshtein";
import { characterNamed } from "../abnf/character-names.js";
import { toHexValue } from "../abnf/characters.js";
import { print } from "../abnf/print.js";
import { commentOn, commentedLinesOf } from "../abnf/remarks.js";
import { hasKind } from "../abnf/tokens.js";
import { type Definition, type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { showString } from "../source/words.js";
import type { Check } from "./check.js";

export const commentMismatch: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    const { expression, name, tokens } = definition;
    if (definition.broken || !tokens.some(({ kind }) => kind === "number")) continue;
    const numbers = nodesOf(expression).filter(isNumber);
    const mismatches = commentedLinesOf(definition).flatMap(({ code, comments }) => {
      const [first, last] = [code[0], code.at(-1)];
      const nodes = numbers.filter(
        (node) => first && first.start <= node.start && node.end <= last!.end,
      );
      if (nodes.length === 0) return [];
      const hasOnlyNumbers = code.every((token) => hasKind(token, "number", "open", "close"));
      const comment = comments[0]!.text.replace(/^;+/, "").trim();
      const message =
        (hasOnlyNumbers && rangeCommentMismatch(nodes, comment)) ||
        (nodes.length === 1 && valuesCommentMismatch(nodes[0]!, comment, hasOnlyNumbers));
      return message ? { node: nodes[0]!, message } : [];
    });
    const nameMismatch = mismatches.length === 0 && valuesNameMismatch(expression, definition);
    for (const { node, message } of nameMismatch
      ? [{ node: expression, message: nameMismatch }]
      : mismatches) {
      yield { code: "comment-mismatch", rule: name, at: spanIn(definition, node), message };
    }
  }
};

function isNumber({ kind }: Expression): boolean {
  return kind === "values" || kind === "range";
}

/**
 * Compares a range with its comment, as in `%d30-39 ; 0-9`. The comment may give the bounds as
 * characters, or as decimal or hexadecimal numbers.
 */
function rangeCommentMismatch(nodes: readonly Expression[], comment: string): string | undefined {
  const { from, to } = phrases.characterRange.pattern.exec(comment)?.groups ?? {};
  if (!from || !to || nodes.every(({ kind }) => kind === "values")) return undefined;
  const bound = (end: "min" | "max") =>
    nodes.flatMap((node) =>
      node.kind === "values" ? node.values : "min" in node ? node[end] : [],
    );
  const [low, high] = [bound("min"), bound("max")];
  const describes = (words: string, values: number[]) =>
    words === codePointsToText(values) ||
    (values.length === 1 && [10, 16].some((base) => parseInt(words, base) === values[0]));
  if (from.length !== low.length || to.length !== high.length) return undefined;
  if (describes(from, low) && describes(to, high)) return undefined;
  const meant =
    from.length === 1 ? `, which is ${toHexValue(from)}-${toHexValue(to).slice(2)}` : "";
  return `${nodes.map(print).join(" ")} runs from ${showCodePoints(low)} to ${showCodePoints(high)}, but the comment says "${from}" to "${to}"${meant}`;
}

/**
 * Compares values with the text that their comment quotes (`%x66.61.6C.73.64 ; "false"`), or with
 * the character that it names (`%x3A ; comma`).
 */
function valuesCommentMismatch(
  node: Expression,
  comment: string,
  hasOnlyNumbers: boolean,
): string | undefined {
  if (node.kind !== "values") return undefined;
  const actual = codePointsToText(node.values);
  const quotations = Array.from(comment.matchAll(/"([^"]+)"|\B'([^']+)'\B/g), (m) => m[1] ?? m[2]!);
  const startsWithQuotation = phrases.startsWithQuotedValue.pattern.test(comment);
  const word = hasOnlyNumbers ? phrases.singleWord.pattern.exec(comment)?.[1] : undefined;
  const expected =
    startsWithQuotation || (quotations.length === 1 && actual.length > 1)
      ? quotations[0]
      : undefined;
  const meant =
    (expected && looksLikeTypo(actual, expected, startsWithQuotation) && expected) ||
    (word && !namesNonAsciiCharacter(node, word) && intendedTextOf(actual, word));
  return meant
    ? `${node.text} spells ${showCodePoints(node.values)}, but the comment says ${showString(meant)}, which is ${toHexValue(meant)}`
    : undefined;
}

/**
 * Compares values with the name of their rule, as in `COMMA = %x2E` or `true = %x74.72.75.66`.
 * Nothing is reported if a comment confirms the values.
 */
function valuesNameMismatch(node: Expression, definition: Definition): string | undefined {
  if (node.kind !== "values") return undefined;
  const actual = codePointsToText(node.values);
  const meant = intendedTextOf(actual, definition.name);
  return meant && !commentOn(definition).includes(actual)
    ? `${node.text} spells ${showCodePoints(node.values)}, but the name says ${showString(meant)}, which is ${toHexValue(meant)}`
    : undefined;
}

/** Outside ASCII, a word such as "space" or "dash" can name many different characters. */
function namesNonAsciiCharacter(node: Expression, word: string): boolean {
  return node.kind === "values" && node.values[0]! > 0x7f && characterNamed(word) !== undefined;
}

/**
 * Returns the text that `word` means, if `actual` looks like a mistake for that text. If `actual`
 * is a single character, `word` is taken as the name of a character, such as "comma".
 */
function intendedTextOf(actual: string, word: string): string | undefined {
  // A rule name has a hyphen where the text has any other punctuation.
  const asName = actual.replace(/[^\w]/g, "-");
  if (actual.length > 1) {
    return actual.length > 3 && looksLikeTypo(asName, word, false) ? word : undefined;
  }
  const character = characterNamed(word);
  return character === actual || actual > "\x7f" ? undefined : character;
}

/**
 * Whether `actual` looks like a typo for `expected`, and not like an unrelated text. With
 * `allowOtherLength`, it may also have one character more or one fewer.
 */
function looksLikeTypo(actual: string, expected: string, allowOtherLength: boolean): boolean {
  const editDistance = distance(actual.toLowerCase(), expected.toLowerCase());
  if (editDistance === 0 || /[^ -~]/.test(actual)) return false;
  return actual.length === expected.length
    ? editDistance <= Math.max(1, actual.length / 3)
    : allowOtherLength && actual.length > 3 && editDistance === 1 && !expected.includes(actual);
}

function codePointsToText(values: readonly number[]): string {
  return values.map((value) => String.fromCodePoint(Math.min(value, 0x10ffff))).join("");
}

function showCodePoints(values: readonly number[]): string {
  return showString(codePointsToText(values));
}
