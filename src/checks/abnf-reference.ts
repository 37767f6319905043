// Reports a draft that has ABNF but does not cite RFC 5234 as a normative reference, or that uses
// `%s` or `%i` but does not cite RFC 7405:
//
//     unit = %s"kg"   ; needs both RFC 5234 and RFC 7405

import type { Token } from "../abnf/tokens.js";
import { nameSpan, spanIn } from "../grammar/grammar.js";
import { identityOf } from "../readers/citations.js";
import type { Document } from "../readers/document.js";
import { lineStart } from "../source/file.js";
import type { Check } from "./check.js";

export const abnfReference: Check = function* ({ grammar }) {
  const { document, fragments } = grammar;
  const definitions = fragments.flatMap((one) => (one.notation === "abnf" ? one.definitions : []));
  // Only blocks that are printed in the text form of an RFC have a width limit.
  const isDraft = fragments.some(({ block }) => block.width < Infinity);
  const [first] = definitions;
  if (!first || !isDraft) return;
  const cites = (rfcs: string) =>
    new RegExp(`(?:RFC|rfc)[ .-]?(${rfcs})(?!\\d)`).exec(document.source.text)?.[1] ??
    [...document.references().values()].find((name) =>
      new RegExp(`^rfc(${rfcs})$`).test(name ?? ""),
    );
  const failsToCite = (rfc: string) => !cites(rfc) && document.references().size > 0;
  const predatesRfc5234 = () => Number(identityOf(document).self?.slice(3)) <= 5234;
  if (failsToCite("5234") && !predatesRfc5234() && !/STD ?68/.test(document.source.text)) {
    const obsoleteRfc = cites("2234|4234");
    const message = obsoleteRfc
      ? `RFC ${obsoleteRfc.replace("rfc", "")} is obsolete; cite RFC 5234 for ABNF`
      : "this document has ABNF, but does not cite RFC 5234, which defines it";
    yield { code: "abnf-reference", at: nameSpan(first), message };
  }
  if (isOnlyInformative(document)) {
    const message = "RFC 5234 is only an informative reference; a grammar makes it a normative one";
    yield { code: "abnf-reference", severity: "note", at: nameSpan(first), message };
  }
  const isPrefixed = ({ kind, text }: Token) => kind === "string" && text.startsWith("%");
  const user = definitions.find(({ tokens }) => tokens.some(isPrefixed));
  if (user && failsToCite("7405")) {
    const token = user.tokens.find(isPrefixed)!;
    const message = `${token.text.slice(0, 2)} comes from RFC 7405, which this document does not cite`;
    yield { code: "abnf-reference", at: spanIn(user, token), message };
  }
};

/**
 * The start of a list of references: `normative:` in kramdown-rfc's front matter, or
 * `<name>Informative References` or `title="Normative References"` in RFC XML.
 */
const REFERENCE_LIST =
  /(?:(?:non-)?normative|informative)(?::(?<=^\w+:)| ref(?<=(?:<name[^<>]*>|title=["'])[\w-]+ ref))/gim;
/**
 * An entry for RFC 5234 in such a list: an indented `RFC5234:` or `ABNF: RFC5234` in front matter,
 * or `reference.RFC.5234`, `&RFC5234;` or `<reference anchor="RFC5234"` in RFC XML.
 */
const REFERENCE_ENTRY =
  /^ +(?:[\w.-]+: *)?RFC5234\b|reference\.RFC\.5234|&RFC5234;|<reference anchor=["']RFC5234/;

function isOnlyInformative({ source: { text }, format }: Document): boolean {
  const mentions = Array.from(text.matchAll(/RFC\.?5234/g), ({ index }) => ({
    index,
    line: text.slice(Math.max(lineStart(text, index), index - 100), index + 9),
  }));
  const hasMention = (pattern: RegExp) => mentions.some(({ line }) => pattern.test(line));
  // kramdown-rfc and mmark can also say it in a citation: "!" is normative, and "?" informative.
  if (hasMention(/!(?:[\w.-]+=)?RFC5234/)) return false;
  const entry = mentions.findLast(({ line }) => REFERENCE_ENTRY.test(line));
  if (!entry) return hasMention(/\?(?:[\w.-]+=)?RFC5234/);
  // In RFC XML, the lists are in the back matter.
  const backAt = format.name === "xml" ? Math.max(text.lastIndexOf("<back>", entry.index), 0) : 0;
  const list = [...text.slice(backAt, entry.index).matchAll(REFERENCE_LIST)].at(-1);
  return /^(?:informative|non-)/i.test(list?.[0] ?? "");
}
