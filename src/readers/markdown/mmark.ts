// Reads mmark: a title block between "%%%" lines, followed by Markdown that is divided by
// "{mainmatter}" and "{backmatter}".

import { dirname, extname } from "pathe";
import type { Edit } from "../../source/edit.js";
import { lineStart, type SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { prefixContinuationLines, prefixAt } from "../../source/rewrite.js";
import { isUnnumbered, type DocumentParts, citedDocumentIn } from "../document.js";
import type { Includer } from "../includes.js";
import { prefixLines, sliceLines } from "../lines.js";
import { assemble, type Properties } from "./assemble.js";
import {
  attributesBeside,
  parseAttributes,
  removalFrom,
  splitHeading,
  touchesNext,
} from "./attributes.js";
import { linesOf, type Node } from "./nodes.js";
import { type Dialect, scan } from "./scan.js";
import { mmarkMarkupWriter } from "./markup-writers.js";

const TITLE_BLOCK = /^\s*%%%[^]*?\n%%%.*/;

/** Matches "{{part.md}}" or "<{{rules.abnf}}[3,5]" at the end of a line. */
const MMARK_INCLUDE = /(?<code><?)\{\{(?<name>[^{}\n]+)\}\}(?:\[(?<address>.*)\])?[ \t]*$/gm;

/** Matches "{backmatter}", or an include such as "{{part.md}}" on a line of its own. */
const MMARK_STANDALONE_LINE = /^\{(front|main|back)matter\}|^ {0,3}<?\{\{[^{}]+\}\}(\[.*\])?\s*$/;

const mmarkDialect: Dialect = {
  attributes: /^\{(?:[#.]|[\w-]+=")/,
  marker: MMARK_STANDALONE_LINE,
  item: /^ {0,3}(?:[*+:-]|\d{1,9}[.)])(?: {1,4}(?! )|[ \t])/,
  interruptsParagraphs: true,
  indentOfItem: () => 4,
  closes: (opener, line) => line.replace(/^ {0,3}/, "") === opener,
  fault: ({ indent }) =>
    indent > 3 ? "mmark prints a fence that is indented this far as text" : undefined,
};

export function readMmark(file: SourceFile, includer: Includer): DocumentParts {
  const bodyAt = TITLE_BLOCK.exec(file.text)?.[0].length ?? 0;
  const source = expandMmarkIncludes(MappedText.of(file), bodyAt, includer, []);
  const nodes = scan(source, linesOf(source.text, bodyAt), mmarkDialect);
  warnOfQuotedFences(source, nodes, includer);
  const backAt = nodes.find(
    (node) => node.kind === "paragraph" && node.text.startsWith("{backmatter}"),
  )?.at;
  return assemble(file, includer, {
    markupWriter: mmarkMarkupWriter,
    forRfc: true,
    source,
    nodes,
    backAt,
    endsInBack: backAt !== undefined,
    propertiesOf: (index) => mmarkProperties(source, nodes, index),
    references() {
      const citations = source.text.matchAll(/[[;] ?@[!?-]?([^\s\],;]+)/g);
      return new Map(Array.from(citations, ([, label = ""]) => [label, citedDocumentIn(label)]));
    },
  });
}

/**
 * Warns about an mmark quirk: a fence that opens inside a quotation is closed by the next matching
 * fence outside the quotation, if there is one.
 */
function warnOfQuotedFences(
  source: MappedText,
  nodes: readonly Node[],
  { findings }: Includer,
): void {
  const { text } = source;
  for (const { kind, at, end } of nodes) {
    const marks = kind === "code" && /^(~{3,}|`{3,})/.exec(text.slice(at, at + 80))?.[0];
    if (!marks || !text.slice(lineStart(text, at), at).includes(">")) continue;
    const closer = text.slice(end).search(new RegExp(`^${marks[0]}{3,${marks.length}}$`, "m"));
    if (closer < 0 || !/abnf/i.test(text.slice(at, end + closer))) continue;
    const message =
      "mmark lets a fence in a quotation run on to the next one outside it; use tildes for one and backticks for the other";
    findings.push({ code: "nonstandard-syntax", message, at: source.span(at, at + marks.length) });
  }
}

/**
 * Expands `{{file}}` as Markdown and `<{{file}}` as a code block. mmark recognises them only where
 * a block can start.
 */
function expandMmarkIncludes(
  source: MappedText,
  bodyAt: number,
  includer: Includer,
  chain: readonly string[],
): MappedText {
  if (!source.text.includes("{{")) return source;
  const starts = new Set(
    scan(source, linesOf(source.text, bodyAt), mmarkDialect).flatMap((node) =>
      node.kind === "paragraph" ? node.at + node.text.search(/\S/) : [],
    ),
  );
  return source.replace(MMARK_INCLUDE, ({ 0: whole, groups, index }) => {
    const { code, name = "", address = "" } = groups ?? {};
    if (!starts.has(index)) return undefined;
    const end = index + whole.length;
    const at = source.span(index, end);
    const type = extname(name).slice(1);
    const text = includer.read({
      name,
      folder: includer.folderFor(name, dirname(at.file.path)),
      at,
      chain,
    });
    if (!(text instanceof MappedText)) {
      includer.report(text, code ? type : undefined);
      return "";
    }
    const part = selectByAddress(text, address, (reason) => includer.warn(at, reason));
    const fence = "~".repeat(20);
    const closer = part.text.endsWith("\n") ? fence : `\n${fence}`;
    const content = code
      ? MappedText.join([
          source.substitute(index, index, `${fence} ${type}\n`),
          part,
          source.substitute(end, end, closer),
        ])
      : expandMmarkIncludes(part, 0, includer, [...chain, text.span(0).file.path]);
    // In a list or a quotation, each included line needs the same prefix as the include itself.
    const prefix = source.text
      .slice(lineStart(source.text, index), index)
      .replace(/(?:[*+:-]|\d+[.)]) +/g, "    ");
    return prefix ? content.replace(/(?<=\n)(?=[^])/g, () => prefix) : content;
  });
}

/**
 * Selects lines by the address in brackets after an include: `N,M` (M excluded), `N,` or
 * `/from/,/to/`. The address may also have `prefix="..."`, which is added to each line.
 */
function selectByAddress(
  text: MappedText,
  address: string,
  warn: (reason: string) => void,
): MappedText {
  const prefix = /prefix=(["'])(.*?)\1/.exec(address);
  const [, from, to] =
    /^;?\s*(\d+|\/.*?\/)\s*,\s*(\d+|\/.*\/)?/.exec(address.replace(prefix?.[0] ?? "", "")) ?? [];
  const lines = linesOf(text.text);
  // The pattern is matched as literal text. It comes from the document, and as a regular expression
  // it could take exponential time.
  const lineOf = (bound: string, after: number) => {
    if (!bound.startsWith("/")) return Number(bound);
    const [, start, pattern = "", end] = /^\/(\^?)(.*?)(\$?)\/$/.exec(bound)!;
    const words = pattern.replace(/\\(.)/g, "$1");
    const matches = (line: string) =>
      (start ? line.startsWith(words) : line.includes(words)) && (!end || line.endsWith(words));
    const found = lines.findIndex((line, index) => index >= after && matches(line.text)) + 1;
    if (found === 0) warn(`no line has the words of the pattern ${bound}`);
    return found;
  };
  const first = from ? lineOf(from, 0) || 1 : 1;
  const last = to ? (lineOf(to, first) || Infinity) - 1 : Infinity;
  const part = sliceLines(text, first, last);
  return prefix?.[2] ? prefixLines(part, prefix[2]) : part;
}

function mmarkProperties(source: MappedText, nodes: readonly Node[], index: number): Properties {
  const { text } = source;
  const node = nodes[index]!;
  const before = attributesBeside(text, nodes, index, -1);
  const { values } = parseAttributes(before.map((list) => list.text).join(" "));
  const at = (before.at(-1) ?? node).at;
  if (node.kind === "heading") {
    const { title, anchor = values.get("anchor") ?? mmarkHeadingId(title) } = splitHeading(
      node.text,
    );
    return {
      title,
      anchor,
      unnumbered: isUnnumbered(values.get("numbered")) || text[node.at] === ".",
      ...removalFrom(values),
      at,
    };
  }
  const next = nodes[index + 1];
  const captioned =
    next?.kind === "paragraph" && next.text.startsWith("Figure: ") && next.at <= node.end + 2;
  const caption = captioned ? splitHeading(next.text.slice(8).trim()) : undefined;
  return {
    type: values.get("type") ?? (node.kind === "code" ? node.info.split(/\s/)[0] : undefined),
    name: values.get("name"),
    anchor: caption?.anchor ?? values.get("anchor"),
    addAnchor: (anchor) => anchorEdit(source, nodes, index, anchor),
    title: caption?.title,
    at,
    end: captioned ? next.end : node.end,
  };
}

/**
 * The edit that adds an anchor to a block. mmark reads only one line of attributes per block, so an
 * existing line is extended. A new line must be separated from a paragraph above it.
 */
function anchorEdit(
  source: MappedText,
  nodes: readonly Node[],
  index: number,
  anchor: string,
): Edit {
  const [attributes] = attributesBeside(source.text, nodes, index, -1);
  if (attributes) return { ...source.span(attributes.at + 1), text: `#${anchor} ` };
  const span = source.span(nodes[index]!.at);
  const isAfterText =
    nodes[index - 1]?.kind === "paragraph" && touchesNext(source.text, nodes, index - 1);
  const text = `${isAfterText ? "\n" : ""}{#${anchor}}\n`;
  return { ...span, text: prefixContinuationLines(prefixAt(span), text) };
}

function mmarkHeadingId(title: string): string {
  return title
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean)
    .join("-");
}
