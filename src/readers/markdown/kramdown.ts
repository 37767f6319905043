// Reads kramdown-rfc: YAML front matter, followed by Markdown that is divided by markers such as
// "--- abstract", "--- middle" and "--- back".

import { lastAtOrBefore } from "../../source/collections.js";
import { type SourceFile, widthOf } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { prefixAt } from "../../source/rewrite.js";
import { isUnnumbered, type DocumentParts } from "../document.js";
import type { Includer } from "../includes.js";
import { assemble, type Properties } from "./assemble.js";
import {
  type AttributeList,
  attributesBeside,
  parseAttributes,
  removalFrom,
  splitHeading,
  touchesNext,
} from "./attributes.js";
import { applyFlags, expandKramdownIncludes, type Expansion } from "./kramdown-includes.js";
import { kramdownReferences } from "./kramdown-references.js";
import { linesOf, type Node } from "./nodes.js";
import { markRawMentions } from "./raw-xml.js";
import { type Dialect, scan } from "./scan.js";
import { kramdownMarkupWriter } from "./markup-writers.js";

const SECTION_MARKER = /^---(?: +([\w-]+))?[ \t]*$/gm;

/** The names of the markers whose text is published, such as "middle" or "note_Readers". */
const PUBLISHED_MARKER_NAME =
  /^(abstract|middle|back|normative|informative|contributor|(to_be_removed_)?note_.*)-?$/;

const kramdownDialect: Dialect = {
  attributes: /^ {0,3}\{:(?![:/])/,
  marker: /^(--- +[\w-]+|\^)\s*$/,
  item: /^ {0,3}(?:[*+:-]|\d+\.)(?:[ \t]+(?=\S)|[ \t])/,
  interruptsParagraphs: false,
  indentOfItem: (marker) => widthOf(marker),
  closes: (opener, line) => line.startsWith(opener),
  fault({ indent, marks, info, inParagraph }) {
    if (marks.startsWith("`")) return "kramdown-rfc does not read backtick fences; use ~~~";
    if (/\s/.test(info)) {
      return "kramdown-rfc allows one word after a fence; put the rest in {: ...} below the block";
    }
    if (indent > 0) {
      return "kramdown-rfc prints an indented fence as text; start it where the text around it starts";
    }
    return inParagraph ? "kramdown-rfc needs an empty line before a fence" : undefined;
  },
};

export async function readKramdown(file: SourceFile, includer: Includer): Promise<DocumentParts> {
  const hasPatterns = /^\{::include\S*-(all|last|nested)/m.test(file.text);
  const glob = hasPatterns ? (await import("../../project/glob.js")).glob : undefined;
  const expansion: Expansion = { failures: [], folded: new Set(), glob };
  const source = expandKramdownIncludes(MappedText.of(file), includer, expansion);
  const { text } = source;
  const markers = sectionMarkers(text);
  const bodyAt = markers[0]?.at ?? 0;
  const isUnpublished = (offset: number) => {
    const marker = markers[lastAtOrBefore(markers, offset, ({ at }) => at)];
    return (
      marker !== undefined &&
      (!PUBLISHED_MARKER_NAME.test(marker.name) || (marker.bare && offset === marker.at))
    );
  };
  const allLines = linesOf(text, bodyAt);
  const lines = markers.some(({ at }) => isUnpublished(at))
    ? allLines.map((line) => (isUnpublished(line.at) ? { ...line, text: "" } : line))
    : allLines;
  const nodes = scan(source, lines, kramdownDialect);
  const definitions = attributeDefinitionsIn(nodes);

  const document = assemble(file, includer, {
    markupWriter: kramdownMarkupWriter,
    forRfc: true,
    source,
    nodes,
    backAt: markers.find(({ name }) => name.startsWith("back"))?.at,
    endsInBack: !text.startsWith("---") || markers.at(-1)?.name === "back",
    propertiesOf: (index) => {
      const node = nodes[index]!;
      const properties = kramdownProperties(source, nodes, index, definitions);
      const folded =
        node.kind === "code" &&
        node.lines.some(({ at }) => expansion.folded.has(source.segmentAt(at).file));
      return folded ? { ...properties, folded } : properties;
    },
    references: () => kramdownReferences(text, bodyAt),
  });
  for (const failure of expansion.failures) {
    const at = source.offsetOf(failure.include.at.file.path, failure.include.at.start);
    const containsInclude = (range: { at: number; end: number }) =>
      at !== undefined && range.at <= at && at < range.end;
    const inComment = nodes.some(
      (node) =>
        containsInclude(node) &&
        (node.kind === "comment" || (node.kind === "html" && /^\s*<!--/.test(node.text))),
    );
    if (!inComment && (at ?? bodyAt) >= bodyAt && !isUnpublished(at ?? bodyAt)) {
      includer.report(failure, document.blocks.find(containsInclude)?.type);
    }
  }
  return { ...document, mentions: (kind) => markRawMentions(document.mentions(kind), text, nodes) };
}

/**
 * Finds markers such as "--- middle". A bare "---" returns to the previous marker's section. If
 * there is none, as at the end of the front matter, it starts "middle".
 */
function sectionMarkers(text: string): { at: number; name: string; bare: boolean }[] {
  const names = ["middle"];
  return (text.startsWith("---") ? [...text.matchAll(SECTION_MARKER)].slice(1) : []).map(
    ({ 1: name, index }) => {
      if (name) names.push(name);
      else if (names.length > 1) names.pop();
      return { at: index, name: names.at(-1)!, bare: !name };
    },
  );
}

/** Matches the start of `{:name: key="value"}`, which names a reusable attribute list. */
const ATTRIBUTE_LIST_DEFINITION = /^\s*\{:(\w[\w-]*):\s/;

function attributeDefinitionsIn(nodes: readonly Node[]): Map<string, string> {
  const definitions = new Map([
    ["unnumbered", 'numbered="false"'],
    ["removeinrfc", 'removeinrfc="true"'],
  ]);
  for (const node of nodes) {
    const match = node.kind === "attributes" && ATTRIBUTE_LIST_DEFINITION.exec(node.text);
    if (match) {
      const [head, name = ""] = match;
      definitions.set(name, `${definitions.get(name) ?? ""} ${match.input.slice(head.length)}`);
    }
  }
  return definitions;
}

/**
 * Parses an attribute list and merges in the definitions that it refers to, which may refer to
 * others. The list's own keys take priority.
 */
function resolveAttributes(text: string, definitions: ReadonlyMap<string, string>): AttributeList {
  const own = parseAttributes(text);
  if (own.words.length === 0) return own;
  const lists = [own];
  const words = new Set(own.words);
  for (const word of words) {
    const list = parseAttributes(definitions.get(word) ?? "");
    lists.unshift(list);
    for (const next of list.words) words.add(next);
  }
  return {
    values: new Map(lists.flatMap(({ values }) => [...values])),
    classes: lists.flatMap(({ classes }) => classes),
    words: [],
  };
}

function kramdownProperties(
  source: MappedText,
  nodes: readonly Node[],
  index: number,
  definitions: ReadonlyMap<string, string>,
): Properties {
  const { text } = source;
  const node = nodes[index]!;
  const above = attributesBeside(text, nodes, index, -1).reverse();
  // Attributes directly below the previous block belong to that block.
  const before = touchesNext(text, nodes, index - above.length - 1) ? [] : above;
  const after = attributesBeside(text, nodes, index, 1);
  const lists = [...before, ...after].filter((list) => !ATTRIBUTE_LIST_DEFINITION.test(list.text));
  const { values, classes } = resolveAttributes(
    lists.map((list) => list.text).join(" "),
    definitions,
  );
  const range = { at: (before[0] ?? node).at, end: (after.at(-1) ?? node).end };

  if (node.kind === "heading") {
    const { title, anchor = values.get("anchor") ?? kramdownHeadingId(title) } = splitHeading(
      node.text,
    );
    return {
      title,
      anchor,
      unnumbered: isUnnumbered(values.get("numbered")),
      ...removalFrom(values),
      ...range,
    };
  }
  const codeAttribute = (key: string) =>
    values.get(`sourcecode-${key}`) ?? values.get(`artwork-${key}`);
  const word =
    (node.kind === "code" && /^[^\s?]*/.exec(node.info)![0]) ||
    classes.find((name) => name.startsWith("language-"))?.slice(9);
  const steps = [values.get("pre"), values.get("post")].join("-").split("-");
  const isDiagram = /^railroad(-utf8)?$/.test(word ?? "");
  // xml2rfc drops such a figure, and its anchor with it.
  const isFigureDropped = values.get("suppress-title") === "true" && !values.get("title");
  return {
    type: isDiagram ? "abnf" : (codeAttribute("type") ?? word),
    name: codeAttribute("name"),
    anchor: codeAttribute("anchor") ?? (isFigureDropped ? undefined : values.get("anchor")),
    // "{: #x}" would put the anchor on a figure, which then gets a number and a caption.
    addAnchor: (anchor) => ({
      ...source.after(range.end),
      text: `\n${prefixAt(source.span(node.at))}{: sourcecode-anchor="${anchor}"}`,
    }),
    title: values.get("title"),
    adapt: (content) =>
      applyFlags(
        content,
        steps.filter((step) => /^(lines|dedent)/.test(step)),
      ),
    isDiagram,
    folded: steps.some((step) => step.startsWith("fold")),
    ...range,
  };
}

function kramdownHeadingId(title: string): string {
  const kept = title.replace(/^[^A-Za-z]+/, "").replace(/[^A-Za-z\d -]/g, "");
  return kept.replace(/[ -]+/g, "-").toLowerCase() || "section";
}
