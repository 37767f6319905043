import { type DefaultTreeAdapterTypes as Tree, parse, parseFragment } from "parse5";
import { lazy, reachable } from "../../source/collections.js";
import { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import {
  type Block,
  type Directive,
  directiveIn,
  type DocumentParts,
  citedDocumentIn,
} from "../document.js";
import { isBikeshed } from "../formats.js";
import { Includer } from "../includes.js";
import { Sections } from "../sections.js";
import { unwrap } from "../unwrap.js";
import { expandHtml, withMacros } from "./expand.js";

/** Reads HTML, including ReSpec and Bikeshed sources. */
export function readHtml(file: SourceFile, includer: Includer): DocumentParts {
  const expanded = expandHtml(MappedText.of(file), includer, hasMarkdown(file, includer));
  const source = withMacros(expanded, file.text, /^\s*Text Macro: *(\S+) +(.*)/gim);
  const outline = new HtmlOutline(source);
  const pending: Tree.Node[] = [parse(source.text, { sourceCodeLocationInfo: true })];
  for (let node; (node = pending.pop());) pending.push(...outline.visit(node).toReversed());
  const labels = source.text.matchAll(/\[\[[!?]?([\w.-]+)/g);
  const references = new Map([
    ...Array.from(labels, ([, label = ""]) => [label, citedDocumentIn(label)] as const),
    ...outline.references,
  ]);
  const { sections, blocks, directives, paragraphs } = outline;
  return {
    file,
    source,
    sections: () => sections.list,
    blocks,
    directives,
    madeByXml2rfc: /<meta\b[^<>]*\scontent="xml2rfc\b/.test(source.text),
    references: () => references,
    paragraphs: () =>
      paragraphs.flatMap(({ at, text }) =>
        text.trim()
          ? { at, text: text.replace(/\[\[[!?]?([\w.-]+)[^\]]*\]\]/g, "[$1]").trim() }
          : [],
      ),
    mentions: () => [],
  };
}

/** Matches `<script src="respec-config.js`. */
const CONFIG_SCRIPT_TAG = /<script\b[^<>]*\ssrc=["']?(?<name>[^"'\s>]*config[^"'\s>]*)/gi;

/**
 * Whether the document may contain Markdown. Bikeshed always allows it. ReSpec has a setting, which
 * may be in a separate script file.
 */
function hasMarkdown(file: SourceFile, includer: Includer): boolean {
  const scripts = [...file.text.matchAll(CONFIG_SCRIPT_TAG)];
  const settings = scripts.flatMap(({ groups, index }) => {
    const { name = "" } = groups ?? {};
    const text = includer.read({ name, folder: includer.folder, at: file.span(index), chain: [] });
    return text instanceof MappedText ? text : [];
  });
  const enablesMarkdown = ({ text }: { text: string }) =>
    /\bformat["']?\s*[:=]\s*["']markdown/.test(text);
  return isBikeshed(file) || [file, ...settings].some(enablesMarkdown);
}

/** The elements that do not start a new paragraph. `<dd>` stays with its term. */
const INLINE_ELEMENT = /^(a|abbr|b|cite|code|dfn|em|i|q|span|strong|sub|sup|tt|var|dd)$/;

/** The classes of blocks that contain data for Bikeshed or ReSpec, not text for the reader. */
const TOOL_DATA_CLASS = /\b(metadata|anchors|biblio|link-defaults|ignored-specs|idl)\b/;

/** Matches the classes "lang-abnf sourcecode" or "art-abnf artwork". */
const XML2RFC_BLOCK_CLASS = /\b(?:lang|art)-(?!text\b)(?<type>[\w-]+).* (?:sourcecode|artwork)\b/;

class HtmlOutline {
  readonly sections: Sections;
  readonly blocks: Block[] = [];
  readonly directives: Directive[] = [];
  readonly paragraphs: { at: number; text: string }[] = [];
  /** The entries of a bibliography as xml2rfc writes it: `<dt id="URI">[URI]</dt><dd>...</dd>`. */
  readonly references = new Map<string, string | undefined>();
  /** The end of the last element that Bikeshed keeps only under a condition. */
  private conditionEnd = 0;

  constructor(private readonly source: MappedText) {
    this.sections = new Sections(source.text.length);
  }

  /** Records one node, and returns those of its children that must still be visited. */
  visit(node: Tree.Node): Tree.Node[] {
    const { startOffset: at = 0, endOffset: end = 0 } = node.sourceCodeLocation ?? {};
    if (node.nodeName === "#comment") this.directives.push(...directiveIn(this.source, at, end));
    if ("value" in node) this.addText(node.value, at);
    if (!("childNodes" in node) || /^(script|style|head)$/.test(node.nodeName)) return [];
    if (!("tagName" in node)) return node.childNodes;
    if (node.attrs.some(({ name }) => /^(in|ex)clude-if$/.test(name))) {
      this.conditionEnd = Math.max(this.conditionEnd, end);
    }
    if (node.tagName === "dt") this.addReference(node);
    const isBlock =
      /^(pre|xmp)$/.test(node.tagName) ||
      (node.tagName === "code" && (hasLineBreaks(node) || isTaggedRule(node)));
    if (INLINE_ELEMENT.test(node.tagName) && !isBlock) return node.childNodes;
    this.paragraphs.push({ at, text: "" });
    if (isBlock) this.addBlock(node, at, end);
    else if (/^h[1-6]$/.test(node.tagName)) {
      this.sections.add(Number(node.tagName[1]), {
        title: plainTextOf(node),
        anchor: attributeOf(node, "id"),
        at,
        bodyAt: end,
      });
    } else return node.childNodes;
    this.paragraphs.push({ at: end, text: "" });
    return [];
  }

  private addReference(term: Tree.Element): void {
    const label = /^\[([^\]\s]+)\]$/.exec(plainTextOf(term))?.[1];
    if (label === undefined) return;
    const siblings = term.parentNode!.childNodes;
    const entry = siblings.slice(siblings.indexOf(term)).find(({ nodeName }) => nodeName === "dd");
    // Remove the quoted title: it may name other RFCs, and it comes before the entry's own number.
    const details = entry && plainTextOf(entry).replace(/".*?"/, "");
    this.references.set(label, citedDocumentIn(details ?? label));
  }

  /** In Bikeshed, an empty line starts a paragraph. */
  private addText(value: string, at: number): void {
    const [first = "", ...rest] = value.split(/\n\s*\n/);
    if (this.paragraphs.length === 0) this.paragraphs.push({ at, text: "" });
    this.paragraphs.at(-1)!.text += first;
    for (const text of rest) this.paragraphs.push({ at, text });
  }

  private addBlock(element: Tree.Element, at: number, end: number): void {
    const { source } = this;
    const { parentNode: parent } = element;
    // xml2rfc puts the type in the class of a <div> around the block.
    const outerClasses = (parent && "attrs" in parent && attributeOf(parent, "class")) || "";
    const elementAndCode = [
      element,
      ...element.childNodes.filter((child): child is Tree.Element => child.nodeName === "code"),
    ];
    const classes = elementAndCode
      .flatMap((holder) =>
        ["class", "highlight", "data-lang", "lang"].flatMap(
          (name) => attributeOf(holder, name) ?? [],
        ),
      )
      .join(" ");
    if (TOOL_DATA_CLASS.test(classes)) return;
    const type =
      /(?:\b|_)(abnf\d*)\b/i.exec(classes)?.[1] ??
      /\blang(?:uage)?-([\w-]+)/.exec(classes)?.[1] ??
      attributeOf(element, "highlight") ??
      XML2RFC_BLOCK_CLASS.exec(outerClasses)?.groups?.type ??
      "";
    const texts = textsIn(element);
    const unescaped = texts.find(isUnescapedProse);
    const fault = unescaped && {
      code: "nonstandard-syntax" as const,
      message:
        'a browser hides this prose value, because it looks like a tag; write "&lt;" for "<"',
      at: source.span(...rangeOfTextOrTag(unescaped)),
    };
    const content = lazy(() => {
      const isFlowed = element.tagName === "code" && hasLineBreaks(element);
      const pieces = texts.map((node) => {
        const [from, to] = rangeOfTextOrTag(node);
        if (node.nodeName === "br") return source.substitute(from, to, "\n");
        // Outside <pre>, only <br> ends a line, and only a no-break space indents one.
        const text = source.slice(from, to);
        return isFlowed
          ? text.replace(/^\n[ \t]*|(\n[ \t]*|&nbsp;|\u00a0)/g, ([, space]) => (space ? " " : ""))
          : text;
      });
      const text = MappedText.join([source.slice(at, at), ...pieces]);
      return unwrap(
        element.tagName === "xmp"
          ? text
          : text.replace(/&#?\w+;?/g, ([reference]) => decodeHtmlReference(reference)),
      );
    });
    const section = this.sections.list.at(-1);
    this.blocks.push({
      type,
      anchor: attributeOf(element, "id"),
      section,
      at,
      end,
      anchorAt: at,
      width: Infinity,
      conditional: at < this.conditionEnd,
      fault,
      content,
    });
  }
}

function hasLineBreaks({ childNodes }: Tree.Element): boolean {
  return childNodes.some(({ nodeName }) => nodeName === "br");
}

/**
 * Whether a `<code class="abnf">` contains a definition, and not just a rule name. Inside a
 * sentence, a name with a plain value, such as `q=0.5`, is an example.
 */
function isTaggedRule(code: Tree.Element): boolean {
  if (!/\babnf\b/i.test(attributeOf(code, "class") ?? "")) return false;
  const isInSentence = code.parentNode?.childNodes.some(
    (sibling) => "value" in sibling && sibling.value.trim() !== "",
  );
  const text = plainTextOf(code);
  return /^[\w-]+\s*=/.test(text) && !(isInSentence && /^[\w-]+=[^\s"%*A-Z]*$/.test(text));
}

function attributeOf({ attrs }: Tree.Element, wanted: string): string | undefined {
  return attrs.find(({ name }) => name === wanted)?.value;
}

function plainTextOf(node: Tree.Node): string {
  const parts = textsIn(node).map((part) => ("value" in part ? part.value : " "));
  return parts.join("").replace(/\s+/g, " ").trim();
}

/** Whether an element is really a prose value: it has several words, as `<any text>`, and no end tag. */
function isUnescapedProse(node: Tree.Node): boolean {
  return "tagName" in node && node.attrs[0]?.value === "" && !node.sourceCodeLocation?.endTag;
}

/** The offsets of a text node, or of an element's start tag. */
function rangeOfTextOrTag(node: Tree.Node): [number, number] {
  const tag = "tagName" in node ? node.sourceCodeLocation?.startTag : undefined;
  const { startOffset, endOffset } = tag ?? node.sourceCodeLocation!;
  return [startOffset, endOffset];
}

/**
 * The text nodes, `<br>` elements and unescaped prose values under a node, in source order, except
 * those in `<del>`.
 */
function textsIn(root: Tree.Node): Tree.Node[] {
  const nodes = reachable([root], (node): Tree.Node[] =>
    "childNodes" in node && node.nodeName !== "del" ? node.childNodes : [],
  );
  // The parser may repeat an unclosed element from before `root`, with its original position.
  const startOf = (node: Tree.Node) => node.sourceCodeLocation?.startOffset ?? -1;
  const isProse = (node: Tree.Node) => isUnescapedProse(node) && startOf(node) > startOf(root);
  return [...nodes]
    .filter((node) => "value" in node || node.nodeName === "br" || isProse(node))
    .sort((a, b) => startOf(a) - startOf(b));
}

function decodeHtmlReference(reference: string): string | undefined {
  const { value } = parseFragment(reference).childNodes[0] as Tree.TextNode;
  return value === reference ? undefined : value;
}
