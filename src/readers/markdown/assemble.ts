// The step that all Markdown dialects share: turns the flat list of nodes (headings, code blocks,
// paragraphs) into the sections, blocks and directives of a Document.

import { lastAtOrBefore, lazy } from "../../source/collections.js";
import { lineStart, type SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import {
  type Block,
  type Directive,
  directiveIn,
  type Document,
  isChangeLog,
  type DocumentParts,
  type Section,
  type MarkupWriter,
  widthFor,
} from "../document.js";
import type { Includer } from "../includes.js";
import { Sections } from "../sections.js";
import { unwrap } from "../unwrap.js";
import { elementsIn } from "./elements.js";
import { type CodeNode, type Node, textSlicesOf } from "./nodes.js";
import { markdownMentionsOf, markdownParagraphsOf } from "./prose.js";

/** The properties of a heading or block that come from dialect syntax, such as `{: #anchor}`. */
export interface Properties {
  readonly type?: string | undefined;
  readonly name?: string | undefined;
  readonly anchor?: string | undefined;
  readonly addAnchor?: Block["addAnchor"];
  readonly title?: string | undefined;
  readonly unnumbered?: boolean;
  /** The RFC Editor is asked to remove the section. */
  readonly removed?: boolean;
  /** The range of the node with its attributes and caption. */
  readonly at?: number;
  readonly end?: number;
  /** The converter folds its long lines. */
  readonly folded?: boolean;
  readonly isDiagram?: boolean;
  /** Transforms the text of a block as the converter does, for example by selecting lines. */
  readonly adapt?: (content: MappedText) => MappedText;
}

/** A parsed Markdown file, as the reader of a dialect passes it to `assemble`. */
export interface Markdown {
  readonly markupWriter: MarkupWriter;
  /**
   * Whether it is the source of an RFC, where line width is limited and blocks can have anchors.
   */
  readonly forRfc: boolean;
  readonly source: MappedText;
  readonly nodes: readonly Node[];
  /** Where the back matter starts, in the dialects that have one. */
  readonly backAt?: number | undefined;
  /** Whether the file ends in the back matter. */
  readonly endsInBack: boolean;
  propertiesOf(index: number): Properties;
  readonly references: Document["references"];
}

/** Builds a Document from the nodes of any dialect. */
export function assemble(file: SourceFile, includer: Includer, markdown: Markdown): DocumentParts {
  const { markupWriter, source, nodes, backAt = Infinity } = markdown;
  const { length } = source.text;
  const sections = new Sections(length);
  const blocks: Block[] = [];
  const anchorRepeats = new Map<string | undefined, number>();
  const finalSectionCandidates: { at: number; isFinal: () => boolean }[] = [];

  nodes.forEach((node, index) => {
    const section = sections.list.at(-1);
    if (node.kind === "html") blocks.push(...elementsIn(source, node, section, includer));
    if (node.kind === "code") blocks.push(blockOfNode(markdown, index, node, section));
    if (node.kind !== "heading") return;
    const {
      title = node.text,
      anchor,
      unnumbered = false,
      removed,
      at = node.at,
      end = node.end,
    } = markdown.propertiesOf(index);
    // Repeated headings get numbered ids, in all three dialects.
    const repeats = (anchorRepeats.get(anchor) ?? -1) + 1;
    anchorRepeats.set(anchor, repeats);
    const { parent } = sections.add(node.level, {
      title,
      anchor: repeats > 0 ? `${anchor}-${repeats}` : anchor,
      unnumbered,
      at,
      bodyAt: end,
      ...(node.at > backAt && { appendix: true }),
      ...(at < backAt && { end: Math.min(backAt, length) }),
    });
    // A new appendix goes before the final sections, such as a change log. In GitHub Markdown
    // these may have level 2, because a single level 1 title may contain all sections.
    const isRemoved = () => removed ?? isChangeLog(title);
    if (markdown.forRfc && node.at > backAt && !parent) {
      finalSectionCandidates.push({ at, isFinal: () => unnumbered || isRemoved() });
    } else if (!markdown.forRfc && node.level <= 2 && blocks.length > 0) {
      finalSectionCandidates.push({ at, isFinal: isRemoved });
    }
  });

  return {
    file,
    markupWriter,
    source,
    sections: () => sections.list,
    blocks,
    directives: source.text.includes("rfc-abnf:")
      ? nodes.flatMap((node) => directivesIn(source, node))
      : [],
    appendixPlace() {
      const final = finalSectionCandidates.find(({ isFinal }) => isFinal());
      const at = final?.at ?? length;
      return { at, end: at, inBack: final !== undefined || markdown.endsInBack };
    },
    references: lazy(markdown.references),
    paragraphs: lazy(() => markdownParagraphsOf(nodes)),
    mentions: (kind) => markdownMentionsOf(source, nodes, kind),
  };
}

function blockOfNode(
  markdown: Markdown,
  index: number,
  node: CodeNode,
  section: Section | undefined,
): Block {
  const { source } = markdown;
  const {
    type = "",
    name,
    anchor,
    addAnchor,
    title,
    at = node.at,
    end = node.end,
    folded,
    isDiagram,
    adapt,
  } = markdown.propertiesOf(index);
  const { unclosed = false, fault: message = unclosed && "this fence is never closed" } = node;
  const fault = message
    ? { code: "nonstandard-syntax" as const, message, at: source.span(node.at, node.at + 3) }
    : undefined;
  const content = lazy(() => {
    // The position of an empty block is its closing fence.
    const line = lineStart(source.text, node.end);
    const closer =
      line > node.at ? line + source.text.slice(line, node.end).search(/[`~]|$/) : node.end;
    const text = MappedText.join(
      node.lines.length > 0 ? textSlicesOf(source, node.lines) : [source.slice(closer, closer)],
    );
    return unwrap(adapt?.(text) ?? text);
  });
  if (!markdown.forRfc) {
    return {
      type,
      name,
      section,
      at,
      end,
      anchorAt: at,
      width: Infinity,
      unclosed,
      fault,
      content,
    };
  }
  // The anchor of a rule is a separate paragraph, which RFC XML v2 does not allow in a list item.
  // So anchors go before the outermost list or quotation, and before its attributes.
  let anchorAt = Math.min(at, node.outerAt);
  const before = markdown.nodes[lastAtOrBefore(markdown.nodes, anchorAt - 1, (other) => other.at)];
  if (before?.kind === "attributes" && before.end + 1 === anchorAt && node.outerAt < at) {
    anchorAt = before.at;
  }
  return {
    type,
    name,
    anchor,
    title,
    section,
    at,
    end,
    anchorAt,
    // The converter produces no <sourcecode> for a diagram or an invalid fence.
    addAnchor: fault || isDiagram ? undefined : addAnchor,
    isDiagram,
    width:
      folded || isDiagram ? Infinity : widthFor(type ? "sourcecode" : "artwork", node.depth ?? 0),
    unclosed,
    fault,
    content,
  };
}

function directivesIn(source: MappedText, node: Node): Directive[] {
  if (node.kind === "code" || !node.text.includes("rfc-abnf:")) return [];
  if (node.kind === "comment") return directiveIn(source, node.at, node.end);
  const found = source.text.slice(node.at, node.end).matchAll(/(`+)[^`]*\1|<!--[^]*?-->/g);
  return [...found].flatMap(({ 0: text, index }) =>
    directiveIn(source, node.at + index, node.at + index + text.length),
  );
}
