// Finds which grammar notation a document says that it uses. For example, citing RFC 5234 declares
// ABNF, and "the augmented BNF of RFC 822" declares the older notation.

import { citationsIn, identityOf } from "../readers/citations.js";
import { type Document, onOneLine } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached, lazy } from "../source/collections.js";
import { sentencesOf, withoutMarkup } from "./context.js";
import { signal } from "../source/signal.js";

/** What a document says about its notation. */
export interface NotationDeclaration {
  readonly abnf: boolean;
  /**
   * It uses the older notation of RFC 822 or 2616. Computed lazily, because it searches the whole
   * text and is seldom needed.
   */
  readonly older: () => boolean;
  /** It declares a notation, or mentions any kind of BNF. */
  readonly grammar: boolean;
}

/** The numbers of the RFCs that define or use the older notation. */
const OLDER_RFC_NUMBER = /733|822|1123|1341|1521|1738|1945|2045|2068|2616|2617/;
const OLDER_RFC = new RegExp(`^rfc(${OLDER_RFC_NUMBER.source})$`);

/** RFC 2234 was the first to define ABNF in a document of its own. */
const FIRST_WITH_ABNF = 2234;

/**
 * Only this many mentions of a notation are examined. Most documents declare theirs early, and
 * later mentions, such as those in the grammar's comments, need not be read.
 */
const MAX_NOTATION_MENTIONS = 40;

const hasBnf = (text: string) => text.includes("BNF") || text.includes("Backus");

export const declarationSignals = {
  citesAbnf: signal(
    "cites-abnf",
    "the document cites the ABNF standard, or is it",
    (document: Document) =>
      /RFC[ .-]?[245]234|STD:? ?68\b/i.test(document.source.text) ||
      /^rfc[245]234$/.test(identityOf(document).self ?? ""),
  ),
  saysAbnf: signal("says-abnf", "the document mentions ABNF", ({ source }: Document) =>
    /ABNF|, ?abnf\]/.test(source.text),
  ),
  saysBnf: signal("says-bnf", "the document mentions a Backus-Naur form", ({ source }: Document) =>
    hasBnf(source.text),
  ),
  predatesAbnf: signal(
    "predates-abnf",
    "the document is an RFC from before ABNF",
    (document: Document) => Number(identityOf(document).self?.slice(3)) < FIRST_WITH_ABNF,
  ),
  citesOlder: signal(
    "cites-older-http",
    "the document builds on an HTTP that has the older notation",
    ({ source }: Document) => /RFC[ .-]?(2068|2616)|obsoletes\W{1,4}2616/i.test(source.text),
  ),
  namesOlder: signal(
    "names-older-notation",
    "the document takes its notation from RFC 822, 2045 or 2616",
    (document: Document) => {
      const { text } = document.source;
      if (!OLDER_RFC_NUMBER.test(text)) return false;
      let count = 0;
      for (const { index } of text.matchAll(/BNF|Backus|\bnotation\b/g)) {
        if (++count > MAX_NOTATION_MENTIONS) break;
        const sentencesBetween = (from: number, to: number) =>
          sentencesOf(withoutMarkup(text.slice(Math.max(from, 0), to)));
        const sentence = onOneLine(
          sentencesBetween(index - 250, index).at(-1)! + sentencesBetween(index, index + 300)[0]!,
        );
        const cited = citationsIn(sentence, document).map((citation) => citation.document ?? "");
        if (
          cited.some((name) => OLDER_RFC.test(name)) &&
          !cited.some((name) => /^rfc[245]234$/.test(name))
        ) {
          return true;
        }
      }
      return false;
    },
  ),
};

const declarationCache = new Cache<Document, NotationDeclaration>();

export function declarationOf(document: Document): NotationDeclaration {
  return cached(declarationCache, document, () => {
    const { citesAbnf, saysAbnf, saysBnf, predatesAbnf, citesOlder, namesOlder } =
      declarationSignals;
    const cites = citesAbnf.holds(document);
    const namesOlderNotation = lazy(() => namesOlder.holds(document));
    const older = lazy(() => namesOlderNotation() || predatesAbnf.holds(document));
    const abnf = cites || (saysAbnf.holds(document) && !older() && !citesOlder.holds(document));
    return { abnf, older, grammar: abnf || saysBnf.holds(document) || namesOlderNotation() };
  });
}
