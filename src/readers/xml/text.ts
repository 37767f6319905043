import { dirname } from "pathe";
import { fromBase64 } from "../../source/bytes.js";
import type { Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { Includer } from "../includes.js";
import { unwrap } from "../unwrap.js";
import type { Entities } from "./entities.js";
import { fileNameOf } from "./expand.js";
import { type Attributes, attributesOf, isXInclude, MARKUP } from "./markup.js";

/** The text of a `<sourcecode>` or `<artwork>`, as a reader of the RFC would see it. */
export function blockContent(
  inner: MappedText,
  attributes: Attributes,
  tag: Span,
  entities: Entities,
  includer: Includer,
): MappedText {
  const { src, type = "" } = attributes;
  const include = (name: string, folder: string, at: Span) => {
    const text = includer.read({ name: fileNameOf(name), folder, at, chain: [] });
    if (text instanceof MappedText) return text;
    includer.report(text, type);
    return undefined;
  };
  const content = inner.escapedAs("xml");
  const text = content.replace(MARKUP, ({ 0: whole, 2: opened, 4: empty, 5: entity, index }) => {
    const end = index + whole.length;
    if (whole.startsWith("<![CDATA[")) return content.slice(index + 9, end - 3).escapedAs("cdata");
    if (whole.length === 1) return undefined;
    if (!entity && !isXInclude(opened) && !(opened === "xref" && empty)) return "";
    const at = content.span(index, end);
    const external = entity && entities.external.get(entity);
    if (external) {
      return (
        include(external, includer.folder, at)?.replace(MARKUP, (match) =>
          plainPart(match, entities, at),
        ) ?? ""
      );
    }
    if (entity) return entities.decode(whole, at);
    const tagAttributes = attributesOf(whole, (value) => entities.decode(value, at));
    if (opened === "xref") return citation(tagAttributes);
    return include(tagAttributes.href ?? "", dirname(at.file.path), at) ?? "";
  });
  if (!src || /\S/.test(text.text)) return unwrap(text);
  if (src.startsWith("data:")) return unwrap(inner.substitute(0, 0, dataOf(src)));
  return unwrap(include(src, includer.folder, tag) ?? text);
}

function dataOf(uri: string): string {
  const comma = uri.indexOf(",");
  const data = uri.slice(comma + 1);
  const text = uri.slice(0, comma).endsWith(";base64") ? fromBase64(data) : fileNameOf(data);
  return text.replace(/\r\n?/g, "\n");
}

/** What an empty `<xref>` stands for. */
export function citation(attributes: Attributes): string {
  const section = attributes.section ?? attributes["x:sec"];
  return `[${attributes.target ?? ""}]${section ? `, Section ${section}` : ""}`;
}

function plainPart(
  [whole, , , , , entity]: readonly (string | undefined)[],
  entities: Entities,
  at: Span,
): string {
  if (entity) return entities.decode(whole!, at);
  if (whole!.startsWith("<![CDATA[")) return whole!.slice(9, -3);
  return whole!.length === 1 ? whole! : "";
}

/** Markup as one line of text. */
export function plainText(markup: string, entities: Entities, at: Span): string {
  const text = markup.replace(MARKUP, (...match: (string | undefined)[]) => {
    const [whole, , opened] = match;
    if (opened === "t" || opened === "c") {
      return ` ${/\shangText=["']([^"']*)/.exec(whole!)?.[1] ?? ""} `;
    }
    if (opened === "dd" || opened === "td") return " ";
    if (opened !== "xref" && opened !== "relref") return plainPart(match, entities, at);
    return ` ${citation(attributesOf(whole!, (value) => entities.decode(value, at)))} `;
  });
  return text.replace(/\s+/g, " ").trim();
}

/** Character data as it reads, with its white space. */
export function decodedText(markup: string, entities: Entities, at: Span): string {
  return markup.replace(MARKUP, (...match: (string | undefined)[]) =>
    plainPart(match, entities, at),
  );
}
