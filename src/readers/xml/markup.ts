// The patterns that split XML into tags, references and comments, and functions that read a tag.

const NAME = String.raw`[A-Za-z_:\u00c0-\uffff][\w:.\u00b7-\uffff-]*`;
/** Zero or more attributes, such as ` type="abnf" name='a'`. */
const ATTRIBUTES = String.raw`(?:\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*'))*`;

/** An entity or character reference, such as "&lt;" or "&#x41;". Captures the name. */
export const REFERENCE = new RegExp(String.raw`&(#\d+|#x[\da-fA-F]+|${NAME});`, "g");

/** A comment, CDATA section or processing instruction: the text inside is not markup. */
export const OPAQUE = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)`;

/**
 * One piece of markup, or a stray "<" or "&". The groups have no names, because this pattern
 * matches every tag of a document, and named groups would allocate another object for each match.
 *
 * 1. The name in an end tag: "t" in `</t>`.
 * 2. The name in a start tag: "xref" in `<xref target="a"/>`.
 * 3. The attributes of that tag.
 * 4. "/" if that tag is an empty element.
 * 5. The name in an entity or character reference: "lt" in `&lt;`.
 */
export const MARKUP = new RegExp(
  String.raw`</(${NAME})\s*>|<(${NAME})(${ATTRIBUTES})\s*(/?)>|${OPAQUE}|${REFERENCE.source}|[<&]`,
  "g",
);

export type Attributes = Readonly<Record<string, string | undefined>>;

export function attributesOf(tag: string, decode: (text: string) => string): Attributes {
  const attributes = Object.create(null) as Record<string, string>;
  const pairs = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
  for (let pair; (pair = pairs.exec(tag));) attributes[pair[1]!] = decode(pair[2] ?? pair[3]!);
  return attributes;
}

export function isBlockElement(name: string | undefined): boolean {
  return name === "sourcecode" || name === "artwork";
}

export function isXInclude(name: string | undefined): boolean {
  return name !== undefined && /(^|:)include$/.test(name);
}
