import { extname } from "pathe";
import { MappedText } from "../../source/mapped.js";
import { Includer, isRemote } from "../includes.js";
import { selectLines } from "../lines.js";
import { fileNameOf } from "../xml/xinclude.js";

const HTML_TO_EXPAND = new RegExp(
  [
    /<!--[^]*?-->|<(?<raw>script|style|xmp)\b[^]*?<\/\k<raw>>/,
    /<pre\b[^<>]*\bclass=["']?include(?<code>-code|-raw)?\b[^<>]*>(?<fields>[^<]*)<\/pre>/,
    /(?<opener><(?<tag>\w+)\b[^<>]*\sdata-include\s*=\s*["']?(?<name>[^"'\s>]+)[^<>]*>)(?:(?:(?!<\k<tag>\b)[^]){0,5000}?(?=<\/\k<tag>>))?/,
    /<pre\b[^]*?<\/pre>/,
    /^(?<indent>[ \t]*)(?<marks>```+|~~~+)[ \t]*(?<info>[\w-]*).*\n(?<content>[^]*?)^[ \t]*\k<marks>/,
    /^[ \t]*(?<level>#{1,6}) +(?<title>.*)|^(?<line>[^\s<].*)\n(?<rule>={3,}|-{3,})$/,
    /(?<span>`[^`\n]*<[^`\n]*`)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "dgm",
);

/** Puts in Bikeshed's text macros, such as "[NAME]". `definition` gives their names and texts in `fields`. */
export function withMacros(text: MappedText, fields: string, definition: RegExp): MappedText {
  const macros = new Map(
    Array.from(fields.matchAll(definition), ([, name, value]) => [name!.toUpperCase(), value]),
  );
  return text.replace(/(?<![\\[])\[([A-Z\d-]+)\??\]/g, ([, name]) => macros.get(name!));
}

/**
 * Does what Bikeshed and ReSpec do before there is HTML: it puts includes in place and, with
 * `markdown`, turns fences and headings into elements. In both, a path is from the main document.
 */
export function expandHtml(
  source: MappedText,
  includer: Includer,
  markdown: boolean,
  chain: readonly string[] = [],
): MappedText {
  return source.replace(HTML_TO_EXPAND, (match) => {
    const {
      code,
      fields,
      opener = "",
      tag,
      name,
      marks,
      info,
      level,
      title,
      line,
      rule,
      span,
    } = match.groups!;
    const [start, end] = [match.index, match.index + match[0].length];
    const mark = (text: string, at = start) => source.substitute(at, at, text);
    const read = (path: string, type: string | undefined) => {
      const at = source.span(start, end);
      const text = includer.read({ name: path, folder: includer.folder, at, chain });
      if (text instanceof MappedText) return text;
      // Both tools fetch what is remote, and ReSpec's usual includes are boilerplate.
      includer.report(text, type ?? (isRemote(path) ? "" : undefined));
      return undefined;
    };
    const nested = (text: MappedText | undefined, asMarkdown: boolean) =>
      text && expandHtml(text, includer, asMarkdown, [...chain, text.span(0).file.path]);
    const verbatim = (type: string, text: MappedText) =>
      MappedText.join([mark(`<xmp class="language-${type}">`), text, mark("</xmp>", end)]);

    if (fields !== undefined) {
      const field = (key: string) => new RegExp(`^\\s*${key}:\\s*(.*\\S)`, "m").exec(fields)?.[1];
      const path = field("path") ?? "";
      const type = field("highlight") ?? extname(path).slice(1);
      const text = read(path, code ? type : undefined);
      if (!code) {
        return nested(text && withMacros(text, fields, /^\s+([\w-]+): *(.*)/gm), markdown) ?? "";
      }
      const shown =
        text && selectLines(text, field("show") ?? "-", Number(field("line-start") ?? 1));
      return shown ? verbatim(type, shown) : "";
    }
    if (name) {
      const isListing = tag === "pre" || tag === "code";
      // The value is a URL. A browser fetches the whole file, whatever its query or fragment.
      const path = fileNameOf(name.replace(/[?#].*/, ""));
      const type = /abnf/i.test(opener) ? "abnf" : extname(path).slice(1);
      const text = read(path, isListing ? type : undefined);
      const content = /data-include-format=["']?(text|code)/.test(opener)
        ? text?.replace(/[<&]/g, ([sign]) => (sign === "<" ? "&lt;" : "&amp;"))
        : nested(text, !isListing && (markdown || opener.includes("markdown")));
      const start = source.slice(match.index, match.index + opener.length);
      return content ? MappedText.join([start, content]) : start;
    }
    if (!markdown) return undefined;
    if (marks) return verbatim(info!, source.slice(...match.indices!.groups!.content!));
    const depth = level?.length ?? (rule?.startsWith("=") ? 1 : 2);
    const heading = (title ?? line)?.replace(/\s*#*\s*\{#[^}]*\}\s*$|\s+#+\s*$/, "");
    if (heading !== undefined) return `<h${depth}>${heading.replaceAll("<", "&lt;")}</h${depth}>`;
    return span?.replaceAll("<", "&lt;");
  });
}
