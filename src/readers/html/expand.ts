import { dirname, extname } from "pathe";
import { MappedText } from "../../source/mapped.js";
import { Includer, isRemote } from "../includes.js";

const SOUGHT = new RegExp(
  [
    /<!--[^]*?-->|<(?<raw>script|style|xmp)\b[^]*?<\/\k<raw>>/,
    /<pre\b[^<>]*\bclass=["']?include(?<code>-code|-raw)?\b[^<>]*>(?<fields>[^<]*)<\/pre>/,
    /<(?<tag>\w+)\b[^<>]*\sdata-include=["']?(?<name>[^"'\s>]+)[^<>]*>/,
    /<pre\b[^]*?<\/pre>/,
    /^(?<indent>[ \t]*)(?<marks>```+|~~~+)[ \t]*(?<info>[\w-]*).*\n(?<content>[^]*?)^[ \t]*\k<marks>/,
    /^(?<level>#{1,6}) +(?<title>.*)|^(?<line>[^\s<].*)\n(?<rule>={3,}|-{3,})$/,
    /(?<span>`[^`\n]*<[^`\n]*`)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "dgm",
);

/**
 * Does what Bikeshed and ReSpec do before there is HTML: it puts includes in place and, with
 * `markdown`, turns fences and headings into elements.
 */
export function expandHtml(
  source: MappedText,
  includer: Includer,
  markdown: boolean,
  chain: readonly string[] = [],
): MappedText {
  return source.replace(SOUGHT, (match) => {
    const { code, fields, tag, name, marks, info, level, title, line, rule, span } = match.groups!;
    const [start, end] = [match.index, match.index + match[0].length];
    const mark = (text: string, at = start) => source.substitute(at, at, text);
    const read = (path: string, type: string | undefined) => {
      const at = source.span(start, end);
      const text = includer.read({ name: path, folder: dirname(at.file.path), at, chain });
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
      const field = (key: string) => new RegExp(`^\\s*${key}:\\s*(\\S+)`, "m").exec(fields)?.[1];
      const path = field("path") ?? "";
      const type = field("highlight") ?? extname(path).slice(1);
      const text = read(path, code ? type : undefined);
      return (code ? text && verbatim(type, text) : nested(text, markdown)) ?? "";
    }
    if (name) {
      const isListing = tag === "pre" || tag === "code";
      const text = read(
        name,
        isListing ? (/abnf/i.test(match[0]) ? "abnf" : extname(name).slice(1)) : undefined,
      );
      const content = isListing
        ? text?.replace(/[<&]/g, ([sign]) => (sign === "<" ? "&lt;" : "&amp;"))
        : nested(text, markdown || /markdown/.test(match[0]));
      return content && MappedText.join([source.slice(start, end), content]);
    }
    if (!markdown) return undefined;
    if (marks) return verbatim(info!, source.slice(...match.indices!.groups!.content!));
    const depth = level?.length ?? (rule?.startsWith("=") ? 1 : 2);
    const heading = (title ?? line)?.replace(/\s*#*\s*\{#[^}]*\}\s*$|\s+#+\s*$/, "");
    if (heading !== undefined) return `<h${depth}>${heading.replaceAll("<", "&lt;")}</h${depth}>`;
    return span?.replaceAll("<", "&lt;");
  });
}
