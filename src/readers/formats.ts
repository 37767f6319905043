import { basename, extname } from "pathe";
import { parse } from "../abnf/parse.js";
import { SourceFile } from "../source/file.js";
import { RFC_WIDTH } from "./document.js";
import type { Format, Role } from "./format.js";

const MARKDOWN = [".md", ".markdown", ".mkd", ".mdown"];

/** Files that no reader is for, but in which people write specifications. Source code and logs are not among them. */
const OTHER_PROSE = new Set(
  `.bnf .dbk .dita .docbook .ebnf .grammar .inc .ltx .man .mdoc .mdx .mediawiki .ms .nroff .org .pod
   .qmd .rmd .sgml .tex .texi .texinfo .text .textile .typ .wiki`.split(/\s+/),
);

/** Some of this is in nearly any ABNF. */
const NOTATION = /%[xdb][\da-f]|\d\*|\*\(|"\s+\/\s|\b(DIGIT|ALPHA)\b/;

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
  roleOf: ({ path, text }) => (/\.abnf$/i.test(path) || NOTATION.test(text) ? "part" : "other"),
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
  extensions: MARKDOWN,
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
  // A chapter has no header, but it has the divisions or the citations of mmark.
  isDeclared: (text, extension) =>
    /^\s*%%%/.test(text) ||
    (MARKDOWN.includes(extension) &&
      /^\{(main|back)matter\}|\[@[!?]?(RFC|I-D\.)/m.test(outsideCode(text))),
};

const kramdown: Format = {
  ...markdown,
  name: "kramdown",
  title: "kramdown-rfc",
  // Static site generators use front matter too, but not these markers. A part of a draft has no
  // front matter, but it has includes or citations, and never a backtick fence.
  isDeclared: (text, extension) =>
    (text.startsWith("---") && /^(--- +(abstract|middle|back)\b|docname:)/m.test(text)) ||
    (MARKDOWN.includes(extension) &&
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
    /abnf|::\n\s+[A-Za-z][\w-]* +=\/? /i.test(text) || NOTATION.test(text) ? "part" : "other",
};

const textFormat: Format = {
  name: "text",
  title: "plain text",
  extensions: [".txt"],
  layout: "printed",
  // The page shows the three columns of indentation that a source leaves to xml2rfc.
  width: RFC_WIDTH + 3,
  // The text form of a draft may be saved under any name.
  isDeclared: (text) =>
    /^\s*\w/.test(text) &&
    /^(Internet-Draft|Request for Comments: \d+) {3,}\S/m.test(
      text.slice(0, 1000).split(/^[#`~]/m)[0]!,
    ),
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
  comment: (words) => `// ${words}`,
  roleOf: (file) => (/^\[[^,\]\n]*, *abnf/im.test(file.text) ? "part" : "other"),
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

const all = [html, xml, mmark, kramdown, abnf, textFormat, asciidoc, rst, commonmark];

/** Content decides where it is plain, then the extension, and then what the content is like. */
export function formatOf({ path, text: content }: SourceFile): Format {
  const extension = extname(path).toLowerCase();
  if (abnf.extensions.includes(extension)) return abnf;
  return (
    all.find((format) => format.isDeclared?.(content, extension)) ??
    all.findLast(({ extensions }) => extensions.includes(extension)) ??
    all.find((format) => format.isLikely?.(content)) ??
    textFormat
  );
}

export function roleOf(file: SourceFile): Role {
  return formatOf(file).roleOf(file);
}

/** In a folder, a file is read only if its name says what it is. */
export function roleInFolder(file: SourceFile): Role {
  return hasDocumentExtension(file.path) ? roleOf(file) : "other";
}

/** Whether people may write a specification in a file of this name. */
export function mayBeProse(path: string): boolean {
  const extension = extname(path).toLowerCase();
  const isBare = extension === "" && !basename(path).startsWith(".");
  return isBare || OTHER_PROSE.has(extension) || documentExtensions.includes(extension);
}

/** What a tool has made is checked in its source. The pages of `view` have not always named their generator. */
export function isGeneratedText(text: string): boolean {
  return /<meta\b[^<>]*name=["']?generator|rfcdiff|rfcmarkup|<section id="attachments" aria-label/i.test(
    text,
  );
}

/** Its sources were once named ".src.html". */
export function isBikeshed({ path, text }: SourceFile): boolean {
  return /\.bs$/i.test(path) || /^<pre class=["']?metadata\b/m.test(text.slice(0, 20_000));
}

export const documentExtensions = [...new Set(all.flatMap(({ extensions }) => extensions))];

export function hasDocumentExtension(path: string): boolean {
  return documentExtensions.includes(extname(path).toLowerCase());
}

/** False only for a file that can name no other. */
export function mayNameFiles({ text }: SourceFile): boolean {
  return /include|SYSTEM|\bsrc\s*=|<!ENTITY|\{\{|rfc-abnf:|\.abnf\b/.test(text);
}

function isMarkup(extension: string): boolean {
  return all.some(
    ({ layout, extensions }) => layout === "marked" && extensions.includes(extension),
  );
}

/** A page about a dialect shows its marks in code. */
function outsideCode(text: string): string {
  return /\[@|matter\}/.test(text) ? text.replace(/^(```|~~~)[^]*?^\1|`[^`\n]*`/gm, "") : "";
}

/** How much of a plain text says whether it is a document. */
const HEADER_LENGTH = 3000;

function hasRfcHeader(text: string): boolean {
  return /Request for Comments|Internet[- ]Draft|Network Working Group|^RFC:? *\d+/im.test(
    text.slice(0, HEADER_LENGTH),
  );
}

/** One rule with no file name around it, as when it is pasted, counts however broken it is. */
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
    // Only ABNF nests brackets past the limit after "name =". Reading it as such names the limit.
    return true;
  }
}
