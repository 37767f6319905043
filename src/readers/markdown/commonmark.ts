// Reads GitHub Markdown. remark finds the block structure, and the text is taken from the source.

import type { Nodes } from "mdast";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { LimitError } from "../../source/error.js";
import type { SourceFile } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import { MappedText } from "../../source/mapped.js";
import { type DocumentParts, citedDocumentIn } from "../document.js";
import type { Includer } from "../includes.js";
import { assemble, type Properties } from "./assemble.js";
import { endOf, type Line, linesOf, type Node, skip } from "./nodes.js";
import { commonmarkMarkupWriter } from "./markup-writers.js";

/** Inline syntax is disabled: it is not needed here, and remark can take quadratic time on it. */
const INLINE_CONSTRUCTS = [
  "attention",
  "autolink",
  "codeText",
  "htmlText",
  "labelStartImage",
  "labelStartLink",
];
const blockParser = unified()
  .use(remarkParse)
  .data("micromarkExtensions", [{ disable: { null: INLINE_CONSTRUCTS } }]);

export function readCommonmark(
  file: SourceFile,
  includer: Includer,
  shorten = shortenLines,
): DocumentParts {
  const source = MappedText.of(file);
  checkNesting(source);
  const lines = linesOf(source.text);
  const parsedLines = shorten(lines.map(({ text }) => text));
  const nodes = markdownNodesOf(
    blockParser.parse(parsedLines.join("\n")),
    source.text,
    lines,
    parsedLines,
  );
  return assemble(file, includer, {
    markupWriter: commonmarkMarkupWriter(outermostHeadingLevels(nodes)),
    forRfc: false,
    source,
    nodes,
    endsInBack: true,
    propertiesOf: (index) => commonmarkProperties(nodes[index]!),
    references: () => linkDefinitionsOf(source.text),
  });
}

function outermostHeadingLevels(nodes: readonly Node[]): number[] {
  const levels: number[] = [];
  for (const node of nodes) {
    if (node.kind === "heading" && node.level <= (levels.at(-1) ?? 6)) levels.push(node.level);
  }
  return levels;
}

export function checkNesting(source: MappedText): void {
  const marker = String.raw`(?:>|[*+-][ \t]|\d+[.)][ \t])`;
  const [inOneLine, byIndenting] = [
    `(?:[ \t]*${marker}){${limits.markdownDepth + 1}}`,
    ` {${4 * limits.markdownDepth},}${marker}`,
  ];
  const deep = new RegExp(`^(?:${inOneLine}|${byIndenting})`, "m").exec(source.text);
  if (deep) {
    throw new LimitError(
      `lists and quotations nest deeper than the limit of ${limits.markdownDepth}`,
      source.span(deep.index),
    );
  }
}

/**
 * Shortens lines before parsing, because remark is slow on prose and block structure depends only
 * on how lines start. For example, "- Some text" becomes "- x". A line is kept whole if it may end
 * an HTML block or be part of a link definition.
 */
function shortenLines(lines: readonly string[]): string[] {
  let inDefinition = false;
  return lines.map((line) => {
    inDefinition =
      line.trim() !== "" && (inDefinition || /^[\s>*+\d.)-]*\[(?![^\]]*\][^:])/.test(line));
    const start = /^[\s>*+\d.)#-]*[A-Za-z|;"[]/.exec(line)?.[0];
    if (start === undefined || inDefinition || line.includes(">", start.length)) return line;
    return `${start.slice(0, -1)}x`;
  });
}

/** Takes the structure from the tree, and the text from the real lines. */
function markdownNodesOf(
  root: Nodes,
  text: string,
  lines: readonly Line[],
  parsedLines: readonly string[],
): Node[] {
  const nodes: Node[] = [];
  const visit = (node: Nodes) => {
    const { start, end: stop } = node.position!;
    const last = stop.column === 1 && stop.line > start.line ? stop.line - 2 : stop.line - 1;
    const at = lines[start.line - 1]!.at + start.column - 1;
    const end = endOf(lines[last]!);
    const range = { at, end, outerAt: at };
    if (node.type === "heading") {
      const title = text.slice(at, last >= start.line ? endOf(lines[last - 1]!) : end);
      nodes.push({
        kind: "heading",
        level: node.depth,
        text: title.replace(/^#+|(?<=\s)#+\s*$/g, "").trim(),
        ...range,
      });
    } else if (node.type === "paragraph" || node.type === "definition") {
      nodes.push({ kind: "paragraph", text: text.slice(at, end), ...range });
    } else if (node.type === "html") {
      nodes.push({ kind: "html", text: text.slice(at, end), ...range });
    } else if (node.type === "code") {
      const fenced = /^(```|~~~)/.test(text.slice(at, at + 3));
      const first = fenced ? start.line : start.line - 1;
      const values = node.value === "" ? [] : node.value.split("\n");
      const content = values.map((value, index) =>
        skip(lines[first + index]!, prefixLength(parsedLines[first + index]!, value)),
      );
      nodes.push({
        kind: "code",
        info: [node.lang, node.meta].join(" ").trim(),
        lines: content,
        unclosed:
          fenced && !(last >= first + values.length && /^[\s>]*(```|~~~)/.test(lines[last]!.text)),
        ...range,
      });
    } else if ("children" in node) {
      node.children.forEach(visit);
    }
  };
  visit(root);
  return nodes;
}

/**
 * The length of the prefix (indentation, list and quotation markers) that remark removed from
 * `line` to get `value`. remark can turn part of a tab into spaces, so the two are compared from
 * their ends.
 */
function prefixLength(line: string, value: string): number {
  let length = 0;
  while (length < value.length && line.at(-1 - length) === value.at(-1 - length)) length++;
  return line.length - length - Number(length < value.length && line.at(-1 - length) === "\t");
}

function commonmarkProperties(node: Node): Properties {
  if (node.kind === "heading") {
    const title = node.text
      .replace(/<[^<>]*>|[`*]/g, "")
      .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
      .trim();
    return {
      title,
      unnumbered: true,
      anchor: title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, "")
        .replaceAll(" ", "-"),
    };
  }
  if (node.kind !== "code") return {};
  const name = /\s(?:name|title)=(?:"([^"]*)"|(\S+))/.exec(node.info);
  return { type: /^\{?\.?([^\s{}]*)/.exec(node.info)![1], name: name?.[1] ?? name?.[2] };
}

/** Matches "[HTTP]: https://example.org" or "[HTTP](https://example.org". */
const LINK_TO_URL = /\[(?<label>[^[\]\n]{1,80})\](?::\s*<?|\()(?<address>https?:[^\s)>]+)/g;

/** Maps the label of each link to a web address to the work that the address names. */
function linkDefinitionsOf(text: string): Map<string, string | undefined> {
  const links = text.matchAll(LINK_TO_URL);
  return new Map(
    Array.from(links, ({ groups: { label = "", address = "" } = {} }) => [
      label,
      citedDocumentIn(address),
    ]),
  );
}
