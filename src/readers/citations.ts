import { type Document, DRAFT, rfcNameIn, workNamedIn } from "./document.js";

export interface Citation {
  /** As the document spells it: "[HTTP]" or "RFC 9110". */
  readonly label: string;
  /** "rfc9110", if it is an RFC. */
  readonly document: string | undefined;
  readonly isDraft?: boolean;
}

/** In lower case and before a hyphen, "rfc1123" is part of a rule's name. */
const CITATION = /\[([^[\]\s]+(?: \w+)?)\]|\b(?:RFC|[Rr]fc(?!\d+-))[ -]?\d{2,5}\b/g;

export function citationsIn(text: string, document: Document): Citation[] {
  const found = new Map<string, Citation>();
  for (const { 0: whole, 1: label } of text.matchAll(CITATION)) {
    const work = (label && document.references().get(label)) || workNamedIn(whole);
    if (work === DRAFT) found.set(whole, { label: whole, document: undefined, isDraft: true });
    else if (work || (label && isReferenceLabel(label, document))) {
      found.set(work ?? whole, { label: whole, document: work });
    }
  }
  return [...found.values()];
}

/** Without a list of references, anything that looks like a label may be one. */
function isReferenceLabel(label: string, document: Document): boolean {
  const references = document.references();
  return references.has(label) || (references.size === 0 && /^[A-Z][\w.-]+$/.test(label));
}

/** Citing the notation itself, or the key words, says nothing of where rules come from. */
export function isOfNotation({ label, document }: Citation): boolean {
  return /^rfc(2234|4234|5234|7405|2119|8174)$|^\[(ABNF|STD68)\]$/i.test(document ?? label);
}

/** The RFCs that a document cites anywhere. The abstract of a reference is another document's text. */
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

/** What the header says: which RFC the document is, and which ones it takes the place of. */
export function identityOf({ source, format }: Document): {
  self: string | undefined;
  obsoletes: string[];
} {
  const { text } = source;
  const root = format.layout === "marked" ? text.search(/<rfc\s/) : -1;
  const header = root >= 0 ? text.slice(root, text.indexOf(">", root)) : text.slice(0, 1500);
  // In front matter, an indented line belongs to a reference.
  const number = (
    format.layout === "marked" && text.startsWith("---")
      ? /^(?:number|rfc): *(\d+)/im
      : /^\s*(?:(?:Request for Comments|RFC) ?[:#]|Request for Comments(?= \d+(?: {3}|$))) *(?:RFC)? *(\d+)|\snumber(?:=["']|: *)(\d+)/im
  ).exec(header);
  const list =
    /\bobsoletes\W{1,4}((?:(?:RFCs? ?)?\d{3,5}(?:,(?: {3,}.*)?\s*| ?))+)/i.exec(header)?.[1] ?? "";
  return {
    self: number ? `rfc${Number(number[1] ?? number[2])}` : undefined,
    obsoletes: (list.replace(/, {3,}.*/g, ",").match(/\d+/g) ?? []).map(
      (one) => `rfc${Number(one)}`,
    ),
  };
}
