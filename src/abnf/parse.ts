import { lineStart, widthOf } from "../source/file.js";
import { limits } from "../source/limits.js";
import { identifyCharacter } from "./characters.js";
import { coreNames } from "./core.js";
import { parseElements } from "./elements.js";
import { foreignCommentAt } from "./foreign.js";
import type { Notation } from "./notation.js";
import {
  olderNotationProblem,
  syntaxError,
  asGuess,
  mergeAlike,
  replacementRepair,
  layoutProblem,
} from "./problems.js";
import { startsLine, isCode, hasKind, bracketDepthChange, type Token, tokenize } from "./tokens.js";
import {
  definedNameOf,
  Definition,
  type DefinitionSyntax,
  type SyntaxProblem,
  type RuleList,
  type StrayText,
} from "./tree.js";

/**
 * Splits text into definitions by its layout, and parses each one separately, so that a syntax
 * error in one rule does not hide the others. The only exception that it throws is `TooDeep`.
 */
export function parse(text: string, notation: Notation = "abnf"): RuleList {
  const strays = conflictMarkersIn(text);
  const blank = (marker: string) => ";".padEnd(marker.length);
  const unmarked = strays.length > 0 ? text.replace(/^([<|=>])\1{6}( .*)?$/gm, blank) : text;
  const tokens = tokenize(unmarked, notation);
  const definitions: Definition[] = [];
  const comments: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const first = tokens[at]!;
    if (!isCode(first)) {
      comments.push(first);
      at++;
      continue;
    }
    const run = tokens.slice(at, endOfRule(tokens, at));
    const previous = definitions.at(-1);
    if (startsDefinitionAt(tokens, at)) {
      definitions.push(createLazyDefinition(text, run, previous?.indent, notation));
    } else {
      const afterError =
        (strays.at(-1)?.start ?? -1) > (previous?.start ?? -1) ||
        previous?.expression.kind === "broken";
      const continuesError = afterError && !first.afterEmptyLine;
      strays.push(strayTextError(text, run, previous !== undefined, continuesError));
    }
    at += run.length;
  }
  return { definitions, strays, comments };
}

function conflictMarkersIn(text: string): StrayText[] {
  if (!text.includes("<<<<<<<")) return [];
  return Array.from(text.matchAll(/^<{7} /gm), ({ index: start }) =>
    syntaxError({ start, end: start + 7 }, "this is a git conflict marker; finish the merge"),
  );
}

/** Whether a definition starts here: a name that is first on its line, followed by an operator. */
function startsDefinitionAt(tokens: readonly Token[], at: number): boolean {
  const token = tokens[at]!;
  const { kind, text } = token;
  if (!startsLine(token) || (kind !== "name" && !/^<[A-Za-z][\w-]*>$/.test(text))) return false;
  let next = at + 1;
  while (tokens[next]?.kind === "comment") next++;
  return tokens[next]?.kind === "operator";
}

/**
 * Whether a line looks like more elements of the rule above: no empty line comes before it, and it
 * cannot be a new definition with a missing "=".
 */
function isOnlyElements(tokens: readonly Token[], first: number): boolean {
  let end = first + 1;
  while (tokens[end]?.indent === -1 && isCode(tokens[end]!)) end++;
  const { kind, text, afterEmptyLine } = tokens[first]!;
  if (
    afterEmptyLine ||
    tokens.slice(first, end).some((token) => token.kind === "other" || token.kind === "operator")
  ) {
    return false;
  }
  return (
    kind !== "name" ||
    coreNames.has(text) ||
    end === first + 1 ||
    tokens[first + 1]!.kind === "slash"
  );
}

/**
 * The index after the last token of the rule that starts at `head`. An unindented line normally
 * ends the rule, unless the rule is clearly unfinished or the line clearly continues it.
 */
function endOfRule(tokens: readonly Token[], head: number): number {
  const margin = tokens[head]!.indent;
  let last = head;
  let depth = bracketDepthChange(tokens[head]!);
  const isOutsideRule = (at: number) =>
    tokens[at]!.indent <= margin &&
    depth <= 0 &&
    !hasKind(tokens[last], "slash", "operator") &&
    !hasKind(tokens[at], "slash", "close", "operator") &&
    !isOnlyElements(tokens, at);
  for (let at = head + 1; at < tokens.length; at++) {
    const token = tokens[at]!;
    if (!isCode(token)) continue;
    if (startsLine(token) && (startsDefinitionAt(tokens, at) || isOutsideRule(at))) break;
    depth += bracketDepthChange(token);
    last = at;
  }
  const isTrailingComment = (token?: Token) =>
    token?.kind === "comment" && (!startsLine(token) || token.indent > margin);
  while (isTrailingComment(tokens[last + 1])) last++;
  return last + 1;
}

/** Builds the error for a run of tokens that belongs to no rule. */
function strayTextError(
  text: string,
  run: readonly Token[],
  afterRule: boolean,
  continuesError: boolean,
): StrayText {
  const first = run[0]!;
  const operator = run.findIndex(
    (token, index) => token.kind === "operator" || (index > 0 && startsLine(token)),
  );
  const key = first.kind === "name" ? { key: first.text.toLowerCase() } : {};
  const mark = foreignCommentAt(text, first.start);
  if (mark) return syntaxError(first, `a comment starts with ";", not "${mark}"`);
  if (run[operator]?.kind === "operator" && operator > 0) {
    const invalid = run.slice(0, operator).find(({ kind }) => kind === "other");
    const culprit = invalid ? `, not ${identifyCharacter(invalid.text).name}` : "";
    const message = `a rule name is a letter followed by letters, digits and hyphens${culprit}`;
    return { ...syntaxError({ start: first.start, end: run[operator - 1]!.end }, message), ...key };
  }
  const indent = afterRule ? "indent it to continue the rule above, or " : "";
  const what =
    first.kind === "other"
      ? `${identifyCharacter(first.text).name} starts a line that`
      : "this line";
  return {
    ...syntaxError(
      first,
      `${what} is not part of any rule; ${indent}start it with "name =" or ";"`,
    ),
    ...key,
    continuesError,
  };
}

/** `margin` is the column of the definition before this one. */
function createLazyDefinition(
  text: string,
  tokens: readonly Token[],
  margin: number | undefined,
  notation: Notation,
): Definition {
  const parseNow = () => parseDefinitionSyntax(text, tokens, margin, notation);
  if (tokens.length <= limits.bracketDepth) return new Definition(tokens, parseNow);
  // A definition this long may nest too deeply. Parse it at once, so that `TooDeep` is thrown by
  // `parse`, whose callers are prepared for it.
  const syntax = parseNow();
  return new Definition(tokens, () => syntax);
}

function parseDefinitionSyntax(
  text: string,
  tokens: readonly Token[],
  margin: number | undefined,
  notation: Notation,
): DefinitionSyntax {
  const head = tokens[0]!;
  const code = tokens.slice(1).filter(isCode);
  const operator = code[0]!;
  const problems: SyntaxProblem[] = [];
  checkHead(head, operator, problems);
  checkSpaces(text, tokens, problems);
  const expression = parseElements(text, code, problems, notation);
  if (margin !== undefined && head.indent !== margin) {
    problems.push(
      layoutProblem(
        head,
        `"${definedNameOf(head)}" does not start in the same column as the rule before it`,
      ),
    );
  }
  if (expression.kind !== "broken") checkLayout(text, tokens, problems);
  const classified = problems.map((problem): SyntaxProblem =>
    notation === "older" && problem.older ? { ...problem, kind: "allowed" } : problem,
  );
  return {
    expression,
    problems: classified.length > 1 ? mergeAlike(classified) : classified,
    broken: classified.some(({ kind }) => kind === "error"),
  };
}

function checkHead(head: Token, operator: Token, problems: SyntaxProblem[]): void {
  const { text } = operator;
  if (text === ":=" || text === "::=") {
    problems.push(
      olderNotationProblem(
        operator,
        `ABNF defines a rule with "=", not "${text}"`,
        replacementRepair(operator, "="),
      ),
    );
  } else if (text === "/=") {
    problems.push(
      syntaxError(
        operator,
        'alternatives are added with "=/", not "/="',
        replacementRepair(operator, "=/"),
      ),
    );
  }
  if (head.kind === "prose") {
    problems.push(
      olderNotationProblem(
        head,
        "the name of a rule is defined without angle brackets",
        replacementRepair(head, definedNameOf(head)),
      ),
    );
  }
  if (head.text.includes("_")) {
    const name = head.text.replaceAll("_", "-");
    problems.push({
      ...layoutProblem(head, `a rule name has no underscores; write "${name}"`),
      rename: name,
    });
  }
}

function checkSpaces(text: string, tokens: readonly Token[], problems: SyntaxProblem[]): void {
  let from = lineStart(text, tokens[0]!.start);
  if (!/[^\0-\x7f]/.test(text.slice(from, tokens.at(-1)!.end))) return;
  for (const token of tokens) {
    for (const { 0: space, index } of text.slice(from, token.start).matchAll(/[^\0-\x7f]/g)) {
      const range = { start: from + index, end: from + index + 1 };
      const { name, ascii = " " } = identifyCharacter(space);
      const advice = ascii ? "use an ordinary space" : "remove it";
      problems.push(
        syntaxError(
          range,
          `${name} is not white space in ABNF; ${advice}`,
          replacementRepair(range, ascii, "Use plain spaces"),
        ),
      );
    }
    from = token.end;
  }
}

function checkLayout(text: string, tokens: readonly Token[], problems: SyntaxProblem[]): void {
  const margin = tokens[0]!.indent;
  const last = tokens.findLastIndex(isCode);
  for (let index = 1; index <= last; index++) {
    const token = tokens[index]!;
    if (!startsLine(token)) continue;
    const previous = tokens[index - 1]!;
    const gap = { start: previous.end, end: token.start };
    const atMargin = token.indent <= margin;
    if (!atMargin && !token.afterEmptyLine) continue;
    const indent = atMargin
      ? " ".repeat(margin + 2)
      : text.slice(lineStart(text, token.start), token.start);
    const message = token.afterEmptyLine
      ? "an empty line ends a rule, but this one continues; remove the empty line"
      : `${isCode(token) ? "a line" : "a comment"} at the margin ends a rule, but this one continues; indent it`;
    // The fix is certain only if a slash, bracket or operator shows that the rule continues.
    const before = tokens.findLast((other, at) => at < index && isCode(other))!;
    const after = tokens.find((other, at) => at >= index && isCode(other))!;
    const clearlyContinues =
      hasKind(before, "slash", "open", "operator") || hasKind(after, "slash", "close");
    const problem = layoutProblem(
      token,
      message,
      asGuess(replacementRepair(gap, `\n${indent}`, "Fix the layout"), !clearlyContinues),
    );
    // A line that contains only spaces is valid continuation white space, although it will end the
    // rule if a tool trims it.
    const lines = text.slice(gap.start, gap.end).split("\n").slice(1);
    problems.push(
      lines.every((line) => widthOf(line) > margin) ? { ...problem, kind: "allowed" } : problem,
    );
  }
}
