import { dirname, extname } from "pathe";
import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Parts, rfcNameIn } from "../document.js";
import type { Includer } from "../includes.js";
import { assemble, type Properties } from "./assemble.js";
import { attributesBeside, parseAttributes, removal, splitHeading } from "./attributes.js";
import { prefixLines, sliceLines } from "./kramdown-includes.js";
import { linesOf, type Node } from "./nodes.js";
import { type Dialect, scan } from "./scan.js";
import { mmarkSpelling } from "./spelling.js";

const HEADER = /^\s*%%%[^]*?\n%%%.*/;
const INCLUDE = /^(<?)\{\{([^{}\n]+)\}\}(?:\[(.*)\])?[ \t]*$/gm;

const dialect: Dialect = {
  attributes: /^\{(?:[#.]|[\w-]+=")/,
  marker: /^\{(front|main|back)matter\}|^<?\{\{[^{}]+\}\}(\[.*\])?\s*$/,
  closes: (opener, closer) => closer === opener,
  fault: () => undefined,
};

export function readMmark(file: SourceFile, includer: Includer): Parts {
  const bodyAt = HEADER.exec(file.text)?.[0].length ?? 0;
  const source = expandIncludes(MappedText.of(file), bodyAt, includer, []);
  const nodes = scan(source, bodyAt, dialect);
  const backAt = nodes.find(
    (node) => node.kind === "paragraph" && node.text.startsWith("{backmatter}"),
  )?.at;
  return assemble(file, includer, {
    spelling: mmarkSpelling,
    forRfc: true,
    source,
    nodes,
    backAt,
    endsInBack: backAt !== undefined,
    propertiesOf: (index) => propertiesOf(source.text, nodes, index),
    references() {
      const citations = source.text.matchAll(/[[;] ?@[!?-]?([^\s\],;]+)/g);
      return new Map(Array.from(citations, ([, label]) => [label!, rfcNameIn(label!)]));
    },
  });
}

/** `{{file}}` brings Markdown and `<{{file}}` a block, but only where a block can start. */
function expandIncludes(
  source: MappedText,
  bodyAt: number,
  includer: Includer,
  chain: readonly string[],
): MappedText {
  if (!source.text.includes("{{")) return source;
  const starts = new Set(
    scan(source, bodyAt, dialect).flatMap((node) => (node.kind === "paragraph" ? node.at : [])),
  );
  return source.replace(INCLUDE, ({ 0: whole, 1: code, 2: name, 3: address = "", index }) => {
    if (!starts.has(index)) return undefined;
    const end = index + whole.length;
    const at = source.span(index, end);
    const type = extname(name!).slice(1);
    const text = includer.read({ name: name!, folder: dirname(at.file.path), at, chain });
    if (!(text instanceof MappedText)) {
      includer.report(text, code ? type : undefined);
      return "";
    }
    const part = addressed(text, address);
    if (!code) return expandIncludes(part, 0, includer, [...chain, text.span(0).file.path]);
    const fence = "~".repeat(20);
    const closer = part.text.endsWith("\n") ? fence : `\n${fence}`;
    return MappedText.join([
      source.substitute(index, index, `${fence} ${type}\n`),
      part,
      source.substitute(end, end, closer),
    ]);
  });
}

/** `N,M` with M excluded, `N,` or `/from/,/to/`, and `prefix="..."`. */
function addressed(text: MappedText, address: string): MappedText {
  const prefix = /prefix=(["'])(.*?)\1/.exec(address);
  const [, from, to] =
    /^;?\s*(\d+|\/.*?\/)\s*,\s*(\d+|\/.*\/)?/.exec(address.replace(prefix?.[0] ?? "", "")) ?? [];
  const lines = linesOf(text.text);
  // The pattern comes from the document and could take exponential time, so it is taken as words.
  const lineOf = (bound: string, after: number) => {
    if (!bound.startsWith("/")) return Number(bound);
    const words = bound
      .slice(1, -1)
      .replace(/^\^|\$$/g, "")
      .replace(/\\(.)/g, "$1");
    return lines.findIndex((line, index) => index >= after && line.text.includes(words)) + 1;
  };
  const first = from ? lineOf(from, 0) || 1 : 1;
  const last = to ? (lineOf(to, first) || Infinity) - Number(!to.startsWith("/")) : Infinity;
  const part = sliceLines(text, first, last);
  return prefix?.[2] ? prefixLines(part, prefix[2]) : part;
}

function propertiesOf(text: string, nodes: readonly Node[], index: number): Properties {
  const node = nodes[index]!;
  const before = attributesBeside(text, nodes, index, -1);
  const { values } = parseAttributes(before.map((list) => list.text).join(" "));
  const at = (before.at(-1) ?? node).at;
  if (node.kind === "heading") {
    const { title, anchor = values.get("anchor") ?? automaticId(title) } = splitHeading(node.text);
    return {
      title,
      anchor,
      unnumbered: values.get("numbered") === "false" || text[node.at] === ".",
      ...removal(values),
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
    title: caption?.title,
    at,
    end: captioned ? next.end : node.end,
  };
}

function automaticId(title: string): string {
  return title
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean)
    .join("-");
}
