// Parses the attribute lists that kramdown and mmark attach to headings and blocks, such as
// `{: #grammar title="Collected ABNF"}`.

import type { Node } from "./nodes.js";

export interface AttributeList {
  readonly values: ReadonlyMap<string, string>;
  readonly classes: readonly string[];
  /** Bare words. In kramdown, each one refers to an attribute list definition. */
  readonly words: readonly string[];
}

/** Matches `key="value"`, `key='value'`, `#id`, `.class` or `word`. */
const ATTRIBUTE_ITEM =
  /(?<key>\w[\w:-]*)=(?:"(?<double>(?:\\.|[^"\\])*)"|'(?<single>(?:\\.|[^'\\])*)')|#(?<id>[^\s}]+)|\.(?<className>[^\s.#}]+)|(?<word>\w[\w-]*)/g;

/** Parses `#id .class key="value" word`. The id is stored in `values` under the key "anchor". */
export function parseAttributes(text: string): AttributeList {
  const values = new Map<string, string>();
  const classes: string[] = [];
  const words: string[] = [];
  for (let item; (item = ATTRIBUTE_ITEM.exec(text));) {
    const { key, double, single = "", id, className, word = "" } = item.groups ?? {};
    if (key) values.set(key, (double ?? single).replace(/\\(["'}])/g, "$1").replace(/\s+/g, " "));
    else if (id) values.set("anchor", id);
    else if (className) classes.push(className);
    else words.push(word);
  }
  return { values, classes, words };
}

/** The attribute lists directly above (`step` -1) or below (`step` 1) a node, nearest first. */
export function attributesBeside(
  text: string,
  nodes: readonly Node[],
  index: number,
  step: 1 | -1,
) {
  const found = [];
  for (let at = index; ; at += step) {
    const next = nodes[at + step];
    if (next?.kind !== "attributes" || !touchesNext(text, nodes, Math.min(at, at + step))) {
      return found;
    }
    found.push(next);
  }
}

/** Whether the node at `index` and the next have no empty line between them. */
export function touchesNext(text: string, nodes: readonly Node[], index: number): boolean {
  const [upper, lower] = [nodes[index], nodes[index + 1]];
  return (
    upper !== undefined &&
    lower !== undefined &&
    /^\n[ \t>]*$/.test(text.slice(upper.end, lower.at))
  );
}

/** A heading's text and its trailing `{#id}`. */
export function splitHeading(text: string): { title: string; anchor: string | undefined } {
  const id = /\{#([^\s{}]+)\}$/.exec(text);
  return {
    title: text
      .slice(0, id?.index)
      .trim()
      .replace(/(?<!#)#+$/, "")
      .trim(),
    anchor: id?.[1],
  };
}

/** Whether the attributes of a heading ask the RFC Editor to remove its section. */
export function removalFrom(values: AttributeList["values"]): { removed?: true } {
  return (values.get("removeinrfc") ?? values.get("removeInRFC")) === "true"
    ? { removed: true }
    : {};
}
