const NAME = String.raw`[A-Za-z_:\u00c0-\uffff][\w:.\u00b7-\uffff-]*`;
const ATTRIBUTES = String.raw`(?:\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*'))*`;

export const REFERENCE = new RegExp(String.raw`&(#\d+|#x[\da-fA-F]+|${NAME});`, "g");

/** What hides markup: a comment, a CDATA section or a processing instruction. */
export const OPAQUE = String.raw`<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)`;

/**
 * One piece of markup, or a "<" or "&" that starts none. The groups are: the name in an end tag;
 * the name, attributes and slash of a start tag; the name in an entity or character reference.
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
