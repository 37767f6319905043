// Finds the block structure of kramdown and mmark: headings, fences, lists, quotations and so on.

import { LimitError } from "../../source/error.js";
import { indentLength, indentOf, widthOf } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import type { MappedText } from "../../source/mapped.js";
import { endOf, type Line, type Node, skip } from "./nodes.js";

/** Where kramdown and mmark differ from each other in block structure. */
export interface Dialect {
  /** The start of a line of attributes. */
  readonly attributes: RegExp;
  /** A line that is a paragraph of its own, such as `--- back`. */
  readonly marker: RegExp;
  /** The marker of a list item, with the space after it. */
  readonly item: RegExp;
  /** Whether a list, a quotation or a heading ends a paragraph without an empty line. */
  readonly interruptsParagraphs: boolean;
  /** How far the later paragraphs of an item must be indented. */
  indentOfItem(marker: string): number;
  /** Whether `line` closes the fence `opener`. `line` has only indentation and fence characters. */
  closes(opener: string, line: string): boolean;
  /** Why the converter would not accept this opening fence, or undefined if it would. */
  fault(fence: {
    indent: number;
    marks: string;
    info: string;
    inParagraph: boolean;
  }): string | undefined;
}

/**
 * Parses lines into nodes. remark cannot be used, because neither dialect is CommonMark: an
 * unclosed fence is not a block, attribute lists appear between blocks, and Markdown is also parsed
 * inside HTML elements.
 */
export function scan(source: MappedText, lines: readonly Line[], dialect: Dialect): Node[] {
  const nodes: Node[] = [];
  new Scanner(source, dialect, nodes, lines, 0).run();
  return nodes;
}

/** An opening fence, such as "~~~ abnf". */
const FENCE = /^(?<indent>[ \t]*)(?<marks>~{3,}(?!~)|`{3,}(?=[^`]*$))[ \t]*(?<info>.*)$/;

/** A line that could close a fence, such as "~~~" or "> ```". */
const BARE_FENCE = /^[ \t>]*(~{3,}|`{3,})\s*$/;

/**
 * An opening fence tagged as ABNF, after any list or quotation markers that were not parsed as
 * such. Matches "~~~ abnf" or "> * ~~~ abnf".
 */
const ABNF_FENCE =
  /^(?<prefix>[ \t>]*(?:(?:[*+:-]|\d+[.)])[ \t]+)?)(?<marks>~{3,}|`{3,})[ \t]*(?<info>abnf.*)$/i;

/** Matches "> ", or mmark's "A> " (aside) and "F> " (figure). */
const QUOTE_MARKER = /^(?: {0,3}|[AF])> ?/;

/** Matches `<sourcecode type="abnf">` or `<figure><artwork>`. The tag may end on a later line. */
const ELEMENT_START =
  /^\s*(?:<figure\b[^<>]*>\s*)?(?:<name>.*?<\/name>\s*)?<(?<element>sourcecode|artwork)(?:\s[^<>]*$|$|\b[^<>]*(?<!\/)>)/;

/**
 * A letter, or the bar of a table row. Such a line cannot start a block, except for "A>" and "F>".
 */
const PLAIN_LINE_START = /^[A-Za-z|](?!>)/;

const isBlank = (line: Line | undefined) => line !== undefined && !/\S/.test(line.text);

/** A node of any kind, without its position. */
type NodeContent<N = Node> = N extends Node ? Omit<N, "at" | "end" | "outerAt" | "depth"> : never;

/**
 * Scans the lines of one container: the document, a list item or a quotation. Each method that
 * tries a construct returns true if it recognised one and consumed its lines.
 */
class Scanner {
  private index = 0;
  /** The first line of the paragraph that is open. */
  private paragraph: number | undefined;
  /** The keys of searches that reached the last line without a match, and need not be repeated. */
  private readonly failedSearches = new Set<string>();

  constructor(
    private readonly source: MappedText,
    private readonly dialect: Dialect,
    private readonly nodes: Node[],
    private readonly lines: readonly Line[],
    private readonly depth: number,
    private readonly outerAt?: number,
  ) {}

  run(): void {
    for (let line; (line = this.lines[this.index]);) {
      const { text } = line;
      if (isBlank(line)) {
        this.closeParagraph();
        this.index++;
      } else if (
        PLAIN_LINE_START.test(text) ||
        !(
          this.fence(text) ||
          this.extension(text) ||
          this.heading(text) ||
          this.container(line) ||
          this.invalidAbnfFence(text) ||
          this.untaggedBacktickFence(text) ||
          this.indented(text)
        )
      ) {
        this.paragraph ??= this.index;
        this.index++;
      }
    }
    this.closeParagraph();
  }

  private closeParagraph(): void {
    const first = this.paragraph;
    this.paragraph = undefined;
    if (first !== undefined && first < this.index) {
      this.push(first, this.index - 1, {
        kind: "paragraph",
        text: this.textOf(first, this.index - 1),
      });
    }
  }

  private push(first: number, last: number, content: NodeContent): void {
    const { at } = this.lines[first]!;
    const place = {
      at,
      end: endOf(this.lines[last]!),
      outerAt: this.outerAt ?? at,
      depth: this.depth,
    };
    this.nodes.push(Object.assign(place, content));
  }

  /** Makes a node of the lines from the current one to `last`. */
  private take(last: number, content: NodeContent): true {
    this.closeParagraph();
    this.push(this.index, last, content);
    this.index = last + 1;
    return true;
  }

  private textOf(first: number, last: number): string {
    return this.lines
      .slice(first, last + 1)
      .map(({ text }) => text)
      .join("\n");
  }

  private find(what: string, from: number, test: (text: string) => boolean): number | undefined {
    if (this.failedSearches.has(what)) return undefined;
    for (let index = from; index < this.lines.length; index++) {
      if (test(this.lines[index]!.text)) return index;
    }
    this.failedSearches.add(what);
    return undefined;
  }

  private closingFenceOf(key: string, closes: (line: string) => boolean): number | undefined {
    return this.find(
      key,
      this.index + 1,
      (line) => BARE_FENCE.test(line) && closes(line.trimEnd()),
    );
  }

  private faultOf(indent: number, marks: string, info: string): string | undefined {
    return this.dialect.fault({
      indent,
      marks,
      info: info.trim(),
      inParagraph: this.paragraph !== undefined,
    });
  }

  private fence(text: string): boolean {
    const { indent = "", marks, info = "" } = FENCE.exec(text)?.groups ?? {};
    if (!marks || this.faultOf(widthOf(indent), marks, info)) return false;
    const close = this.closingFenceOf(marks, (line) => this.dialect.closes(marks, line));
    if (close === undefined) return false;
    const lines = this.lines
      .slice(this.index + 1, close)
      .map((line) => skip(line, indentLength(line.text, indent.length)));
    return this.take(close, { kind: "code", info: info.trim(), lines });
  }

  /** Reads a fence tagged as ABNF that the converter would not accept, so that no rule is lost. */
  private invalidAbnfFence(text: string): boolean {
    const { prefix = "", marks, info = "" } = ABNF_FENCE.exec(text)?.groups ?? {};
    if (!marks) return false;
    const close = this.closingFenceOf(`stray ${marks[0]}`, (line) => line.endsWith(marks[0]!));
    const last =
      close ??
      (this.find("blank", this.index + 1, (line) => !line.trim()) ?? this.lines.length) - 1;
    const lines = this.lines
      .slice(this.index + 1, close ?? last + 1)
      .map((line) => skip(line, Math.min(/^[ \t>]*/.exec(line.text)![0].length, prefix.length)));
    const nestingFault =
      /\S/.test(prefix) &&
      "this fence is printed as text; put an empty line before the list or quotation that holds it";
    const fault =
      close === undefined
        ? undefined
        : nestingFault ||
          (this.faultOf(widthOf(prefix), marks, info) ??
            "this fence is not closed by the same marks at the same margin");
    return this.take(last, {
      kind: "code",
      info: info.trim(),
      lines,
      fault,
      unclosed: close === undefined,
    });
  }

  /**
   * Reads an untagged backtick fence that the converter would not accept. It is judged like any
   * other untagged block. The line may instead be the end of another fence, so it counts only if a
   * rule follows it, or if it is closed before any empty line or other fence.
   */
  private untaggedBacktickFence(text: string): boolean {
    const marks = /^`{3,}(?=\s*$)/.exec(text)?.[0];
    if (!marks || this.paragraph !== undefined) return false;
    const close = this.closingFenceOf(`bare ${marks}`, (line) => line === marks);
    if (close === undefined) return false;
    const lines = this.lines.slice(this.index + 1, close);
    const startsWithRule = /^\s*[A-Za-z][\w-]* +=/.test(lines[0]?.text ?? "");
    const isBreak = (line: Line) => isBlank(line) || /~~~|```/.test(line.text);
    if (!startsWithRule && lines.some(isBreak)) return false;
    return this.take(close, { kind: "code", info: "", lines, fault: this.faultOf(0, marks, "") });
  }

  /** Reads a marker line, a comment, an attribute list, or raw HTML or XML. */
  private extension(text: string): boolean {
    if (this.dialect.marker.test(text) && !(this.paragraph !== undefined && text.includes("{{"))) {
      return this.take(this.index, { kind: "paragraph", text });
    }
    // All the constructs below have a "<" or a "{".
    if (!/[<{]/.test(text)) return false;
    const takeUntil = (kind: "comment" | "html" | "attributes", closer: RegExp) => {
      const last = this.find(closer.source, this.index, (line) => closer.test(line));
      return last !== undefined && this.take(last, { kind, text: this.textOf(this.index, last) });
    };
    // Within a paragraph, a comment ends with that paragraph.
    if (/^ {0,3}\{::comment\}\s*$/.test(text)) {
      return this.paragraph === undefined && takeUntil("comment", /^ {0,3}\{:\/(comment)?\}\s*$/);
    }
    if (/^ {0,3}\{::comment\}/.test(text)) return takeUntil("comment", /\{:\/(comment)?\}/);
    if (/^ {0,3}\{::nomarkdown\b/.test(text)) return takeUntil("html", /\{:\/(nomarkdown)?\}/);
    if (this.dialect.attributes.test(text)) return takeUntil("attributes", /(?<!\\)\}/);
    if (/^ {0,3}<!--/.test(text)) return takeUntil("html", /-->/);
    if (indentOf(text) >= 4 && this.paragraph === undefined) return false;
    const element = ELEMENT_START.exec(
      this.paragraph === undefined || this.dialect.interruptsParagraphs
        ? text
        : text.replace(QUOTE_MARKER, ""),
    )?.groups?.element;
    if (element) return takeUntil("html", new RegExp(`</${element}\\s*>|^[^<]*"\\s*/>\\s*$`));
    const onlyTags = /^\s*(<\/?[a-z][\w:]*(\s[^<>]*)?\/?>\s*)+$/.test(text);
    return onlyTags && this.take(this.index, { kind: "html", text });
  }

  private heading(text: string): boolean {
    const [, hashes, rest = ""] = /^\.?(#{1,6})(.*)$/.exec(text) ?? [];
    if (hashes && (this.paragraph === undefined || /^\s/.test(rest))) {
      return this.take(this.index, { kind: "heading", level: hashes.length, text: rest.trim() });
    }
    if (this.paragraph !== this.index - 1 || !/^(=+|-+)\s*$/.test(text)) return false;
    const title = this.lines[--this.index]!.text.trim();
    return this.take(this.index + 1, {
      kind: "heading",
      level: text.startsWith("=") ? 1 : 2,
      text: title,
    });
  }

  private container(first: Line): boolean {
    const marker = this.dialect.item.exec(first.text)?.[0];
    if (marker === undefined && !QUOTE_MARKER.test(first.text)) return false;
    // Even in kramdown, no empty line is needed between a term and its definition (": text"), or
    // between the text of an item and a nested list.
    const mayFollow =
      this.dialect.interruptsParagraphs ||
      (marker !== undefined && (marker.includes(":") || this.depth > 0));
    if (this.paragraph !== undefined && !mayFollow) return false;
    if (this.depth >= limits.markdownDepth) {
      throw new LimitError(
        `lists and quotations nest deeper than the limit of ${limits.markdownDepth}`,
        this.source.span(first.at),
      );
    }
    this.closeParagraph();
    const outerAt = this.outerAt ?? this.startOfList(first, marker);
    const inner = marker === undefined ? this.quotation() : this.item(marker);
    new Scanner(this.source, this.dialect, this.nodes, inner, this.depth + 1, outerAt).run();
    return true;
  }

  /**
   * Where the list that contains this line starts: at its first item, or for a definition list, at
   * its first term.
   */
  private startOfList(first: Line, marker: string | undefined): number {
    const last = this.nodes.at(-1);
    const term =
      marker?.includes(":") && last?.kind === "paragraph" && last.at === last.outerAt
        ? last
        : undefined;
    const before = term ? this.nodes.at(-2) : last;
    return before && before.outerAt < before.at ? before.outerAt : (term ?? first).at;
  }

  /**
   * Whether a line belongs to the current list item or quotation although it has neither its marker
   * nor its indentation. That is not possible after an empty line.
   */
  private isLazyContinuation(line: Line | undefined, inner: readonly Line[]): line is Line {
    const { attributes, marker } = this.dialect;
    return (
      line !== undefined &&
      !isBlank(line) &&
      !isBlank(this.lines[this.index - 1]) &&
      inner.length > 0 &&
      !attributes.test(line.text) &&
      !marker.test(line.text)
    );
  }

  private quotation(): Line[] {
    const inner: Line[] = [];
    for (let line; (line = this.lines[this.index]); this.index++) {
      const marks = QUOTE_MARKER.exec(line.text)?.[0];
      if (marks === undefined && !this.isLazyContinuation(line, inner)) break;
      inner.push(skip(line, marks?.length ?? 0));
    }
    return inner;
  }

  private item(marker: string): Line[] {
    const inner = [skip(this.lines[this.index++]!, marker.length)];
    const width = this.dialect.indentOfItem(marker);
    for (let line; (line = this.lines[this.index]); this.index++) {
      const { text } = line;
      const isIndented = isBlank(line) || indentOf(text) >= width;
      if (!isIndented && (this.dialect.item.test(text) || !this.isLazyContinuation(line, inner))) {
        break;
      }
      inner.push(
        isIndented || this.dialect.interruptsParagraphs
          ? skip(line, indentLength(text, width))
          : line,
      );
    }
    return inner;
  }

  private indented(text: string): boolean {
    if (this.paragraph !== undefined || indentOf(text) < 4) return false;
    let last = this.index;
    for (
      let index = last;
      isBlank(this.lines[index]) ||
      (indentOf(this.lines[index]?.text ?? "") >= 4 && !ABNF_FENCE.test(this.lines[index]!.text));
      index++
    ) {
      if (!isBlank(this.lines[index])) last = index;
    }
    const lines = this.lines
      .slice(this.index, last + 1)
      .map((line) => skip(line, indentLength(line.text, 4)));
    return this.take(last, { kind: "code", info: "", lines });
  }
}
