// Reads the entity declarations in a DOCTYPE, including those in the files that it refers to:
//
//     <!DOCTYPE rfc [ <!ENTITY rules SYSTEM "rules.abnf"> ]>

import { dirname } from "pathe";
import type { Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { Includer } from "../includes.js";
import { Entities } from "./entities.js";

const QUOTED = String.raw`"[^"]*"|'[^']*'`;

/** One item that may precede the DOCTYPE: white space, a processing instruction or a comment. */
const PROLOG_ITEM = /(?:\s|<\?[^]*?\?>|<!--[^]*?-->)?/y;

/** Matches `<!DOCTYPE rfc SYSTEM "rfc2629.dtd">`, or the part up to the "[" of a subset. */
const DOCTYPE = new RegExp(
  String.raw`<!DOCTYPE(?<header>(?:${QUOTED}|[^[>"'])*)(?<delimiter>[[>])`,
  "y",
);

/**
 * One token of the internal subset. Comments, processing instructions and strings are matched
 * whole, so that a "]>" inside them does not end the subset.
 */
const SUBSET_PART = new RegExp(
  String.raw`<!--[^]*?-->|<\?[^]*?\?>|${QUOTED}|(?<end>\]\s*>)|[^<"'\]]+|<(?!!--|\?)|\]`,
  "y",
);

/** Matches `<!ENTITY name "text"` or `<!ENTITY % name SYSTEM "file"`, or a comment to skip. */
const ENTITY_DECLARATION = new RegExp(
  String.raw`<!--[^]*?(?:-->|$)|<!ENTITY\s+(?<parameter>%\s+)?(?<name>[^\s"']+)\s+` +
    String.raw`(?:(?<external>SYSTEM|PUBLIC\s+(?:${QUOTED}))\s+)?(?<quoted>${QUOTED})`,
  "g",
);

/**
 * Reads the entity declarations, and returns them with the text without its DOCTYPE. The DOCTYPE is
 * parsed here because fast-xml-parser rejects external and parameter entities, which most v2 drafts
 * have.
 */
export function readDoctype(
  whole: MappedText,
  includer: Includer,
  entities = new Entities(),
): { body: MappedText; entities: Entities } {
  const { text } = whole;
  let start = 0;
  for (let part; (PROLOG_ITEM.lastIndex = start), (part = PROLOG_ITEM.exec(text)?.[0]);) {
    start += part.length;
  }
  DOCTYPE.lastIndex = start;
  const doctype = DOCTYPE.exec(text);
  const { header = "", delimiter } = doctype?.groups ?? {};
  const end = delimiter === "[" ? endOfSubset(text, DOCTYPE.lastIndex) : DOCTYPE.lastIndex;
  if (!doctype || end === undefined) return { body: whole, entities };
  readDeclarations(whole.slice(start, end), entities, includer, []);
  const system = /\b(?:SYSTEM|PUBLIC)\b[^]*["']([^"']+)["']\s*$/.exec(header)?.[1];
  if (system) readDeclarationsFromFile(system, whole.span(start), entities, includer, []);
  return { body: MappedText.join([whole.slice(0, start), whole.slice(end)]), entities };
}

function endOfSubset(text: string, start: number): number | undefined {
  SUBSET_PART.lastIndex = start;
  for (let part; (part = SUBSET_PART.exec(text));) {
    if (part.groups?.end) return SUBSET_PART.lastIndex;
  }
  return undefined;
}

function readDeclarations(
  subset: MappedText,
  entities: Entities,
  includer: Includer,
  chain: readonly string[],
): void {
  for (const { groups, index } of subset.text.matchAll(ENTITY_DECLARATION)) {
    const { parameter, name, external, quoted } = groups ?? {};
    if (!name || !quoted) continue;
    const value = quoted.slice(1, -1);
    if (parameter) {
      entities.open = true;
      if (external) readDeclarationsFromFile(value, subset.span(index), entities, includer, chain);
    } else if (!entities.internal.has(name) && !entities.external.has(name)) {
      if (external) entities.external.set(name, value);
      else {
        entities.internal.set(
          name,
          value.replace(/&(#\w+);/g, (all, code: string) => entities.character(code) ?? all),
        );
      }
    }
  }
}

/**
 * Reads an external DTD or parameter entity. The DTDs of xml2rfc are skipped, because they declare
 * only character entities, which `Entities` already knows.
 */
function readDeclarationsFromFile(
  name: string,
  at: Span,
  entities: Entities,
  includer: Includer,
  chain: readonly string[],
): void {
  entities.open = true;
  if (/(^|\/)(rfc2629|rfc7749|rfc7991|xhtml)[^/]*$/.test(name)) return;
  const text = includer.read({ name, folder: dirname(at.file.path), at, chain });
  if (text instanceof MappedText) {
    readDeclarations(text, entities, includer, [...chain, text.span(0).file.path]);
  } else entities.unread ??= text.reason;
}
