import { isCode } from "../abnf/tokens.js";
import { type Prose, referencesOf } from "../abnf/tree.js";
import { type Document, flowed, rfcNameIn } from "../readers/document.js";
import { cached, Memo } from "../source/collections.js";
import { allDefinitions, type Fragment, type Grammar, type Placed } from "./grammar.js";

export interface Citation {
  /** As the document spells it: "[HTTP]" or "RFC 9110". */
  readonly label: string;
  /** "rfc9110", if it is an RFC. */
  readonly document: string | undefined;
}

/** What a document says about where a rule comes from. */
export interface Origin {
  readonly name: string;
  readonly citations: readonly Citation[];
  /**
   * "stated": in so many words. "implied": by naming it beside a citation. "blanket": of all rules
   * that it does not define. "guessed": it only says that it builds on that document's grammar.
   */
  readonly certainty: "stated" | "implied" | "blanket" | "guessed";
}

export function citationsIn(text: string, document: Document): Citation[] {
  const citations = new Map<string, Citation>();
  for (const [whole, label] of text.matchAll(
    /\[([^[\]\s]+(?: \w+)?)\]|\b(?:RFC|[Rr]fc(?!\d+-))[ -]?\d{2,5}\b/g,
  )) {
    const references = document.references();
    const name = (label && references.get(label)) || rfcNameIn(whole);
    // Without a list of references, anything that looks like a label may be one.
    const isLabel =
      label !== undefined &&
      (references.has(label) ||
        (references.size === 0 && /^[A-Z][\w.-]+$/.test(label)) ||
        /^I-D\.| document$/.test(label));
    if (name || isLabel) citations.set(name ?? whole, { label: whole, document: name });
  }
  return [...citations.values()];
}

/** `<host, see [URI]>` names its rule. `<defined in RFC 3261>`, as a whole rule, means the same name. */
export function proseOrigin(prose: Prose, definition: Placed): Origin | undefined {
  const citations = citationsIn(prose.value, definition.fragment.document);
  if (citations.length === 0) return undefined;
  const named =
    /^\s*["']?([A-Za-z][\w-]*)["']?(?:\s*[,;:]|\s+(?:rule|from|(?:as |is )?(?:defined|specified) in)\b)/.exec(
      prose.value,
    )?.[1];
  if (named && !/^(as|see|imported|taken|defined|section|the|rfc\d*)$/i.test(named))
    return { name: named, citations, certainty: "stated" };
  return definition.expression === prose
    ? { name: definition.name, citations, certainty: "implied" }
    : undefined;
}

const SAYS_SOURCE = /\b(defin|import|specifi|borrow|taken|from|describ|reus)/i;
const STATES_SOURCE = /\b(defined|specified|imported|borrowed|taken|reused)\b|\bfrom (\[|RFC)/i;
const ABOUT_GRAMMAR =
  /\b(ABNF|BNF|rules?|productions?|non-?terminals?|terminals?|tokens?|grammar|syntax|elements?|symbols?)\b/i;
const BLANKET =
  /\b(not (otherwise |explicitly |further )?(defined|specified|listed)|undefined|(other|remaining|missing) (\S+ ){0,2}(rules|productions|definitions|non-?terminals|terminals))\b/i;
const BUILDS_ON =
  /\b(extend|augment|build|updat|amend|import|inherit|reus|based)\w* (\S+ ){0,6}(ABNF|grammar|syntax|rules|productions|definitions)\b|\b(us(es?|ing)|some|several|following) (\S+ ){0,3}(rules|productions|non-?terminals)\b|\b(ABNF|syntax) (\S+ ){0,3}(used|defined) (by|in)\b/i;
/** Citing the notation itself says nothing of where rules come from. */
const NOTATION = /^rfc(2234|4234|5234|7405|2119|8174)$|^\[(ABNF|STD68)\]$/i;

const known = new Memo<Grammar, ReadonlyMap<string, Origin>>();

/** The origin of each name that the document uses or extends without defining it, by key. */
export function originsOf(grammar: Grammar): ReadonlyMap<string, Origin> {
  return cached(known, grammar, () => findOrigins(grammar));
}

function findOrigins(grammar: Grammar): Map<string, Origin> {
  const { document } = grammar;
  const wanted = new Map<string, string>();
  for (const { rule, definition } of allDefinitions(grammar)) {
    if (rule.extension && !rule.scope.baseOf(rule.name)) wanted.set(rule.key, rule.name);
    for (const { name, key } of referencesOf(definition.expression))
      if (!rule.scope.lookup(name)) wanted.set(key, name);
  }
  const origins = new Map<string, Origin>();
  if (wanted.size === 0) return origins;

  const general = { blanket: [] as Citation[], guessed: [] as Citation[] };
  const record = (key: string, citations: readonly Citation[], certainty: Origin["certainty"]) => {
    const before = origins.get(key);
    const [first, second] =
      certainty === "stated" && before?.certainty !== "stated"
        ? [citations, before?.citations]
        : [before?.citations, citations];
    const all = new Map(
      [...(first ?? []), ...(second ?? [])].map((citation) => [
        citation.document ?? citation.label,
        citation,
      ]),
    );
    origins.set(key, {
      name: wanted.get(key)!,
      citations: [...all.values()],
      certainty: before?.certainty === "stated" ? "stated" : certainty,
    });
  };
  // Most passages can be passed over at a glance, if there are few names to look for.
  const naming = new RegExp(wanted.size > 500 ? "" : [...wanted.keys()].join("|"), "i");
  for (const passage of passagesOf(grammar)) {
    if (!naming.test(passage) && !ABOUT_GRAMMAR.test(passage)) continue;
    const citations = citationsIn(passage, document).filter(
      ({ label, document }) => !NOTATION.test(document ?? label),
    );
    if (citations.length === 0) continue;
    for (const sentence of passage.split(/(?<=[.!?])\s+(?=[A-Z])/)) {
      const near = citations.filter(({ label }) => sentence.includes(label));
      if (ABOUT_GRAMMAR.test(sentence) && BLANKET.test(sentence)) general.blanket.push(...near);
      else if (BUILDS_ON.test(sentence)) general.guessed.push(...near);
      const stated = near.length > 0 && STATES_SOURCE.test(sentence);
      for (const word of new Set(sentence.toLowerCase().match(/[a-z][\w-]*/g))) {
        if (!wanted.has(word)) continue;
        // A name that is also a common word counts only where the passage is about definitions.
        if (/[\d-]/.test(word) || SAYS_SOURCE.test(passage) || ABOUT_GRAMMAR.test(passage)) {
          record(
            word,
            [...near, ...citations],
            stated && (/[\d-]/.test(word) || ABOUT_GRAMMAR.test(sentence)) ? "stated" : "implied",
          );
        }
      }
    }
  }
  // A document that extends another's rule is written against that document's grammar.
  for (const { key, extension } of grammar.rules)
    if (extension) general.guessed.push(...(origins.get(key)?.citations ?? []));
  const citations = [...general.blanket, ...general.guessed];
  for (const key of citations.length > 0 ? wanted.keys() : []) {
    if (!origins.has(key))
      record(key, citations, general.blanket.length > 0 ? "blanket" : "guessed");
  }
  return origins;
}

/** Paragraphs and comments. A paragraph that ends in a colon is read with the list after it. */
function passagesOf({ document, fragments }: Grammar): string[] {
  const passages = fragments.flatMap(commentsOf);
  let lead = "";
  for (const paragraph of document.paragraphs()) {
    if (paragraph.text.length > 200) lead = "";
    if (!lead && !/\[|RFC/.test(paragraph.text)) continue;
    const text = flowed(paragraph.text);
    passages.push(lead + text);
    if (text.endsWith(":"))
      lead = text.includes("[") && ABOUT_GRAMMAR.test(text) ? `${text.slice(-300)} ` : "";
    else if (text.endsWith(".")) lead = "";
  }
  return passages;
}

/** Each run of comments. One within a rule is read with the names on the line that it follows. */
function commentsOf({ definitions, comments }: Fragment): string[] {
  const passages: string[] = [];
  for (const tokens of [comments, ...definitions.map((definition) => definition.tokens)]) {
    let names: string[] = [];
    tokens.forEach((token, index) => {
      if (isCode(token)) {
        if (token.indent >= 0) names = [];
        if (token.kind === "name") names.push(token.text);
        return;
      }
      const before = tokens[index - 1];
      if (!before || isCode(before) || token.afterEmptyLine)
        passages.push(`Rules ${names.join(" ")}. Comment:`);
      passages[passages.length - 1] += ` ${token.text.replace(/^;+/, "").trim()}`;
    });
  }
  // "defined in the SDP specification" cites a document, though by no label.
  return passages.map((passage) =>
    passage.replace(
      /\b((?:defined in|imported from) )(?!\[|RFC|Section|Appendix|this|Figure)(?:the )?([A-Z]\w+)/,
      "$1[$2 document]",
    ),
  );
}
