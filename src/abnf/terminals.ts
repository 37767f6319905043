// Reads the terminal values of ABNF: strings (`"abc"`), numbers (`%x41-5A`) and prose values
// (`<text>`). Common mistakes, such as single quotes, are reported with a fix.

import { hex, identifyCharacter } from "./characters.js";
import type { Notation } from "./notation.js";
import {
  olderNotationProblem,
  syntaxError,
  asGuess,
  replacementRepair,
  layoutProblem,
  Unreadable,
} from "./problems.js";
import { startsLine, type Token } from "./tokens.js";
import type { Expression, SyntaxProblem } from "./tree.js";

/** Reads a quoted string (RFC 5234, Section 2.3), with an optional %s or %i prefix (RFC 7405). */
export function readString(token: Token, problems: SyntaxProblem[]): Expression {
  const { text, start, end } = token;
  const prefix = text.startsWith("%") ? text.slice(0, 2) : "";
  const value = text.slice(prefix.length + 1, -1);
  const quotes = text.charAt(prefix.length) + text.slice(-1);
  const repair =
    quotes === '""' || value.includes('"')
      ? undefined
      : replacementRepair(token, `${prefix}"${value}"`, 'Use straight quotes (")');
  const unprintable = /[^ -~]/u.exec(value);
  if (value === '"') {
    const fix = asGuess(replacementRepair(token, "DQUOTE"), quotes !== "''");
    problems.push(
      olderNotationProblem(token, "a string cannot contain a double quote; write DQUOTE", fix),
    );
  } else if (quotes === "''") {
    // The fix may be wrong: some authors use single quotes to mean that letters are case-sensitive,
    // or that a backslash is an escape.
    const fix = repair && asGuess(repair, /[a-z\\]/i.test(value));
    problems.push(
      syntaxError(token, 'single quotes do not make a string; use double quotes (")', fix),
    );
  } else if (quotes !== '""') {
    problems.push(
      syntaxError(token, 'a curly quote does not make a string; use straight quotes (")', repair),
    );
  } else if (unprintable) {
    const at = start + prefix.length + 1 + unprintable.index;
    const number = `%x${hex(unprintable[0].codePointAt(0)!)}`;
    const message = `a string can contain only printable ASCII, not ${identifyCharacter(unprintable[0]).name}; if it is meant, write ${number}`;
    problems.push(syntaxError({ start: at, end: at + unprintable[0].length }, message));
  }
  const standardText = value === '"' ? "DQUOTE" : `${prefix}"${value}"`;
  return {
    kind: "string",
    value,
    exact: prefix.toLowerCase() === "%s",
    text: standardText,
    start,
    end,
  };
}

interface Base {
  readonly radix: number;
  readonly digits: RegExp;
  readonly name: string;
}

const bases: Record<string, Base> = {
  b: { radix: 2, digits: /^[01]+$/, name: "binary" },
  d: { radix: 10, digits: /^\d+$/, name: "decimal" },
  x: { radix: 16, digits: /^[\da-f]+$/i, name: "hexadecimal" },
};

export function readNumber(token: Token, problems: SyntaxProblem[]): Expression {
  const { text, start, end } = token;
  const base = bases[text.charAt(1).toLowerCase()];
  if (!base) {
    const message = /^%[si]$/i.test(text)
      ? `a quoted string must come directly after "${text}"`
      : `"${text}" has no base; a number starts with %x, %d or %b`;
    throw new Unreadable(syntaxError(token, message));
  }
  const corrected = /\.\.|[-.][%x]/i.test(text) ? correctRange(token, base, problems) : text;
  const parts = corrected.slice(2).split(/[.-]/);
  if (!parts.every((part) => base.digits.test(part))) {
    throw new Unreadable(syntaxError(token, `"${text}" is not a ${base.name} value`));
  }
  const values = parts.map((part) => parseInt(part, base.radix));
  if (!corrected.includes("-")) return { kind: "values", values, text, start, end };
  if (values.length > 2) {
    throw new Unreadable(
      syntaxError(
        token,
        `"${text}" mixes a range with more values; write them as separate elements`,
      ),
    );
  }
  return { kind: "range", min: values[0]!, max: values[1]!, text: corrected, start, end };
}

/** Reports a malformed range such as `%x41-%x5A` or `%x41..5A`, and returns the corrected text. */
function correctRange(token: Token, base: Base, problems: SyntaxProblem[]): string {
  const { text } = token;
  const [, letter = text.charAt(1), high = ""] = /[-.]%([bdx])(\w+)$/i.exec(text) ?? [];
  const highBase = bases[letter.toLowerCase()]!;
  const inOneBase =
    highBase === base || !highBase.digits.test(high)
      ? text
      : text.replace(/%.\w+$/, parseInt(high, highBase.radix).toString(base.radix).toUpperCase());
  const corrected =
    text.slice(0, 2) + inOneBase.slice(2).replace(/(\.\.+|-)(%[bdx]?|x)|\.\.+/i, "-");
  // If the two ends have different bases, either base letter may be a typo.
  const repair = asGuess(replacementRepair(token, corrected), highBase !== base);
  if (corrected !== text) {
    problems.push(syntaxError(token, `a range is written ${corrected}`, repair));
  }
  return corrected;
}

export function readProse(token: Token, problems: SyntaxProblem[], notation: Notation): Expression {
  const { text, start, end } = token;
  const character = notation === "older" && /^<(["'])>$/.exec(text)?.[1];
  if (character) {
    const written = character === '"' ? "DQUOTE" : `"${character}"`;
    problems.push(
      olderNotationProblem(token, `write ${written}`, replacementRepair(token, written)),
    );
    return { kind: "string", value: character, exact: false, text: written, start, end };
  }
  if (!/[\n<>]/.test(text.slice(1, -1))) {
    return { kind: "prose", value: text.slice(1, -1).trim(), start, end };
  }
  const value = text
    .slice(1, -1)
    .split("\n")
    .map((line) => line.trim())
    .join(" ")
    .replaceAll('<">', "DQUOTE")
    .replace(/"<"|">"/g, (bracket) =>
      bracket === '"<"' && notation === "abnf" ? bracket : `%x${hex(bracket.charCodeAt(1))}`,
    )
    .replace(/<([^<>]*)>/g, "$1");
  if (text !== `<${value}>` && /\n|>./.test(text)) {
    const repair = replacementRepair(token, `<${value}>`, "Join the lines");
    problems.push(
      layoutProblem(token, "a prose value cannot run over several lines; keep it on one", repair),
    );
  }
  return { kind: "prose", value, start, end };
}

/** The error for a token that is not allowed at its position. */
export function unexpected(token: Token): SyntaxProblem {
  const { text } = token;
  if (token.kind === "operator" && startsLine(token)) {
    return syntaxError(
      token,
      `"${text}" needs the name of a rule before it; to continue this rule, write "/"`,
    );
  }
  if (token.kind === "operator") {
    return syntaxError(
      token,
      `a second "${text}" in one rule; remove it, quote it, or start a new line for a new rule`,
    );
  }
  if (token.kind === "close") {
    return syntaxError(token, `"${text}" closes nothing; remove it, or add its opening bracket`);
  }
  if (token.kind === "slash") {
    return syntaxError(
      token,
      `an alternative is missing before "${text}"; for an empty one, write ""`,
    );
  }
  if (text === '"') {
    return syntaxError(
      token,
      "a string is not closed on this line; add the missing quote, or write DQUOTE to match one",
    );
  }
  if (text === "<") return syntaxError(token, 'this prose value is not closed; add ">"');
  const { name, ascii } = identifyCharacter(text);
  if (ascii === undefined) {
    const literal = /[!-~]/.test(text)
      ? "put it in quotes"
      : `write %x${hex(text.codePointAt(0)!)}`;
    return syntaxError(
      token,
      `${name} is not ABNF; to match it, ${literal}, and to start a comment, use ";"`,
    );
  }
  const advice = ascii ? `use the ASCII ${ascii}` : "remove it";
  return syntaxError(
    token,
    `${name} is not ABNF; ${advice}`,
    replacementRepair(token, ascii, "Use ASCII"),
  );
}
