// Finds blocks in plain text, where no markup shows them. A block is a run of consecutive lines
// that are laid out like rules. Here, the first two lines are a run:
//
//     crate = 1*DIGIT
//             [ "." label ]
//
//     A crate is identified by its number.

import { isEnglish, isFunctionWord } from "../../abnf/sentences.js";
import {
  isCode,
  hasKind,
  isOnlyComments,
  bracketDepthChange,
  type Token,
  tokenize,
} from "../../abnf/tokens.js";
import { indentOf, lineEnd, lineStart } from "../../source/file.js";

/** Lines that are laid out like rules. Whether they are rules is judged later, as for any block. */
export interface LineRun {
  readonly at: number;
  end: number;
  /** The indentation of its last rule. */
  indent: number;
  /** Whether its last rule has a space next to its "=". Examples such as "a=1" rarely do. */
  spaced: boolean;
}

/** The name and operator that start a rule. Matches "crate =" or "<crate> ::=", but not "a ==". */
const RULE_HEAD =
  /^[^\S\n]*(?:[A-Za-z][\w-]*|<[A-Za-z][\w-]*>)(?<space>[^\S\n]*|\n[ \t]+)(?:=(?![=>])|::?=|\/=)/;

/**
 * The start of a definition with an invalid name, as in "3gpp.id =", or with a missing or wrong
 * operator, as in "crate: 1*DIGIT".
 */
const MALFORMED_RULE_HEAD =
  /^ *(?:[\w.-]*[A-Za-z][\w.-]* +=|[A-Za-z][\w-]* *:?(?= .*(?:%x|\d\*\w|" \/ ")))/;

/**
 * The operator of an ASN.1 type or macro, as in "::= SEQUENCE". These are skipped early, because
 * MIB modules have thousands of them.
 */
const ASN1_ASSIGNMENT =
  /::=\s*(?:\{|\[(?:\d|APPLICATION|PRIVATE)|(?:TEXTUAL-CONVENTION|SEQUENCE|SET|CHOICE|INTEGER|ENUMERATED|OCTET STRING|BIT STRING|OBJECT IDENTIFIER|BOOLEAN|NULL|BEGIN|CLASS)\b)/y;

/** Matches "Figure 1: " or "Table 2". */
const PRINTED_CAPTION = /^ *(Figure|Table) [\dA-Z]+[.\d]*( *$|[:.] )/;

/** The offset of the next "=", or -1. Lines with an ASN.1 assignment are skipped. */
function nextEqualsSign(text: string, from: number): number {
  for (let at = text.indexOf("=", from); at >= 0; at = text.indexOf("=", lineEnd(text, at))) {
    ASN1_ASSIGNMENT.lastIndex = at - 2;
    if (at < 2 || text[at - 1] !== ":" || !ASN1_ASSIGNMENT.test(text)) return at;
  }
  return -1;
}

export function ruleRunsOf(text: string, pageBreaks: ReadonlySet<number>): LineRun[] {
  const runs: LineRun[] = [];
  let done = 0;
  for (
    let sign = nextEqualsSign(text, 0);
    sign >= 0;
    sign = nextEqualsSign(text, Math.max(lineEnd(text, sign), done))
  ) {
    let at = lineStart(text, sign);
    // After a long name, the operator may be on the next line.
    if (at > done && !/\S/.test(text.slice(at, sign))) at = lineStart(text, at - 1);
    const head = RULE_HEAD.exec(text.slice(at, sign + 2));
    if (!head) continue;
    const indent = indentOf(head[0]);
    const spaced = head.groups?.space !== "" || /\s/.test(text[sign + 1] ?? "");
    const start = withCommentsAbove(text, at, done);
    done = endOfPrintedRule(text, pageBreaks, at, lineEnd(text, sign));
    const run = runs.at(-1);
    const between = run && text.slice(run.end, at);
    const continuesRun =
      run !== undefined &&
      between !== undefined &&
      (between === "" && !pageBreaks.has(at)
        ? Math.abs(run.indent - indent) <= 4
        : run.spaced === spaced && run.indent === indent && isOnlyComments(between));
    if (continuesRun) {
      Object.assign(run, { end: done, indent, spaced });
    } else runs.push({ at: start, end: done, indent, spaced });
  }
  return runs;
}

function withCommentsAbove(text: string, at: number, limit: number): number {
  let start = at;
  for (let line = at; line > limit;) {
    const above = lineStart(text, line - 1);
    const content = text.slice(above, line).trim();
    if (content.startsWith(";")) start = above;
    else if (content) break;
    line = above;
  }
  return start;
}

/** The start of the first line that is no longer part of the rule. */
function endOfPrintedRule(
  text: string,
  pageBreaks: ReadonlySet<number>,
  head: number,
  headEnd: number,
): number {
  const first = text.slice(head, headEnd);
  const rule = new OpenRule(indentOf(first), first.indexOf("="));
  rule.add(tokenize(first));
  let end = Math.min(headEnd + 1, text.length);
  let gap: Gap = "none";
  for (let at = end; at < text.length;) {
    const stop = lineEnd(text, at);
    const line = text.slice(at, stop);
    if (gap === "none" && pageBreaks.has(at)) gap = "page";
    at = Math.min(stop + 1, text.length);
    if (!/\S/.test(line)) {
      gap = "line";
      continue;
    }
    const indent = indentOf(line);
    if (indent < rule.indent && !/^\s*;/.test(line)) break;
    if ((!rule.inProseValue && RULE_HEAD.test(line)) || PRINTED_CAPTION.test(line)) break;
    const tokens = tokenize(rule.inProseValue ? `<${line}` : line);
    // An unindented comment belongs to the block, but does not show whether the rule continues.
    if (tokens[0]?.kind === "comment" && indent <= rule.indent) {
      end = at;
      continue;
    }
    const isMalformedHead =
      indent === rule.indent &&
      !rule.inProseValue &&
      MALFORMED_RULE_HEAD.test(line) &&
      !isEnglish(tokens);
    if (!isMalformedHead && !rule.continuesWith(tokens, indent, gap)) break;
    rule.add(tokens);
    [end, gap] = [at, "none"];
  }
  return end;
}

/** What separates a line from the previous one: nothing, a page break or an empty line. */
type Gap = "none" | "page" | "line";

/** The state of a rule whose lines are still being read. */
class OpenRule {
  /** Whether the last line ended inside a prose value, after an unclosed "<". */
  inProseValue = false;
  private depth = 0;
  private last: Token | undefined;

  constructor(
    readonly indent: number,
    private readonly operatorColumn: number,
  ) {}

  add(tokens: readonly Token[]): void {
    const opener = tokens.findIndex(({ text }) => text === "<");
    this.inProseValue = opener >= 0;
    for (const token of tokens.slice(0, this.inProseValue ? opener : undefined).filter(isCode)) {
      this.depth += bracketDepthChange(token);
      this.last = token;
    }
  }

  /**
   * Whether a line continues the rule. Indentation is the main evidence. After a gap, or without
   * extra indentation, the content of the line must also look like ABNF.
   */
  continuesWith(tokens: readonly Token[], indent: number, gap: Gap): boolean {
    if (this.inProseValue) return gap !== "line" && indent >= this.indent;
    const code = tokens.filter(isCode);
    if (code.length === 0) return true;
    const opener = code.findIndex(({ text }) => text === "<");
    const plain = opener < 0 ? code : code.slice(0, opener);
    if (isEnglish(plain)) return false;
    const indented = indent > this.indent;
    if (indented && gap === "none") return true;
    if (plain.some(({ kind }) => kind === "other" || kind === "operator")) return false;
    const unfinished = this.depth > 0 || hasKind(this.last, "slash", "operator");
    if (unfinished || hasKind(code[0], "slash", "close")) return indent >= this.indent;
    // Ordinary capitalised words indicate a caption or a heading.
    const names = code.filter(({ kind }) => kind === "name");
    const looksLikeAbnf =
      names.length < code.length || names.some(({ text }) => /-|^[A-Z]{2,}$/.test(text));
    const capitalizedCount = names.filter(({ text }) => /^[A-Z][a-z]+$/.test(text)).length;
    const isPhrase = names.length === code.length && names.some(({ text }) => isFunctionWord(text));
    if (
      capitalizedCount > 0 &&
      (!looksLikeAbnf || isPhrase || capitalizedCount >= names.length / 2)
    ) {
      return false;
    }
    return indented
      ? gap === "page" || indent > this.operatorColumn
      : gap === "none" && indent === this.indent && looksLikeAbnf;
  }
}
