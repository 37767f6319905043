// Finds the other documents that a document cites, such as "[HTTP]" or "RFC 9110", and reads from
// its header which RFC it is and which RFCs it obsoletes.

import { type Document, DRAFT, rfcNameIn, citedDocumentIn } from "./document.js";

export interface Citation {
  /** As written in the document: "[HTTP]" or "RFC 9110". */
  readonly label: string;
  /** "rfc9110", if it is an RFC. */
  readonly document: string | undefined;
  readonly isDraft?: boolean;
}

/**
 * Matches "[HTTP]", "[RFC 9110]" or "RFC 9110". It does not match the start of a rule name such as
 * "rfc1123-date".
 */
const CITATION = /\[(?<label>[^[\]\s]+(?: \w+)?)\]|\b(?:RFC|[Rr]fc(?!\d+-))[ -]?\d{2,5}\b/g;

/** The start of a `CITATION`. It is quicker to find, and does not depend on line breaks. */
export const START_OF_CITATION = /\[|RFC|[Rr]fc/;

export function citationsIn(text: string, document: Document): Citation[] {
  const found = new Map<string, Citation>();
  for (const { 0: whole, groups } of text.matchAll(CITATION)) {
    const label = groups?.label;
    const work = (label && document.references().get(label)) || citedDocumentIn(whole);
    if (work === DRAFT) found.set(whole, { label: whole, document: undefined, isDraft: true });
    else if (work || (label && isReferenceLabel(label, document))) {
      found.set(work ?? whole, { label: whole, document: work });
    }
  }
  return [...found.values()];
}

/** If the document has no list of references, anything that looks like a label is accepted. */
function isReferenceLabel(label: string, document: Document): boolean {
  const references = document.references();
  return references.has(label) || (references.size === 0 && /^[A-Z][\w.-]+$/.test(label));
}

/** Matches "rfc5234", "rfc2119" or "[ABNF]", for example. */
const NOTATION_DOCUMENT = /^rfc(2234|4234|5234|7405|2119|8174)$|^\[(ABNF|STD68)\]$/i;

/**
 * Whether the citation is of ABNF itself or of the requirement key words (BCP 14). Such a citation
 * does not tell where a rule comes from.
 */
export function citesAbnfOrKeywords({ label, document }: Citation): boolean {
  return NOTATION_DOCUMENT.test(document ?? label);
}

/**
 * The RFCs that a document cites anywhere. `<abstract>` elements are skipped, because the abstract
 * in a reference entry is the text of another document.
 */
export function citedRfcs(document: Document): Set<string> {
  const { source, format } = document;
  const text =
    format.layout === "marked"
      ? source.text.replace(/<abstract>[^]*?<\/abstract>/g, "")
      : source.text;
  const mentioned = text.match(/(?<![a-z])(?:RFC[ .-]?|rfc)\d{3,5}(?![\d-])/g) ?? [];
  const names = [...document.references().values(), ...Array.from(new Set(mentioned), rfcNameIn)];
  return new Set(names.flatMap((name) => (name && name !== DRAFT ? name : [])));
}

/** Matches "Request for Comments: 9110" or "RFC # 822" at the start of a line. */
const PRINTED_RFC_NUMBER =
  /^\s*(?:(?:Request for Comments|RFC) ?[:#]|Request for Comments(?= \d+(?: {3}|$))) *(?:RFC)? *(?<printed>\d+)/;

/** Matches ` number="9110` or ` number: 9110`. */
const RFC_NUMBER_ATTRIBUTE = /\snumber(?:=["']|: *)(?<attribute>\d+)/;

const RFC_NUMBER_IN_HEADER = new RegExp(
  `${PRINTED_RFC_NUMBER.source}|${RFC_NUMBER_ATTRIBUTE.source}`,
  "im",
);

/** Matches "number: 9110", but not on an indented line, which would belong to a reference. */
const RFC_NUMBER_IN_FRONT_MATTER = /^(?:number|rfc): *(?<attribute>\d+)/im;

/**
 * Matches "Obsoletes: 2818, 7230" or `obsoletes="2818`. On a printed page, the list may continue on
 * the next line, after the text of the right-hand column.
 */
const OBSOLETES_LIST =
  /\bobsoletes\W{1,4}(?<list>(?:(?:RFCs? ?)?\d{3,5}(?:,(?: {3,}.*)?\s*| ?))+)/i;

/** Reads from the header which RFC the document is, and which RFCs it obsoletes. */
export function identityOf({ source, format }: Document): {
  self: string | undefined;
  obsoletes: string[];
} {
  const { text } = source;
  const root = format.layout === "marked" ? text.search(/<rfc\s/) : -1;
  const header = root >= 0 ? text.slice(root, text.indexOf(">", root)) : text.slice(0, 1500);
  const hasFrontMatter = format.layout === "marked" && text.startsWith("---");
  const number = (hasFrontMatter ? RFC_NUMBER_IN_FRONT_MATTER : RFC_NUMBER_IN_HEADER).exec(
    header,
  )?.groups;
  const list = OBSOLETES_LIST.exec(header)?.groups?.list ?? "";
  return {
    self: number ? `rfc${Number(number.printed ?? number.attribute)}` : undefined,
    obsoletes: (list.replace(/, {3,}.*/g, ",").match(/\d+/g) ?? []).map(
      (digits) => `rfc${Number(digits)}`,
    ),
  };
}
