import { XMLParser } from "fast-xml-parser";
import { limits } from "../../source/limits.js";
import type { MappedText } from "../../source/mapped.js";
import type { Entities } from "./entities.js";
import { type Attributes, attributesOf } from "./markup.js";
import type { XmlTag } from "./outline.js";

/** Offsets are into the source. Text is not in the tree: it lies between the children. */
export interface Element {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: readonly Element[];
  readonly at: number;
  readonly depth: number;
  readonly contentAt: number;
  readonly contentEnd: number;
  readonly end: number;
}

type ParserNode = Record<string | symbol, unknown>;
const NODE_POSITION = XMLParser.getMetaDataSymbol() as unknown as symbol;

/**
 * Builds a tree from the given tags only, so that no time is spent on prose, which is most of a
 * draft.
 */
export function buildTree(
  source: MappedText,
  tags: readonly XmlTag[],
  entities: Entities,
): Element[] {
  const byStart = new Map<number, XmlTag>();
  const byEnd = new Map<number, XmlTag>();
  let skeleton = "";
  for (const tag of tags) {
    byStart.set(skeleton.length, tag);
    skeleton += tag.bare;
    byEnd.set(skeleton.length, tag);
  }
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    processEntities: false,
    jPath: false,
    maxNestedTags: limits.xmlDepth,
    // Without a prefix, the parser would reject element names such as "constructor".
    transformTagName: (name) => `_${name}`,
  });

  const convert = (node: ParserNode): Element => {
    const key = Object.keys(node)[0]!;
    const { startIndex, endIndex } = node[NODE_POSITION] as {
      startIndex: number;
      endIndex: number;
    };
    const [open, close] = [byStart.get(startIndex)!, byEnd.get(endIndex)!];
    const decode = (value: string) =>
      (value.includes("&") ? entities.decode(value, source.span(open.at)) : value).trim();
    return {
      name: open.bare.slice(1, open === close ? -2 : -1),
      attributes: attributesOf(source.text.slice(open.at, open.end), decode),
      children: (node[key] as ParserNode[]).map(convert),
      at: open.at,
      depth: open.depth,
      contentAt: open.end,
      contentEnd: open === close ? open.end : close.at,
      end: close.end,
    };
  };
  return (parser.parse(skeleton) as ParserNode[]).map(convert);
}

export function childNamed(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((child) => child.name === name);
}
