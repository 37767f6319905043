import { type Document, rfcNameIn } from "../../readers/document.js";
import { type Content, element } from "./content.js";

export interface Flavour {
  readonly header: RegExp;
  /** Rewrites what the dialect adds to Markdown as what remark knows. Blocks are already out. */
  readonly toCommonmark?: (text: string, document: Document) => string;
}

export const flavours = {
  commonmark: { header: /^---\n(\w+:[^]*?)\n---\n/ },
  kramdown: { header: /^---.*\n([^]*?)\n(?=---)/, toCommonmark: fromKramdown },
  mmark: { header: /^\s*%%%\n([^]*?)\n%%%.*/, toCommonmark: fromMmark },
} satisfies Record<string, Flavour>;

/** The header of a kramdown-rfc or mmark draft. It has the references, so it is shown at the end. */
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
  const title = /^title\s*[:=]\s*(?:[>|]-?\s+)?(.*(?:\n +\S.*)*)/im
    .exec(header)?.[1]
    ?.replace(/\s+/g, " ")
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

function citing(document: Document) {
  return (label: string) => {
    const name = rfcNameIn(document.references().get(label) ?? label);
    return name
      ? `\\[[${label === label.toLowerCase() ? name.toUpperCase() : label}](https://www.rfc-editor.org/info/${name})\\]`
      : `\\[${label}\\]`;
  };
}

function anchor(attributes: string): string {
  const id = /(?:^|\s)#([\w:.-]+)/.exec(attributes)?.[1];
  const title = /title="([^"]*)"/.exec(attributes)?.[1];
  return `${id ? `<a id="${id}"></a>` : ""}${title ? `*${title.replace(/\s+/g, " ")}*` : ""}`;
}

function fromMmark(text: string, document: Document): string {
  const cite = citing(document);
  return text
    .replace(/^\{(front|main|back)matter\}|^\\$/gm, "")
    .replace(
      /^\{((?:[#.]|[\w-]+=").*)\}[ \t]*$/gm,
      (_, attributes: string) => `${anchor(attributes)}\n`,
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
  const cite = citing(document);
  return text
    .replace(/^--- +([\w-]+)[ \t]*$/gm, (_, name: string) =>
      /^(middle|back)/.test(name)
        ? ""
        : `\n# ${name[0]!.toUpperCase()}${name.slice(1).replaceAll("_", " ")}\n`,
    )
    .replace(/\{::comment\}[^]*?\{:\/(?:comment)?\}/g, "")
    .replace(
      /(?<!`)(`+)(?!`)(?:(?!\n\n)[^]){1,1000}?(?<!`)\1(?!`)|\{:((?:\\.|[^}\\]){0,1000})\}|\{\{([^{}]{1,200})\}\}/g,
      (whole, code?: string, attributes?: string, cited?: string) =>
        code
          ? whole
          : cited
            ? crossReference(cited, document.references(), cite)
            : attributes!.startsWith(":boilerplate")
              ? "(Boilerplate on the key words of BCP 14.)"
              : anchor(attributes!),
    )
    .replace(/^\*\[([^\]]+)\]:.*$|\(\(\([^()]*\)\)\)/gm, "")
    .replace(/(?<=\n\n)(?:[|+].*\n)+/g, asGithubTable)
    .replace(/^(<\/?(?:blockquote|aside|div)\b[^<>]*>)$/gm, "\n$1\n")
    .replace(/^( *)(\S.*)\n\n?\1: +/gm, "$1**$2**\n\n$1- ")
    .replace(/^( *): +/gm, "$1- ");
}

/** `{{id}}`, `{{id (text)}}`, `{{<id}}`, `{{!RFC1}}` and `{{Section 2 of RFC1}}`. */
function crossReference(
  cited: string,
  references: ReadonlyMap<string, unknown>,
  cite: (label: string) => string,
): string {
  const [, place = "", mark = "", target = "", text = ""] =
    /^(.*\sof\s+)?([!?<-]*)([^\s@=(]*)[^(]*(?:\((.*)\))?/s.exec(cited)!;
  const external =
    /[!?-]/.test(mark) || references.has(target) || /^(RFC|BCP|STD)\d|^I-D\./.test(target);
  return place + (external ? `${text && `${text} `}${cite(target)}` : `[${text}](#${target})`);
}

/** A kramdown table needs no header, and may have rule lines anywhere, with "+" and "=" in them. */
function asGithubTable(table: string): string {
  const isRule = (line = "") => /^[|+ :=-]+$/.test(line) && /[=-]/.test(line);
  const lines = table.trimEnd().split("\n");
  const rows = lines.filter((line) => !isRule(line));
  if (!rows[0]?.startsWith("|")) return table;
  const { length } = rows[0]
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/);
  const header = isRule(lines[lines.indexOf(rows[0]) + 1])
    ? rows.shift()
    : `${"| ".repeat(length)}|`;
  return `${[header, `${"|-".repeat(length)}|`, ...rows].join("\n")}\n`;
}
