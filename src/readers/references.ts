// Finds where a file refers to other files, without parsing it. The hook uses this to choose which
// documents to load. The loader then says exactly which files each of them reads.
//
// For `<sourcecode src="my%20rules.abnf"/>` the result is `src="my rules.abnf"`. A file name in
// ordinary prose is not a reference.

import { basename } from "pathe";

/** Every syntax that makes one of the readers read another file. */
const FILE_REFERENCE_SYNTAXES = {
  xinclude: /<(?:\w+:)?include\s[^<>]*/,
  xml2rfcInclude: /<\?rfc\s[^<>]*include[^<>]*/,
  externalEntity: /\b(?:SYSTEM|PUBLIC)\s+["'][^<>]*/,
  attribute: /\b(?:src|data-include)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*)/,
  bikeshedInclude: /class=["']?include[^<]*/,
  kramdownInclude: /\{::include[^}\n]*/,
  mmarkInclude: /\{\{[^{}\n]+\}\}(?=(?:\[.*\])?[ \t\r]*$)/,
  rstOrAsciiDocInclude: /include::.*/,
  importDirective: /rfc-abnf:\s*import[^>]{0,1000}/,
  linkToGrammarFile: /\.abnf\b(?<=(?<link>[^\s"'()<>]{1,305}))/,
};

const FILE_REFERENCE = new RegExp(
  Object.values(FILE_REFERENCE_SYNTAXES)
    .map(({ source }) => source)
    .join("|"),
  "gim",
);

/**
 * A quoted URL, which is ignored because nothing is downloaded. A URL that ends in ".abnf" is kept,
 * because it may refer to a file of that name in the repository.
 */
const URL_VALUE = /["'](?:https?|data):[^"']*(?<!\.abnf)["']/g;

/** A name with a wildcard or an entity can refer to any file. */
const INDIRECT_NAME = /\{::include\S*-(?:all|last)|&[#\w.-]+;/;

/** The text of all references in a file, one per line. */
export function referencesIn(text: string): string {
  const references = Array.from(text.matchAll(FILE_REFERENCE), ({ 0: whole, groups }) => {
    const reference = (groups?.link ?? whole).replace(URL_VALUE, "");
    const decoded = percentDecoded(reference);
    return decoded === reference ? reference : `${decoded}\n${reference}`;
  });
  return [...new Set(references)].join("\n");
}

/**
 * Whether the result of `referencesIn` may refer to this file or folder. Only the base name is
 * compared, not the whole path.
 */
export function mayReferTo(references: string, path: string): boolean {
  // xml2rfc adds ".xml" to the name of an include.
  const [, ...textsAfterName] = references.split(basename(path, ".xml"));
  return textsAfterName.some((text) => !/^[\w-]/.test(text)) || INDIRECT_NAME.test(references);
}

function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
