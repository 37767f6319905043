import { dirname } from "pathe";
import type { Span } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import type { Includer } from "../includes.js";
import { Entities } from "./entities.js";

const QUOTED = String.raw`"[^"]*"|'[^']*'`;
const PROLOG = /(?:\s|<\?[^]*?\?>|<!--[^]*?-->)?/y;
const DOCTYPE = new RegExp(String.raw`<!DOCTYPE((?:${QUOTED}|[^[>"'])*)([[>])`, "y");
const SUBSET_PART = new RegExp(
  String.raw`<!--[^]*?-->|<\?[^]*?\?>|${QUOTED}|(\]\s*>)|[^<"'\]]+|<(?!!--|\?)|\]`,
  "y",
);
const DECLARATION = new RegExp(
  String.raw`<!--[^]*?(?:-->|$)|<!ENTITY\s+(%\s+)?([^\s"']+)\s+(?:(SYSTEM|PUBLIC\s+(?:${QUOTED}))\s+)?(${QUOTED})`,
  "g",
);

/**
 * Reads the entity declarations, and gives the text that follows them. The DOCTYPE is read here
 * since fast-xml-parser refuses external and parameter entities, which most v2 drafts have.
 */
export function readDoctype(
  whole: MappedText,
  includer: Includer,
  entities = new Entities(),
): { body: MappedText; entities: Entities } {
  const { text } = whole;
  let start = 0;
  for (let part; (PROLOG.lastIndex = start), (part = PROLOG.exec(text)?.[0]);) start += part.length;
  DOCTYPE.lastIndex = start;
  const doctype = DOCTYPE.exec(text);
  const end = doctype?.[2] === "[" ? endOfSubset(text, DOCTYPE.lastIndex) : DOCTYPE.lastIndex;
  if (!doctype || end === undefined) return { body: whole, entities };
  declare(whole.slice(start, end), entities, includer, []);
  const system = /\b(?:SYSTEM|PUBLIC)\b[^]*["']([^"']+)["']\s*$/.exec(doctype[1]!)?.[1];
  if (system) declareFrom(system, whole.span(start), entities, includer, []);
  return { body: MappedText.join([whole.slice(0, start), whole.slice(end)]), entities };
}

function endOfSubset(text: string, start: number): number | undefined {
  SUBSET_PART.lastIndex = start;
  for (let part; (part = SUBSET_PART.exec(text));) if (part[1]) return SUBSET_PART.lastIndex;
  return undefined;
}

function declare(
  subset: MappedText,
  entities: Entities,
  includer: Includer,
  chain: readonly string[],
): void {
  for (const { 1: parameter, 2: name, 3: external, 4: quoted, index } of subset.text.matchAll(
    DECLARATION,
  )) {
    if (!name || !quoted) continue;
    const value = quoted.slice(1, -1);
    if (parameter) {
      entities.open = true;
      if (external) declareFrom(value, subset.span(index), entities, includer, chain);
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

/** The DTDs of xml2rfc declare only characters, which are known without them. */
function declareFrom(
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
    declare(text, entities, includer, [...chain, text.span(0).file.path]);
  } else entities.unread ??= text.reason;
}
