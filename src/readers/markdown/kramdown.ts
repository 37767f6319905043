import { lastAtOrBefore } from "../../source/collections.js";
import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Parts, rfcNameIn } from "../document.js";
import type { Failure, Includer } from "../includes.js";
import { assemble, type Properties } from "./assemble.js";
import {
  type AttributeList,
  attributesBeside,
  parseAttributes,
  removal,
  splitHeading,
  touching,
} from "./attributes.js";
import { applyFlags, expandIncludes } from "./kramdown-includes.js";
import type { Node } from "./nodes.js";
import { type Dialect, scan } from "./scan.js";
import { kramdownSpelling } from "./spelling.js";

const SECTION_MARKER = /^---(?: +([\w-]+))?[ \t]*$/gm;

const dialect: Dialect = {
  attributes: /^ {0,3}\{:(?![:/])/,
  marker: /^(--- +[\w-]+|\^)\s*$/,
  closes: (opener, closer) => closer.startsWith(opener),
  fault({ marks, info, inParagraph }) {
    if (marks.startsWith("`")) return "kramdown-rfc does not read backtick fences; use ~~~";
    if (/\s/.test(info)) {
      return "kramdown-rfc allows one word after a fence; put the rest in {: ...} below the block";
    }
    return inParagraph ? "kramdown-rfc needs an empty line before a fence" : undefined;
  },
};

export function readKramdown(file: SourceFile, includer: Includer): Parts {
  const failures: Failure[] = [];
  const source = expandIncludes(MappedText.of(file), includer, failures);
  const { text } = source;
  const markers = text.startsWith("---") ? [...text.matchAll(SECTION_MARKER)].slice(1) : [];
  const named = markers.filter((marker) => marker[1]);
  const bodyAt = markers[0]?.index ?? 0;
  const sectionAt = (offset: number) =>
    named[lastAtOrBefore(named, offset, ({ index }) => index)]?.[1];
  const nodes = scan(source, bodyAt, dialect).filter((node) => sectionAt(node.at) !== "fluff");
  const definitions = definitionsIn(nodes);

  const document = assemble(file, includer, {
    spelling: kramdownSpelling,
    forRfc: true,
    source,
    nodes,
    backAt: named.find((marker) => marker[1]!.startsWith("back"))?.index,
    endsInBack: !text.startsWith("---") || named.at(-1)?.[1] === "back",
    propertiesOf: (index) => propertiesOf(text, nodes, index, definitions),
    references: () => referencesOf(text, bodyAt),
  });
  for (const failure of failures) {
    const at = source.offsetOf(failure.include.at.file.path, failure.include.at.start);
    const holds = (range: { at: number; end: number }) =>
      at !== undefined && range.at <= at && at < range.end;
    const inComment = nodes.some(
      (node) =>
        holds(node) &&
        (node.kind === "comment" || (node.kind === "html" && /^\s*<!--/.test(node.text))),
    );
    if (!inComment && (at ?? bodyAt) >= bodyAt) {
      includer.report(failure, document.blocks.find(holds)?.type);
    }
  }
  return document;
}

const DEFINITION = /^\s*\{:(\w[\w-]*):\s/;

function definitionsIn(nodes: readonly Node[]): Map<string, string> {
  const definitions = new Map([
    ["unnumbered", 'numbered="false"'],
    ["removeinrfc", 'removeinrfc="true"'],
  ]);
  for (const node of nodes) {
    const match = node.kind === "attributes" && DEFINITION.exec(node.text);
    if (match) {
      definitions.set(
        match[1]!,
        `${definitions.get(match[1]!) ?? ""} ${match.input.slice(match[0].length)}`,
      );
    }
  }
  return definitions;
}

/** A list's own keys win over those of the definitions that it names, and those may name others. */
function resolve(text: string, definitions: ReadonlyMap<string, string>): AttributeList {
  const own = parseAttributes(text);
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

function propertiesOf(
  text: string,
  nodes: readonly Node[],
  index: number,
  definitions: ReadonlyMap<string, string>,
): Properties {
  const node = nodes[index]!;
  const above = attributesBeside(text, nodes, index, -1).reverse();
  // Attributes that touch the block above belong to that one.
  const before = touching(text, nodes, index - above.length - 1) ? [] : above;
  const after = attributesBeside(text, nodes, index, 1);
  const lists = [...before, ...after].filter((list) => !DEFINITION.test(list.text));
  const { values, classes } = resolve(lists.map((list) => list.text).join(" "), definitions);
  const range = { at: (before[0] ?? node).at, end: (after.at(-1) ?? node).end };

  if (node.kind === "heading") {
    const { title, anchor = values.get("anchor") ?? automaticId(title) } = splitHeading(node.text);
    return {
      title,
      anchor,
      unnumbered: values.get("numbered") === "false",
      ...removal(values),
      ...range,
    };
  }
  const inner = (key: string) => values.get(`sourcecode-${key}`) ?? values.get(`artwork-${key}`);
  const word =
    (node.kind === "code" && /^[^\s?]*/.exec(node.info)![0]) ||
    classes.find((name) => name.startsWith("language-"))?.slice(9);
  const steps = [values.get("pre"), values.get("post")]
    .join("-")
    .split("-")
    .filter((step) => /^(lines|dedent)/.test(step));
  return {
    type: inner("type") ?? word,
    name: inner("name"),
    anchor: values.get("anchor"),
    title: values.get("title"),
    adapt: (content) => applyFlags(content, steps),
    ...range,
  };
}

function automaticId(title: string): string {
  const kept = title.replace(/^[^A-Za-z]+/, "").replace(/[^A-Za-z\d -]/g, "");
  return kept.replace(/[ -]+/g, "-").toLowerCase() || "section";
}

/**
 * The entries under `normative` and `informative`, with their aliases, and citations made in place
 * as `{{!HTTP=RFC9110}}`. Only keys are wanted, so front matter that is not yet valid YAML will do.
 */
function referencesOf(text: string, bodyAt: number): Map<string, string | undefined> {
  const references = new Map<string, string | undefined>();
  for (const [, entries] of text
    .slice(0, bodyAt)
    .matchAll(/^(?:normative|informative):.*\n((?:[ \t#].*\n|\n)*)/gm)) {
    const indent = /^ +(?=[^\s#])/m.exec(entries!)?.[0] ?? "  ";
    for (const entry of entries!.split(new RegExp(`^${indent}(?=[^\\s#])`, "m")).slice(1)) {
      const [, key = "", value = ""] = /^(\S+?):(?:[ \t]+(\S+)|\s)/.exec(entry) ?? [];
      const field = (name: string) =>
        new RegExp(`^\\s+${name}:[ \\t]*["']?([^\\s"']+)`, "m").exec(entry)?.[1];
      const name = [key, value, field("=") ?? "", `RFC${field("RFC")}`]
        .map(rfcNameIn)
        .find(Boolean);
      for (const label of [key, value, field("-"), field("display")]) {
        if (label) references.set(label, name);
      }
    }
  }
  for (const [, label, target] of text.matchAll(/(?:\{\{| of )[!?]([\w.-]+)(?:=([\w.-]+))?/g)) {
    references.set(label!, rfcNameIn(target ?? label!));
  }
  return references;
}
