// The supported formats, and how to detect the format of a file from its name and content. For
// example, a ".md" file is mmark if it starts with "%%%", and GitHub Markdown by default.

import { basename, extname } from "pathe";
import { parse } from "../abnf/parse.js";
import { SourceFile } from "../source/file.js";
import { RFC_WIDTH } from "./document.js";
import type { Format, Role } from "./format.js";

const MARKDOWN_EXTENSIONS = [".md", ".markdown", ".mkd", ".mdown"];

/**
 * Formats that have no reader, but in which people write specifications. Source code and logs are
 * deliberately not listed.
 */
const OTHER_PROSE_EXTENSIONS = new Set(
  `.bnf .dbk .dita .docbook .ebnf .grammar .inc .ltx .man .mdoc .mdx .mediawiki .ms .nroff .org .pod
   .qmd .rmd .sgml .tex .texi .texinfo .text .textile .typ .wiki`.split(/\s+/),
);

/** Syntax that appears in nearly every ABNF grammar, such as `%x2`, `1*` or `DIGIT`. */
const TYPICAL_ABNF = /%[xdb][\da-f]|\d\*|\*\(|"\s+\/\s|\b(DIGIT|ALPHA)\b/;

const markupComment = (text: string) => `<!-- ${text} -->`;

const abnf: Format = {
  name: "abnf",
  title: "a grammar file",
  extensions: [".abnf"],
  layout: "bare",
  comment: (text) => `; ${text}`,
  width: RFC_WIDTH,
  isDeclared: (text, extension) =>
    extension === ".abnf" || (!isMarkup(extension) && isAllRules(text, extension)),
  roleOf: ({ path, text }) => (/\.abnf$/i.test(path) || TYPICAL_ABNF.test(text) ? "part" : "other"),
};

const xml: Format = {
  name: "xml",
  title: "RFC XML",
  extensions: [".xml"],
  layout: "marked",
  width: RFC_WIDTH,
  howToTag: 'give it type="abnf"',
  comment: markupComment,
  isDeclared: (text, extension) =>
    extension === ".xml" || /^\s*<(\?xml|\?rfc|!DOCTYPE rfc|rfc[\s>])/.test(text),
  isLikely: (text) => /^\s*<!--/.test(text) && /<rfc[\s>]/.test(text),
  roleOf: ({ text }) => (/<rfc[\s>]/.test(text) ? "document" : "other"),
};

const markdown = {
  extensions: MARKDOWN_EXTENSIONS,
  layout: "marked",
  width: RFC_WIDTH,
  howToTag: 'write "abnf" after its opening fence',
  comment: markupComment,
  roleOf: ({ text }) => (/^\s*(---|%%%)/.test(text) ? "document" : "part"),
} satisfies Partial<Format>;

const mmark: Format = {
  ...markdown,
  name: "mmark",
  title: "mmark",
  // An included chapter has no title block, but it has mmark's "{mainmatter}" or "{backmatter}", or
  // citations such as "[@RFC5234]".
  isDeclared: (text, extension) =>
    /^\s*%%%/.test(text) ||
    (MARKDOWN_EXTENSIONS.includes(extension) &&
      /^\{(main|back)matter\}|\[@[!?]?(RFC|I-D\.)/m.test(outsideCode(text))),
};

const kramdown: Format = {
  ...markdown,
  name: "kramdown",
  title: "kramdown-rfc",
  // Static site generators use front matter too, but not markers such as "--- middle". An included
  // part of a draft has no front matter. It is recognised by having kramdown-rfc includes or
  // citations, and no backtick fence.
  isDeclared: (text, extension) =>
    (text.startsWith("---") && /^(--- +(abstract|middle|back)\b|docname:)/m.test(text)) ||
    (MARKDOWN_EXTENSIONS.includes(extension) &&
      /^\{::include|\{\{[!?]?RFC\d+\}\}/m.test(text) &&
      !/^[ >]*```/m.test(text)),
};

const commonmark: Format = {
  ...markdown,
  name: "commonmark",
  title: "GitHub Markdown",
  width: Infinity,
  isLikely: (text) => /^(#{1,6} |[ >]*(```|~~~ *[a-z]))/im.test(text),
  roleOf: ({ path, text }) =>
    !/abnf|=/i.test(text)
      ? "other"
      : /^(draft-|rfc\d+\.)/i.test(basename(path))
        ? "document"
        : "part",
};

const html: Format = {
  name: "html",
  title: "HTML",
  extensions: [".html", ".htm", ".xhtml", ".bs"],
  layout: "marked",
  width: Infinity,
  howToTag: 'give it class="abnf"',
  comment: markupComment,
  isDeclared: (text, extension) =>
    html.extensions.includes(extension) ||
    (!isMarkup(extension) && /^\s*<(!DOCTYPE html|html\b)/i.test(text)),
  roleOf(file) {
    const { text } = file;
    if (isBikeshed(file) || /<script\b[^<>]*respec/i.test(text.slice(0, 20_000))) {
      return "document";
    }
    return /<(pre|code)\b/.test(text) && /abnf/i.test(text) && !isGeneratedText(text)
      ? "part"
      : "other";
  },
};

const rst: Format = {
  name: "rst",
  title: "reStructuredText",
  extensions: [".rst", ".rest"],
  layout: "marked",
  width: Infinity,
  howToTag: 'put it under ".. code-block:: abnf"',
  comment: (text) => `.. ${text}`,
  isLikely: (text) => /^\s*\.\. +(code|code-block|sourcecode):: /m.test(text),
  // Sphinx's settings can make ABNF the language of every literal block.
  roleOf: ({ text }) =>
    /abnf|::\n\s+[A-Za-z][\w-]* +=\/? /i.test(text) || TYPICAL_ABNF.test(text) ? "part" : "other",
};

/** Matches "Internet-Draft" or "Request for Comments: 9110", followed by a second column. */
const PRINTED_HEADER_LINE = /^(Internet-Draft|Request for Comments: \d+) {3,}\S/m;

const textFormat: Format = {
  name: "text",
  title: "plain text",
  extensions: [".txt"],
  layout: "printed",
  // The printed page includes the three columns of indentation that xml2rfc adds to a block.
  width: RFC_WIDTH + 3,
  // The text form of a draft may be saved under any name, even as a README with a fence around it.
  isDeclared(text) {
    const start = text.slice(0, 1000).replace(/^```\n/, "");
    return /^\s*\w/.test(start) && PRINTED_HEADER_LINE.test(start.split(/^[#`~]/m)[0]!);
  },
  isLikely: hasRfcHeader,
  roleOf({ path, text }) {
    return /^rfc\d+\.txt$/i.test(basename(path)) || hasRfcHeader(text) ? "document" : "other";
  },
};

const asciidoc: Format = {
  name: "asciidoc",
  title: "AsciiDoc",
  extensions: [".adoc", ".asciidoc"],
  layout: "printed",
  width: textFormat.width,
  howToTag: 'write "[source,abnf]" above its listing',
  comment: (words) => `// ${words}`,
  roleOf: (file) => (/^\[(source=|[^,\]\n]*, *)abnf/im.test(file.text) ? "part" : "other"),
};

/** For a file that was found in a folder, and that may have ABNF though it is not a document. */
const unreadFormat: Format = {
  name: "unread",
  title: "no document",
  extensions: [],
  layout: "marked",
  width: Infinity,
  roleOf: () => "other",
};

export const formats = { abnf, commonmark, unread: unreadFormat };

const allFormats = [html, xml, mmark, kramdown, abnf, textFormat, asciidoc, rst, commonmark];

/**
 * Detects the format of a file. After the ".abnf" extension, it tries content that identifies a
 * format for certain, then the extension, and then a guess from the content.
 */
export function formatOf({ path, text: content }: SourceFile): Format {
  const extension = extname(path).toLowerCase();
  if (abnf.extensions.includes(extension)) return abnf;
  return (
    allFormats.find((format) => format.isDeclared?.(content, extension)) ??
    allFormats.findLast(({ extensions }) => extensions.includes(extension)) ??
    allFormats.find((format) => format.isLikely?.(content)) ??
    textFormat
  );
}

export function roleOf(file: SourceFile): Role {
  return formatOf(file).roleOf(file);
}

/** Like `roleOf`, but a file found in a folder is read only if it has a known extension. */
export function roleInFolder(file: SourceFile): Role {
  return hasDocumentExtension(file.path) ? roleOf(file) : "other";
}

/** Whether people may write a specification in a file of this name. */
export function mayBeProse(path: string): boolean {
  const extension = extname(path).toLowerCase();
  const hasNoExtension = extension === "" && !basename(path).startsWith(".");
  return (
    hasNoExtension ||
    OTHER_PROSE_EXTENSIONS.has(extension) ||
    documentExtensions.includes(extension)
  );
}

/**
 * Matches `<meta name="generator`, or the name of an IETF tool. The last alternative is for older
 * pages of our `view` command, which do not name their generator.
 */
const GENERATED_PAGE_MARK =
  /<meta\b[^<>]*name=["']?generator|rfcdiff|rfcmarkup|<section id="attachments" aria-label/i;

/** Whether an HTML page was generated by a tool, in which case its source is checked instead. */
export function isGeneratedText(text: string): boolean {
  return GENERATED_PAGE_MARK.test(text);
}

/** The content is tested too, because older Bikeshed sources are named ".src.html", not ".bs". */
export function isBikeshed({ path, text }: SourceFile): boolean {
  return /\.bs$/i.test(path) || /^<pre class=["']?metadata\b/m.test(text.slice(0, 20_000));
}

const documentExtensions = [...new Set(allFormats.flatMap(({ extensions }) => extensions))];

export function hasDocumentExtension(path: string): boolean {
  return documentExtensions.includes(extname(path).toLowerCase());
}

/** A part of each syntax that can refer to a file. Matches "include" or "src=", for example. */
const FILE_REFERENCE_HINT = /include|SYSTEM|\bsrc\s*=|<!ENTITY|\{\{|rfc-abnf:|\.abnf\b/;

/** A quick test that returns false only if the file certainly refers to no other file. */
export function mayReferToFiles({ text }: SourceFile): boolean {
  return FILE_REFERENCE_HINT.test(text);
}

const markupExtensions = new Set(
  allFormats.flatMap(({ layout, extensions }) => (layout === "marked" ? extensions : [])),
);

function isMarkup(extension: string): boolean {
  return markupExtensions.has(extension);
}

/**
 * The text without its code blocks and code spans, where a page about mmark may quote mmark syntax.
 * To save time, it returns "" if the text has no such syntax at all.
 */
function outsideCode(text: string): string {
  return /\[@|matter\}/.test(text) ? text.replace(/^(```|~~~)[^]*?^\1|`[^`\n]*`/gm, "") : "";
}

/** How many characters at the start of a plain text file are searched for an RFC header. */
const HEADER_LENGTH = 3000;

/** Matches "Network Working Group" or "RFC: 793", for example. */
const RFC_HEADER_PHRASE =
  /Request for Comments|Internet[- ]Draft|Network Working Group|^RFC:? *\d+/im;

function hasRfcHeader(text: string): boolean {
  return RFC_HEADER_PHRASE.test(text.slice(0, HEADER_LENGTH));
}

/**
 * Whether the text consists mostly of ABNF rules. A single rule without a file extension, such as
 * pasted input, is accepted even if it has syntax errors.
 */
function isAllRules(text: string, extension: string): boolean {
  const first = /^[^\S\n]*[^\s;].*/m.exec(text)?.[0];
  if (!first || !/^\s*[A-Za-z][\w-]*\s*(=|::?=|\/=)/.test(first)) return false;
  try {
    const { definitions, strays } = parse(text);
    const plausible = definitions.filter(({ expression }) => expression.kind !== "broken").length;
    return (
      strays.length <= definitions.length / 4 &&
      (plausible >= definitions.length / 2 ||
        /%x|\d\*/.test(text) ||
        (!extension && definitions.length === 1))
    );
  } catch {
    // The parser throws when brackets nest too deeply, which after "name =" suggests ABNF. Reading
    // the file as ABNF gives the user an error that names the limit.
    return true;
  }
}
