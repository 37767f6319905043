// Rewrites the extra syntax of kramdown-rfc and mmark as Markdown that remark can parse. For
// example, kramdown's cross-reference `{{intro}}` becomes `[](#intro)`.

import { type Document, rfcNameIn } from "../../readers/document.js";
import { type Content, element } from "./content.js";

export interface Flavour {
  /** Matches the front matter. The first group is its text without the delimiters. */
  readonly header: RegExp;
  /** Rewrites the dialect's own syntax for remark. Blocks are already replaced by placeholders. */
  readonly toCommonmark?: (text: string, document: Document) => string;
}

export const flavours = {
  commonmark: { header: /^---\n(\w+:[^]*?)\n---\n/ },
  kramdown: { header: /^---.*\n([^]*?)\n(?=---)/, toCommonmark: fromKramdown },
  mmark: { header: /^\s*%%%\n([^]*?)\n%%%.*/, toCommonmark: fromMmark },
} satisfies Record<string, Flavour>;

/** `title: Example` in YAML or `title = "Example"` in TOML, with any indented lines after it. */
const FRONT_MATTER_TITLE = /^title\s*[:=]\s*(?:[>|]-?\s+)?(?<title>.*(?:\n +\S.*)*)/im;

/** Inline code, such as `{{x}}` in backticks. It is matched so that its contents stay unchanged. */
const KRAMDOWN_CODE_SPAN = /(?<!`)(?<ticks>`+)(?!`)(?:(?!\n\n)[^]){1,1000}?(?<!`)\k<ticks>(?!`)/;
/** An attribute list, such as `{: #intro title="Introduction"}`. */
const KRAMDOWN_ATTRIBUTES = /\{:(?<attributes>(?:\\.|[^}\\]){0,1000})\}/;
/** A citation or a cross-reference, such as `{{RFC5234}}`. */
const KRAMDOWN_REFERENCE = /\{\{(?<cited>[^{}]{1,200})\}\}/;
const KRAMDOWN_INLINE = new RegExp(
  `${KRAMDOWN_CODE_SPAN.source}|${KRAMDOWN_ATTRIBUTES.source}|${KRAMDOWN_REFERENCE.source}`,
  "g",
);

/**
 * The text between `{{` and `}}`. In "Section 2 of !RFC1 (the text)", the groups are
 * "Section 2 of ", "!", "RFC1" and "the text". Every part is optional, so any string matches.
 */
const KRAMDOWN_REFERENCE_PARTS =
  /^(?<section>.*\sof\s+)?(?<modifiers>[!?<-]*)(?<target>[^\s@=(]*)[^(]*(?:\((?<text>.*)\))?/s;

/**
 * The front matter of a kramdown-rfc or mmark draft. It contains the references, so it is shown at
 * the end.
 */
export function frontMatterOf(
  { source }: Document,
  flavour: Flavour,
): {
  length: number;
  title?: string | undefined;
  content: Content[];
} {
  const [whole, header] = flavour.header.exec(source.text) ?? [];
  if (!whole || !header) return { length: 0, content: [] };
  const title = FRONT_MATTER_TITLE.exec(header)
    ?.groups?.title?.replace(/\s+/g, " ")
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2");
  return {
    length: whole.length,
    title,
    content: [
      { kind: "heading", level: 1, children: ["Front matter"], anchor: "front-matter" },
      element("pre", [header]),
    ],
  };
}

function citationFormatter(document: Document) {
  return (label: string) => {
    const name = rfcNameIn(document.references().get(label) ?? label);
    return name
      ? `\\[[${label === label.toLowerCase() ? name.toUpperCase() : label}](https://www.rfc-editor.org/info/${name})\\]`
      : `\\[${label}\\]`;
  };
}

function anchorAndCaption(attributes: string): string {
  const id = /(?:^|\s)#([\w:.-]+)/.exec(attributes)?.[1];
  const title = /title="([^"]*)"/.exec(attributes)?.[1];
  return `${id ? `<a id="${id}"></a>` : ""}${title ? `*${title.replace(/\s+/g, " ")}*` : ""}`;
}

function fromMmark(text: string, document: Document): string {
  const cite = citationFormatter(document);
  return text
    .replace(/^\{(front|main|back)matter\}|^\\$/gm, "")
    .replace(
      /^\{((?:[#.]|[\w-]+=").*)\}[ \t]*$/gm,
      (_, attributes: string) => `${anchorAndCaption(attributes)}\n`,
    )
    .replace(/(?<!\])\(#([\w:.-]+)(?:,[^()]*)?\)/g, "[](#$1)")
    .replace(/\[@[!?-]?([^\]]+)\]/g, (_, cited: string) =>
      cited
        .replace(/@[!?-]?/g, "")
        .split(/; */)
        .map(cite)
        .join(" "),
    );
}

function fromKramdown(text: string, document: Document): string {
  const cite = citationFormatter(document);
  return text
    .replace(/^--- +([\w-]+)[ \t]*$/gm, (_, name: string) =>
      /^(middle|back)/.test(name)
        ? ""
        : `\n# ${name[0]!.toUpperCase()}${name.slice(1).replaceAll("_", " ")}\n`,
    )
    .replace(/\{::comment\}[^]*?\{:\/(?:comment)?\}/g, "")
    .replace(KRAMDOWN_INLINE, (whole, ticks?: string, attributes: string = "", cited?: string) => {
      if (ticks) return whole;
      if (cited) return crossReference(cited, document.references(), cite);
      return attributes.startsWith(":boilerplate")
        ? "(Boilerplate on the key words of BCP 14.)"
        : anchorAndCaption(attributes);
    })
    .replace(/^\*\[([^\]]+)\]:.*$|\(\(\([^()]*\)\)\)/gm, "")
    .replace(/(?<=\n\n)(?:[|+].*\n)+/g, asGithubTable)
    .replace(/^(<\/?(?:blockquote|aside|div)\b[^<>]*>)$/gm, "\n$1\n")
    .replace(/^( *)(\S.*)\n\n?\1: +/gm, "$1**$2**\n\n$1- ")
    .replace(/^( *): +/gm, "$1- ");
}

/**
 * Converts `{{id}}`, `{{id (text)}}`, `{{<id}}`, `{{!RFC1}}` or `{{Section 2 of RFC1}}` to
 * Markdown.
 */
function crossReference(
  cited: string,
  references: ReadonlyMap<string, unknown>,
  cite: (label: string) => string,
): string {
  const {
    section = "",
    modifiers = "",
    target = "",
    text = "",
  } = KRAMDOWN_REFERENCE_PARTS.exec(cited)?.groups ?? {};
  const external =
    /[!?-]/.test(modifiers) || references.has(target) || /^(RFC|BCP|STD)\d|^I-D\./.test(target);
  return section + (external ? `${text && `${text} `}${cite(target)}` : `[${text}](#${target})`);
}

/**
 * Converts a kramdown table to a GitHub table. A kramdown table needs no header row, and may have
 * separator lines anywhere, which may contain "+" and "=".
 */
function asGithubTable(table: string): string {
  const isSeparator = (line = "") => /^[|+ :=-]+$/.test(line) && /[=-]/.test(line);
  const lines = table.trimEnd().split("\n");
  const rows = lines.filter((line) => !isSeparator(line));
  if (!rows[0]?.startsWith("|")) return table;
  const { length } = rows[0]
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/);
  const header = isSeparator(lines[lines.indexOf(rows[0]) + 1])
    ? rows.shift()
    : `${"| ".repeat(length)}|`;
  return `${[header, `${"|-".repeat(length)}|`, ...rows].join("\n")}\n`;
}
