// Preprocesses Bikeshed and ReSpec sources into plain HTML. For example, it fills
// `<pre data-include="rules.abnf"></pre>` with the content of that file.

import { extname } from "pathe";
import { MappedText } from "../../source/mapped.js";
import { Includer, isRemote } from "../includes.js";
import { selectLines } from "../lines.js";
import { fileNameOf } from "../xml/xinclude.js";

/** A comment, or an element whose content is not HTML. Matched so that its content is skipped. */
const COMMENT_OR_RAW_ELEMENT = /<!--[^]*?-->|<(?<raw>script|style|xmp)\b[^]*?<\/\k<raw>>/;

/** Matches `<pre class=include-code>path: rules.abnf</pre>`. */
const BIKESHED_INCLUDE =
  /<pre\b[^<>]*\bclass=["']?include(?<code>-code|-raw)?\b[^<>]*>(?<fields>[^<]*)<\/pre>/;

/** Matches `<pre data-include="rules.abnf">`, and any placeholder content up to the end tag. */
const RESPEC_INCLUDE =
  /(?<opener><(?<tag>\w+)\b[^<>]*\sdata-include\s*=\s*["']?(?<name>[^"'\s>]+)[^<>]*>)(?:(?:(?!<\k<tag>\b)[^]){0,5000}?(?=<\/\k<tag>>))?/;

/** Matched so that the content of any other `<pre>` is skipped. */
const PRE_ELEMENT = /<pre\b[^]*?<\/pre>/;

/** Matches a Markdown block from "~~~ abnf" to the closing "~~~". */
const FENCED_BLOCK_IN_HTML =
  /^(?<indent>[ \t]*)(?<marks>```+|~~~+)[ \t]*(?<info>[\w-]*).*\n(?<content>[^]*?)^[ \t]*\k<marks>/;

/** Matches "## Syntax", or a line that is underlined with "===" or "---". */
const MARKDOWN_HEADING_IN_HTML =
  /^[ \t]*(?<level>#{1,6}) +(?<title>.*)|^(?<line>[^\s<].*)\n(?<rule>={3,}|-{3,})$/;

/** A Markdown code span with a "<", which must be escaped so that it does not start a tag. */
const CODE_SPAN_WITH_TAG = /(?<span>`[^`\n]*<[^`\n]*`)/;

const HTML_TO_EXPAND = new RegExp(
  [
    COMMENT_OR_RAW_ELEMENT,
    BIKESHED_INCLUDE,
    RESPEC_INCLUDE,
    PRE_ELEMENT,
    FENCED_BLOCK_IN_HTML,
    MARKDOWN_HEADING_IN_HTML,
    CODE_SPAN_WITH_TAG,
  ]
    .map(({ source }) => source)
    .join("|"),
  "dgm",
);

/**
 * Expands Bikeshed's text macros, such as "[NAME]". The macros are defined in `fields`, where the
 * pattern `definition` captures the name and the text of each.
 */
export function withMacros(text: MappedText, fields: string, definition: RegExp): MappedText {
  const macros = new Map(
    Array.from(fields.matchAll(definition), ([, name = "", value]) => [name.toUpperCase(), value]),
  );
  return text.replace(/(?<![\\[])\[([A-Z\d-]+)\??\]/g, ([, name = ""]) => macros.get(name));
}

/**
 * Expands includes and, if `markdown` is set, turns Markdown fences and headings into elements. In
 * both Bikeshed and ReSpec, a path is relative to the main document, even in an included file.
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
      info = "",
      level,
      title,
      line,
      rule,
      span,
    } = match.groups!;
    const [start, end] = [match.index, match.index + match[0].length];
    const insertion = (text: string, at = start) => source.substitute(at, at, text);
    const read = (path: string, type: string | undefined) => {
      const at = source.span(start, end);
      const text = includer.read({ name: path, folder: includer.folder, at, chain });
      if (text instanceof MappedText) return text;
      // A remote include is treated like one in an untagged block, so it gets at most a warning.
      // Both tools can fetch it, and in ReSpec it is usually boilerplate.
      includer.report(text, type ?? (isRemote(path) ? "" : undefined));
      return undefined;
    };
    const expandNested = (text: MappedText | undefined, asMarkdown: boolean) =>
      text && expandHtml(text, includer, asMarkdown, [...chain, text.span(0).file.path]);
    const verbatim = (type: string, text: MappedText) =>
      MappedText.join([
        insertion(`<xmp class="language-${type}">`),
        text,
        insertion("</xmp>", end),
      ]);

    if (fields !== undefined) {
      const field = (key: string) => new RegExp(`^\\s*${key}:\\s*(.*\\S)`, "m").exec(fields)?.[1];
      const path = field("path") ?? "";
      const type = field("highlight") ?? extname(path).slice(1);
      const text = read(path, code ? type : undefined);
      if (!code) {
        return (
          expandNested(text && withMacros(text, fields, /^\s+([\w-]+): *(.*)/gm), markdown) ?? ""
        );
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
        : expandNested(text, !isListing && (markdown || opener.includes("markdown")));
      const start = source.slice(match.index, match.index + opener.length);
      return content ? MappedText.join([start, content]) : start;
    }
    if (!markdown) return undefined;
    if (marks) return verbatim(info, source.slice(...match.indices!.groups!.content!));
    const depth = level?.length ?? (rule?.startsWith("=") ? 1 : 2);
    const heading = (title ?? line)?.replace(/\s*#*\s*\{#[^}]*\}\s*$|\s+#+\s*$/, "");
    if (heading !== undefined) return `<h${depth}>${heading.replaceAll("<", "&lt;")}</h${depth}>`;
    return span?.replaceAll("<", "&lt;");
  });
}
