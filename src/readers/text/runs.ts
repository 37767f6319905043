import { isEnglish, isFunctionWord } from "../../abnf/sentences.js";
import { isCode, isOf, isOnlyComments, nesting, type Token, tokenize } from "../../abnf/tokens.js";
import { indentOf, lineEnd, lineStart } from "../../source/file.js";

/** Lines that are laid out like rules. Whether they are rules is judged later, as for any block. */
export interface LineRun {
  readonly at: number;
  end: number;
  /** Of its last rule. */
  indent: number;
  /** Whether its last rule has a space beside its "=", as examples seldom do. */
  spaced: boolean;
}

const HEAD =
  /^[^\S\n]*(?:[A-Za-z][\w-]*|<[A-Za-z][\w-]*>)([^\S\n]*|\n[ \t]+)(?:=(?![=>])|::?=|\/=)/;

/** A definition with a name that ABNF does not allow, or with no operator or a wrong one. */
const NEAR_HEAD = /^ *(?:[\w.-]*[A-Za-z][\w.-]* +=|[A-Za-z][\w-]* *:?(?= .*(?:%x|\d\*\w|" \/ ")))/;
/** The types and macros of ASN.1, of which MIB modules have thousands. */
const ASN_1 =
  /::=\s*(?:\{|\[(?:\d|APPLICATION|PRIVATE)|(?:TEXTUAL-CONVENTION|SEQUENCE|SET|CHOICE|INTEGER|ENUMERATED|OCTET STRING|BIT STRING|OBJECT IDENTIFIER|BOOLEAN|NULL|BEGIN|CLASS)\b)/y;
const CAPTION = /^ *(Figure|Table) [\dA-Z]+[.\d]*( *$|[:.] )/;

/** The first "=" of a line, from an offset on, that is not one of ASN.1. */
function nextSign(text: string, from: number): number {
  for (let at = text.indexOf("=", from); at >= 0; at = text.indexOf("=", lineEnd(text, at))) {
    ASN_1.lastIndex = at - 2;
    if (at < 2 || text[at - 1] !== ":" || !ASN_1.test(text)) return at;
  }
  return -1;
}

export function ruleRunsOf(text: string, breaks: ReadonlySet<number>): LineRun[] {
  const runs: LineRun[] = [];
  let done = 0;
  for (
    let sign = nextSign(text, 0);
    sign >= 0;
    sign = nextSign(text, Math.max(lineEnd(text, sign), done))
  ) {
    let at = lineStart(text, sign);
    // The operator may stand on the line after a long name.
    if (at > done && !/\S/.test(text.slice(at, sign))) at = lineStart(text, at - 1);
    const head = HEAD.exec(text.slice(at, sign + 2));
    if (!head) continue;
    const indent = indentOf(head[0]);
    const spaced = head[1] !== "" || /\s/.test(text[sign + 1] ?? "");
    const start = withCommentsAbove(text, at, done);
    done = endOfPrintedRule(text, breaks, at, lineEnd(text, sign));
    const run = runs.at(-1);
    const between = run && text.slice(run.end, at);
    const adjoins =
      between === "" && !breaks.has(at)
        ? Math.abs(run!.indent - indent) <= 4
        : between !== undefined &&
          run!.spaced === spaced &&
          run!.indent === indent &&
          isOnlyComments(between);
    if (run && adjoins) {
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
  breaks: ReadonlySet<number>,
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
    if (gap === "none" && breaks.has(at)) gap = "page";
    at = Math.min(stop + 1, text.length);
    if (!/\S/.test(line)) {
      gap = "line";
      continue;
    }
    const indent = indentOf(line);
    if (indent < rule.indent && !/^\s*;/.test(line)) break;
    if ((!rule.inProse && HEAD.test(line)) || CAPTION.test(line)) break;
    const tokens = tokenize(rule.inProse ? `<${line}` : line);
    // A comment at the margin belongs to the block, but says nothing of whether the rule goes on.
    if (tokens[0]?.kind === "comment" && indent <= rule.indent) {
      end = at;
      continue;
    }
    const isNearHead =
      indent === rule.indent && !rule.inProse && NEAR_HEAD.test(line) && !isEnglish(tokens);
    if (!isNearHead && !rule.goesOnWith(tokens, indent, gap)) break;
    rule.add(tokens);
    [end, gap] = [at, "none"];
  }
  return end;
}

type Gap = "none" | "page" | "line";

class OpenRule {
  inProse = false;
  private depth = 0;
  private last: Token | undefined;

  constructor(
    readonly indent: number,
    private readonly operatorColumn: number,
  ) {}

  add(tokens: readonly Token[]): void {
    const opener = tokens.findIndex(({ text }) => text === "<");
    this.inProse = opener >= 0;
    for (const token of tokens.slice(0, this.inProse ? opener : undefined).filter(isCode)) {
      this.depth += nesting(token);
      this.last = token;
    }
  }

  /** Indentation says most; past an empty line or at the margin, the line must also look the part. */
  goesOnWith(tokens: readonly Token[], indent: number, gap: Gap): boolean {
    if (this.inProse) return gap !== "line" && indent >= this.indent;
    const code = tokens.filter(isCode);
    if (code.length === 0) return true;
    const opener = code.findIndex(({ text }) => text === "<");
    const plain = opener < 0 ? code : code.slice(0, opener);
    if (isEnglish(plain)) return false;
    const indented = indent > this.indent;
    if (indented && gap === "none") return true;
    if (plain.some(({ kind }) => kind === "other" || kind === "operator")) return false;
    const unfinished = this.depth > 0 || isOf(this.last, "slash", "operator");
    if (unfinished || isOf(code[0], "slash", "close")) return indent >= this.indent;
    // Plain words with capitals are a caption or a heading.
    const names = code.filter(({ kind }) => kind === "name");
    const technical =
      names.length < code.length || names.some(({ text }) => /-|^[A-Z]{2,}$/.test(text));
    const titled = names.filter(({ text }) => /^[A-Z][a-z]+$/.test(text)).length;
    const isPhrase = names.length === code.length && names.some(({ text }) => isFunctionWord(text));
    if (titled > 0 && (!technical || isPhrase || titled >= names.length / 2)) return false;
    return indented
      ? gap === "page" || indent > this.operatorColumn
      : gap === "none" && indent === this.indent && technical;
  }
}
