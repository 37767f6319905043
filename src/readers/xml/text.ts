// Converts XML content to the text that it represents, for code blocks and for prose. For example,
// `a = &lt;b&gt;` becomes `a = <b>`.

import { dirname } from "pathe";
import { toHexValue } from "../../abnf/characters.js";
import { fromBase64 } from "../../source/bytes.js";
import type { Span } from "../../source/file.js";
import { limits } from "../../source/limits.js";
import { MappedText } from "../../source/mapped.js";
import { isAbnfType } from "../document.js";
import type { Includer } from "../includes.js";
import { unwrap } from "../unwrap.js";
import type { Entities } from "./entities.js";
import { type Attributes, attributesOf, MARKUP } from "./markup.js";
import { fallbackIn, hrefFrom, XINCLUDE, fileNameOf } from "./xinclude.js";

/** Matches `<x:abnf-char-sequence>"GET"</x:abnf-char-sequence>`, an extension of rfc2629.xslt. */
const CHAR_SEQUENCE_ELEMENT = `<x:abnf-char-sequence>"([^<]*)"</x:abnf-char-sequence>`;

/**
 * Groups 1 and 2 are from `XINCLUDE`, 3 is the character sequence, and 4 to 8 are from `MARKUP`.
 */
const MARKUP_IN_BLOCK = new RegExp([XINCLUDE, CHAR_SEQUENCE_ELEMENT, MARKUP.source].join("|"), "g");

/** The text of a `<sourcecode>` or `<artwork>`, as a reader of the RFC would see it. */
export function blockContent(
  inner: MappedText,
  attributes: Attributes,
  tag: Span,
  entities: Entities,
  includer: Includer,
): MappedText {
  const { src, type = "" } = attributes;
  const include = (name: string, folder: string, at: Span, hasFallback = false) => {
    const text = includer.read({ name: hrefFrom(at, name), folder, at, chain: [] });
    if (text instanceof MappedText) return text;
    if (!hasFallback) includer.report(text, type);
    else if (!type || isAbnfType(type)) {
      includer.warn(at, `${text.reason}, so its fallback is read`);
    }
    return undefined;
  };
  const read = (content: MappedText, depth: number): MappedText =>
    content.replace(
      MARKUP_IN_BLOCK,
      ({
        0: whole,
        1: xinclude,
        2: fallbackText,
        3: charSequence,
        5: opened,
        7: empty,
        8: entity,
        index,
      }) => {
        const end = index + whole.length;
        if (whole.startsWith("<![CDATA[")) {
          return content.slice(index + 9, end - 3).escapedAs("cdata");
        }
        if (whole.length === 1) return undefined;
        const at = content.span(index, end);
        const decode = (text: string) => entities.decode(text, at);
        // rfc2629.xslt writes this string as numeric values, so it is case-sensitive.
        if (charSequence) return toHexValue(decode(charSequence));
        if (xinclude) {
          const { href = "", fragid } = attributesOf(xinclude, decode);
          const fallback = fallbackIn(content, index, whole, fallbackText);
          if (fragid) includer.warn(at, "a fragid is not read, so the whole file is used");
          return (
            include(href, dirname(at.file.path), at, fallback !== undefined) ??
            (fallback ? read(fallback, depth + 1) : "")
          );
        }
        if (!entity) {
          return opened === "xref" && empty ? citationText(attributesOf(whole, decode)) : "";
        }
        const external = entities.external.get(entity);
        const inner =
          external && depth < limits.includeDepth
            ? include(external, includer.folder, at)
            : undefined;
        if (external) return inner ? read(inner.escapedAs("xml"), depth + 1) : "";
        const replacement =
          entities.character(entity) === undefined
            ? entities.replacement(entity, at, depth)
            : undefined;
        return replacement === undefined
          ? decode(whole)
          : read(content.substitute(index, end, replacement), depth + 1).text;
      },
    );
  const text = read(inner.escapedAs("xml"), 0);
  if (!src || /\S/.test(text.text)) return unwrap(text);
  if (src.startsWith("data:")) return unwrap(inner.substitute(0, 0, decodeDataUri(src)));
  return unwrap(include(src, includer.folder, tag) ?? text);
}

function decodeDataUri(uri: string): string {
  const comma = uri.indexOf(",");
  const data = uri.slice(comma + 1);
  const text = uri.slice(0, comma).endsWith(";base64") ? fromBase64(data) : fileNameOf(data);
  return text.replace(/\r\n?/g, "\n");
}

/** The text for an empty `<xref>`, such as "[HTTP], Section 5". */
function citationText(attributes: Attributes): string {
  const section = attributes.section ?? attributes["x:sec"];
  return `[${attributes.target ?? ""}]${section ? `, Section ${section}` : ""}`;
}

function textOfMarkup(
  [whole = "", , , , , entity]: readonly (string | undefined)[],
  entities: Entities,
  at: Span,
): string {
  if (entity) return entities.decode(whole, at);
  if (whole.startsWith("<![CDATA[")) return whole.slice(9, -3);
  return whole.length === 1 ? whole : "";
}

/** Converts markup to one line of plain text. */
export function plainText(markup: string, entities: Entities, at: Span): string {
  const text = markup.replace(MARKUP, (...match: (string | undefined)[]) => {
    const [whole = "", , opened] = match;
    if (opened === "t" || opened === "c") {
      return ` ${/\shangText=["']([^"']*)/.exec(whole)?.[1] ?? ""} `;
    }
    if (opened === "dd" || opened === "td") return " ";
    if (opened !== "xref" && opened !== "relref") return textOfMarkup(match, entities, at);
    return ` ${citationText(attributesOf(whole, (value) => entities.decode(value, at)))} `;
  });
  return text.replace(/\s+/g, " ").trim();
}

/** Removes tags and resolves references, but keeps white space. */
export function decodedText(markup: string, entities: Entities, at: Span): string {
  return markup.replace(MARKUP, (...match: (string | undefined)[]) =>
    textOfMarkup(match, entities, at),
  );
}
