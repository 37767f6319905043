import { type Document, isXml, type Section } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { lineStart } from "../source/file.js";
import { escapeFor } from "../source/rewrite.js";

export interface NewBlock {
  /** Empty for none. */
  readonly name: string;
  readonly text: string;
}

const TITLE = "Collected ABNF";
const ANCHOR = "collected-abnf";

/** How a format writes a block, and an appendix around some. */
interface Dialect {
  block(block: NewBlock, document: Document): string;
  appendix(blocks: string, anchor: string | undefined, document: Document): string;
  /** What opens and closes the back matter. */
  readonly back: readonly [string, string];
}

const quoted = (value: string) => `"${value.replace(/["}\\]/g, "\\$&")}"`;
const attribute = (name: string, value: string | undefined) =>
  value ? ` ${name}="${escapeFor("xml", value).replaceAll('"', "&quot;")}"` : "";
const heading = (anchor: string | undefined) => `# ${TITLE}${anchor ? ` {#${anchor}}` : ""}`;

function element(tag: string, { name, text }: NewBlock, { file }: Document): string {
  return `<${tag} type="abnf"${attribute("name", name)}><![CDATA[\n${escapeFor("cdata", text, file.text)}\n]]></${tag}>`;
}

const dialects: Partial<Record<Document["format"], Dialect>> = {
  xml3: {
    block: (block, document) => element("sourcecode", block, document),
    appendix: (blocks, anchor) =>
      `<section${attribute("anchor", anchor)}>\n<name>${TITLE}</name>\n${blocks}\n</section>`,
    back: ["<back>\n", "\n</back>"],
  },
  xml2: {
    block: (block, document) => `<figure>${element("artwork", block, document)}</figure>`,
    appendix: (blocks, anchor) =>
      `<section title="${TITLE}"${attribute("anchor", anchor)}>\n${blocks}\n</section>`,
    back: ["<back>\n", "\n</back>"],
  },
  kramdown: {
    block: ({ name, text }) =>
      `~~~ abnf\n${text}\n~~~${name && `\n{: sourcecode-name=${quoted(name)}}`}`,
    appendix: (blocks, anchor) => `${heading(anchor)}\n\n${blocks}`,
    back: ["--- back\n\n", ""],
  },
  mmark: {
    block: ({ name, text }) => `${name && `{name=${quoted(name)}}\n`}~~~ abnf\n${text}\n~~~`,
    appendix: (blocks, anchor) => `${heading(anchor)}\n\n${blocks}`,
    back: ["{backmatter}\n\n", ""],
  },
  commonmark: {
    block: ({ name, text }) => `\`\`\`abnf${name && ` name="${name}"`}\n${text}\n\`\`\``,
    appendix: (blocks, _, document) => `${topLevel(document)} ${TITLE}\n\n${blocks}`,
    back: ["", ""],
  },
};

/** A lone top heading is the document's title. */
function topLevel({ sections, source }: Document): string {
  const tops = sections.filter(({ parent }) => !parent);
  const marks = /^#+/.exec(source.text.slice(tops.at(-1)?.at ?? 0))?.[0] ?? "#";
  return tops.length > 1 || marks.length > 1 ? marks : "##";
}

/** Refuses a document that nothing can safely be added to. */
export function requireEditable(document: Document): void {
  dialectOf(document);
}

function dialectOf({ format, file, blocks, source }: Document): Dialect {
  const open = blocks.find(({ unclosed }) => unclosed);
  if (open) {
    throw new InputError("this fence is never closed; close it first", source.span(open.at));
  }
  const dialect = dialects[format];
  if (dialect) return dialect;
  const kind = format === "text" ? "plain text" : "a grammar file";
  throw new InputError(
    `${file.path} is ${kind}; this command edits the XML or Markdown source of a document`,
  );
}

/** Adds blocks at the end of `section`, or else in a new appendix. */
export function addBlocks(
  document: Document,
  blocks: readonly NewBlock[],
  section: Section | undefined,
): Edit {
  const dialect = dialectOf(document);
  const xml = isXml(document);
  const spelt = blocks.map((block) => dialect.block(block, document)).join(xml ? "\n" : "\n\n");
  if (
    section &&
    /^<section\b[^<>]*\/>$/.test(document.source.text.slice(section.at, section.end))
  ) {
    return {
      ...document.source.span(section.end - 2, section.end),
      text: `>\n${spelt}\n</section>`,
    };
  }
  if (section) return insert(document, section.end, section.end, spelt);
  const place = document.appendixPlace;
  if (!place) {
    throw new InputError(`${document.file.path} has no <rfc> element to hold an appendix`);
  }
  const [open, close] = place.inBack ? ["", ""] : dialect.back;
  const anchor = new RegExp(`["'#]${ANCHOR}["'}\\s]`).test(document.source.text)
    ? undefined
    : ANCHOR;
  return insert(
    document,
    place.at,
    place.end,
    open + dialect.appendix(spelt, anchor, document) + close,
  );
}

/** On lines of its own; in Markdown, with an empty line on each side. */
function insert(document: Document, at: number, end: number, text: string): Edit {
  const { source, file: main } = document;
  const span = at === source.text.length ? main.span(main.text.length) : source.span(at, end);
  const { file } = span;
  if (isXml(document)) {
    const start = lineStart(file.text, span.start);
    const alone = !/\S/.test(file.text.slice(start, span.start));
    if (alone && at === end) return { ...file.span(start), text: `${text}\n` };
    return {
      ...span,
      text: `${alone ? "" : "\n"}${text}${file.text[span.end] === "\n" ? "" : "\n"}`,
    };
  }
  const before = /\n{0,2}$/.exec(file.text.slice(Math.max(span.start - 2, 0), span.start))![0];
  const rest = file.text.slice(span.end);
  const wanted = /\S/.test(rest) ? "\n\n" : "\n";
  return {
    ...span,
    text: "\n\n".slice(before.length) + text + wanted.slice(/^\n*/.exec(rest)![0].length),
  };
}
