import { distance } from "fastest-levenshtein";
import { characterNamed } from "../abnf/character-names.js";
import { numberFor } from "../abnf/characters.js";
import { print } from "../abnf/print.js";
import { commentOn, commentedLinesOf } from "../abnf/remarks.js";
import { isOf } from "../abnf/tokens.js";
import { type Definition, type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/** Numbers should spell what the comment beside them says, or what their rule is called. */
export const commentMismatch: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    const { expression, name, tokens } = definition;
    if (definition.broken || !tokens.some(({ kind }) => kind === "number")) continue;
    const faults = commentedLinesOf(definition).flatMap(({ code, comments }) => {
      const [first, last] = [code[0], code.at(-1)];
      const nodes = nodesOf(expression).filter(
        (node) => isNumber(node) && first && first.start <= node.start && node.end <= last!.end,
      );
      const alone = code.every((token) => isOf(token, "number", "open", "close"));
      const comment = comments[0]!.text.replace(/^;+/, "").trim();
      const message =
        (alone && nodes.length > 0 && againstRange(nodes, comment)) ||
        (nodes.length === 1 && againstWords(nodes[0]!, comment, alone));
      return message ? { node: nodes[0]!, message } : [];
    });
    const misnamed = faults.length === 0 && againstName(expression, definition);
    for (const { node, message } of misnamed ? [{ node: expression, message: misnamed }] : faults) {
      yield { code: "comment-mismatch", rule: name, at: spanIn(definition, node), message };
    }
  }
};

function isNumber({ kind }: Expression): boolean {
  return kind === "values" || kind === "range";
}

const RANGE = /^["']?([^\s"']+?)["']? ?(?:-|\.\.\.?| to | through ) ?["']?([^\s"']+?)["']?$/;

/** `%d30-39 ; 0-9`. A comment may also give the values themselves, in either base. */
function againstRange(nodes: readonly Expression[], comment: string): string | undefined {
  const [, from, to] = RANGE.exec(comment) ?? [];
  if (!from || !to || nodes.every(({ kind }) => kind === "values")) return undefined;
  const bound = (end: "min" | "max") =>
    nodes.flatMap((node) =>
      node.kind === "values" ? node.values : "min" in node ? node[end] : [],
    );
  const [low, high] = [bound("min"), bound("max")];
  const says = (words: string, values: number[]) =>
    words === codePointsToText(values) ||
    (values.length === 1 && [10, 16].some((base) => parseInt(words, base) === values[0]));
  if (from.length !== low.length || to.length !== high.length) return undefined;
  if (says(from, low) && says(to, high)) return undefined;
  const meant = from.length === 1 ? `, which is ${numberFor(from)}-${numberFor(to).slice(2)}` : "";
  return `${nodes.map(print).join(" ")} runs from ${showCodePoints(low)} to ${showCodePoints(high)}, but the comment says "${from}" to "${to}"${meant}`;
}

/** `%x66.61.6C.73.64 ; "false"`, or `%x3B ; colon`. */
function againstWords(node: Expression, comment: string, alone: boolean): string | undefined {
  if (node.kind !== "values") return undefined;
  const spelt = codePointsToText(node.values);
  const quotations = Array.from(comment.matchAll(/"([^"]+)"|\B'([^']+)'\B/g), (m) => m[1] ?? m[2]!);
  const leads = /^("[^"]+"|'[^']+')\s*($|[,;(]|case)/.test(comment);
  const word = alone ? /^([\w-]+)( in caps| in \w+ ?case)?$/.exec(comment)?.[1] : undefined;
  const said = leads || (quotations.length === 1 && spelt.length > 1) ? quotations[0] : undefined;
  const meant =
    (said && isNearly(spelt, said, leads) && said) ||
    (word && !isCharacterBeside(node, word) && misspeltAs(spelt, word));
  return meant
    ? `${node.text} spells ${showCodePoints(node.values)}, but the comment says ${JSON.stringify(meant)}, which is ${numberFor(meant)}`
    : undefined;
}

/** `COMMA = %x2E`, or `true = %x74.72.75.66`. A comment that agrees with the value settles it. */
function againstName(node: Expression, definition: Definition): string | undefined {
  if (node.kind !== "values") return undefined;
  const spelt = codePointsToText(node.values);
  const meant = misspeltAs(spelt, definition.name);
  return meant && !commentOn(definition).includes(spelt)
    ? `${node.text} spells ${showCodePoints(node.values)}, but the name says ${JSON.stringify(meant)}, which is ${numberFor(meant)}`
    : undefined;
}

/** Beyond ASCII, "space" and "dash" name many characters. */
function isCharacterBeside(node: Expression, word: string): boolean {
  return node.kind === "values" && node.values[0]! > 0x7f && characterNamed(word) !== undefined;
}

/** What a word stands for, if that is nearly but not quite what was spelt. */
function misspeltAs(spelt: string, word: string): string | undefined {
  // A name has a hyphen where the text has any other sign.
  const asName = spelt.replace(/[^\w]/g, "-");
  if (spelt.length > 1) return spelt.length > 3 && isNearly(asName, word, false) ? word : undefined;
  const character = characterNamed(word);
  return character === spelt || spelt > "\x7f" ? undefined : character;
}

/** A near miss, rather than something else altogether. `loosely` allows a character more or fewer. */
function isNearly(spelt: string, said: string, loosely: boolean): boolean {
  const off = distance(spelt.toLowerCase(), said.toLowerCase());
  if (off === 0 || /[^ -~]/.test(spelt)) return false;
  return spelt.length === said.length
    ? off <= Math.max(1, spelt.length / 3)
    : loosely && spelt.length > 3 && off === 1 && !said.includes(spelt);
}

function codePointsToText(values: readonly number[]): string {
  return values.map((value) => String.fromCodePoint(Math.min(value, 0x10ffff))).join("");
}

function showCodePoints(values: readonly number[]): string {
  return JSON.stringify(codePointsToText(values));
}
