import { extname } from "pathe";
import { findUp } from "../../project/boundary.js";
import { lazy } from "../../source/collections.js";
import { indentOf, type SourceFile, widthOf } from "../../source/file.js";
import { readIfPossible } from "../../source/host.js";
import { MappedText } from "../../source/mapped.js";
import {
  type Block,
  type Directive,
  directiveIn,
  type Mention,
  type DocumentParts,
} from "../document.js";
import type { Includer } from "../includes.js";
import { endOf, type Line, linesOf } from "../markdown/nodes.js";
import { Sections } from "../sections.js";
import { dedent, unwrap } from "../unwrap.js";
import { expandRstIncludes, literalInclude, optionsIn } from "./includes.js";

/** The indentation of a line, including the marker of a list item. */
const RST_MARGIN = /^\s*(?:(?:[*+-]|\d+\.|#\.) +)?/;
/** Matches ".. code-block:: abnf". Captures the name and the argument. */
const RST_DIRECTIVE = new RegExp(String.raw`${RST_MARGIN.source}\.\. +([\w:-]+)::(.*)$`);
/** The line under or over a section title, such as "=====". */
const ADORNMENT = /^([=\-~^"'`#*+_.:])\1{2,}\s*$/;
const LISTING_DIRECTIVES = ["code", "code-block", "sourcecode", "literalinclude", "productionlist"];

/** Reads reStructuredText. Only code blocks, section titles and paragraphs are recognised. */
export function readRst(file: SourceFile, includer: Includer): DocumentParts {
  const source = expandRstIncludes(MappedText.of(file), includer);
  const reader = new RstReader(source, includer);
  const { sections, blocks, directives, paragraphs } = reader.read();
  return {
    file,
    source,
    sections: () => sections.list,
    blocks,
    directives,
    references: () => new Map(),
    paragraphs: lazy(() =>
      paragraphs.map(({ at, text }) => ({
        at,
        text: text.replace(/:rfc:`(?:[^`<]*<)?(\d+)[^`]*`/gi, "RFC $1").replaceAll("`", ""),
      })),
    ),
    mentions: (kind) => (kind === "code" ? paragraphs.flatMap(inlineLiteralsIn) : []),
  };
}

/** The `highlight_language` of Sphinx's conf.py. */
function defaultLanguage({ host, folder, included }: Includer): string {
  const path = findUp(host, folder, ["conf.py"]);
  if (!path) return "";
  included.add(host.realPath(path));
  return (
    /^highlight_language *= *["'](abnf)["']/im.exec(readIfPossible(host, path)?.text ?? "")?.[1] ??
    ""
  );
}

function inlineLiteralsIn({ at, text }: { at: number; text: string }): Mention[] {
  return Array.from(text.matchAll(/(?<=``)[A-Za-z][\w-]*(?=``)/g), ({ 0: name, index }) => {
    const nameAt = at + index;
    return { kind: "code", name, nameAt, at: nameAt, end: nameAt + name.length };
  });
}

class RstReader {
  readonly sections: Sections;
  readonly blocks: Block[] = [];
  readonly directives: Directive[] = [];
  readonly paragraphs: { at: number; text: string }[] = [];
  private readonly lines: readonly Line[];
  /** The adornments of titles, in the order of their levels. */
  private readonly styles: string[] = [];
  /** The default language of blocks, from conf.py or the latest "highlight" directive. */
  private language: string;
  /** The end of the latest "only" or "ifconfig" directive, whose content is conditional. */
  private conditionEnd = 0;

  constructor(
    private readonly source: MappedText,
    private readonly includer: Includer,
  ) {
    this.language = defaultLanguage(includer);
    this.lines = linesOf(source.text);
    this.sections = new Sections(source.text.length);
  }

  read(): this {
    for (let index = 0; index < this.lines.length; index++) index += this.readLine(index);
    return this;
  }

  /** Reads the construct that starts on a line. Returns how many further lines it consumed. */
  private readLine(index: number): number {
    const line = this.lines[index]!;
    const [, name, argument = ""] = RST_DIRECTIVE.exec(line.text) ?? [];
    const body = lazy(() => this.indentedBelow(index));
    if (name === "highlight") this.language = argument.trim();
    if (name === "only" || name === "ifconfig") {
      this.conditionEnd = Math.max(this.conditionEnd, endOf(body().at(-1) ?? line));
    }
    if (name && !LISTING_DIRECTIVES.includes(name)) return 0;
    if (name) this.addListing(name, argument.trim(), line, body());
    else if (/^\s*\.\.(\s+[^_[|]|\s*$)/.test(line.text)) {
      this.directives.push(...directiveIn(this.source, line.at, endOf(line)));
    } else {
      this.addText(index);
      if (!line.text.trimEnd().endsWith("::")) return 0;
      const [first] = body();
      if (first) this.add(this.language, first, body(), () => this.textOf(body()));
    }
    return body().length;
  }

  private addText(index: number): void {
    const { lines, paragraphs, styles } = this;
    const { at, text } = lines[index]!;
    if (!text.trim() || ADORNMENT.test(text)) return;
    const below = ADORNMENT.exec(lines[index + 1]?.text ?? "");
    const last = paragraphs.at(-1);
    if (below) {
      const style = below[1]! + Number(ADORNMENT.test(lines[index - 1]?.text ?? ""));
      if (!styles.includes(style)) styles.push(style);
      const bodyAt = endOf(lines[index + 1]!);
      this.sections.add(styles.indexOf(style), { title: text.trim(), at, bodyAt });
    } else if (last && last.at + last.text.length + 1 === at) last.text += `\n${text}`;
    else paragraphs.push({ at, text });
  }

  private addListing(name: string, argument: string, head: Line, body: readonly Line[]): void {
    if (name === "productionlist") {
      // Sphinx uses "productionlist" for any kind of BNF, so the document must mention ABNF.
      const type = /ABNF|Augmented B/.test(this.source.text) ? "abnf" : "productions";
      return void (
        body[0] && this.add(type, head, body, () => productionsAsAbnf(this.textOf(body)))
      );
    }
    const gap = body.findIndex(({ text }) => !text.trim());
    const fields = /^\s+:/.test(body[0]?.text ?? "")
      ? body.slice(0, gap < 0 ? undefined : gap)
      : [];
    const options = optionsIn(fields.map(({ text }) => text).join("\n"));
    const code = body.slice(fields.length);
    if (name === "literalinclude") {
      const type = options.get("language") ?? (extname(argument).slice(1) || this.language);
      const at = this.source.span(head.at, endOf(head));
      const content = () =>
        literalInclude(this.includer, argument, options, type, at) ??
        this.source.slice(head.at, head.at);
      this.add(type, head, body, content, options.get("caption"));
    } else if (code.length > 0) {
      this.add(
        argument || this.language,
        head,
        body,
        () => this.textOf(code),
        options.get("caption"),
      );
    }
  }

  private add(
    type: string,
    head: Line,
    body: readonly Line[],
    content: () => MappedText,
    title?: string,
  ): void {
    this.blocks.push({
      type,
      title,
      section: this.sections.list.at(-1),
      at: head.at,
      end: endOf(body.at(-1) ?? head),
      anchorAt: head.at,
      width: Infinity,
      conditional: head.at < this.conditionEnd,
      content: lazy(content),
    });
  }

  private textOf(lines: readonly Line[]): MappedText {
    return unwrap(dedent(this.source.slice(lines[0]!.at, endOf(lines.at(-1)!))));
  }

  /**
   * The following lines that are indented more than this line's text, without trailing empty lines.
   */
  private indentedBelow(index: number): Line[] {
    const { lines } = this;
    const margin = widthOf(RST_MARGIN.exec(lines[index]!.text)![0]);
    let last = index;
    for (let at = index + 1; at < lines.length; at++) {
      if (!lines[at]!.text.trim()) continue;
      if (indentOf(lines[at]!.text) <= margin) break;
      last = at;
    }
    return lines.slice(index + 1, last + 1);
  }
}

/**
 * Converts a "productionlist" to ABNF. In it, "name: definition" is a rule, ": more" continues the
 * rule, and a name in backticks is a link.
 */
function productionsAsAbnf(text: MappedText): MappedText {
  return text
    .replace(/(?<=^[\w-]+ *):/gm, () => " = ")
    .replace(/(?<=^ *):/gm, () => " ")
    .replace(/`~?(?:[\w-]*:)?(?=[\w-]+`)|(?<=`~?[\w:-]+)`/g, () => "");
}
