// What the words of a document say about where a name comes from. Facts come first: a claim only
// chooses among the documents that define a name, or speaks for one of which nothing is known.

import type { Prose } from "../abnf/tree.js";
import { type Citation, citationsIn } from "../readers/citations.js";
import type { Document } from "../readers/document.js";
import { cached } from "../source/collections.js";
import type { Fragment, Placed } from "./fragment.js";
import { ABOUT_GRAMMAR, type Passage, passagesOf } from "./passages.js";
import { type Reason, signal } from "./signal.js";

export interface Claim {
  readonly citation: Citation;
  /** It is said of this name; of all that are not defined; or it is only near the name or the grammar. */
  readonly strength: "stated" | "blanket" | "near" | "general";
  readonly reason: Reason;
}

/** What a sentence says whatever the name, and so is read only once. */
class Wording {
  readonly isOfGrammar: boolean;
  readonly mentionsGrammar: boolean;
  readonly isOfTheRest: boolean;
  private readonly lowerCase: string;
  private words: Set<string> | undefined;

  constructor(
    readonly text: string,
    readonly passage: Passage,
  ) {
    this.isOfGrammar = ABOUT_GRAMMAR.test(text);
    this.mentionsGrammar = /BNF|\b(grammar|syntax|rules?|productions?|(non-?)?terminals?)\b/i.test(
      text,
    );
    this.isOfTheRest =
      this.isOfGrammar &&
      /\b(not (otherwise |explicitly |further )?(defined|specified|listed)|undefined|(other|remaining|missing) (\S+ ){0,2}(rules|productions|definitions|non-?terminals|terminals))\b/i.test(
        text,
      );
    this.lowerCase = text.toLowerCase();
  }

  has(key: string): boolean {
    return (
      this.lowerCase.includes(key) &&
      (this.words ??= new Set(this.lowerCase.match(/[a-z][\w-]*/g))).has(key)
    );
  }
}

interface Sentence {
  readonly wording: Wording;
  readonly name: string;
  readonly key: string;
  readonly hasName: boolean;
  /** Whether the citation is in this sentence, and not only in its paragraph. */
  readonly cites: boolean;
}

/** A name that is also a common word needs more to show that the rule is meant. */
const isDistinctive = ({ name, wording: { text } }: Sentence) =>
  /[\d-]/.test(name) || (/.[A-Z]/.test(name) && text.includes(name));

export const claimSignals = {
  stated: signal(
    "source-stated",
    "a sentence says that it is defined there",
    (one: Sentence) =>
      one.hasName &&
      one.cites &&
      /\b(defined|specified|imported|borrowed|taken|reused)\b|\bfrom (\[|RFC)/i.test(
        one.wording.text,
      ) &&
      one.wording.text.includes(one.name) &&
      (isDistinctive(one) || one.wording.isOfGrammar),
  ),
  blanket: signal(
    "source-of-the-rest",
    "the rules that are not defined are said to come from there, or a comment beside it cites that",
    ({ wording, cites, key }: Sentence) =>
      wording.passage.beside?.includes(key) === true || (cites && wording.isOfTheRest),
  ),
  near: signal(
    "cited-near-name",
    "a paragraph has the name and the citation",
    (one: Sentence) =>
      one.hasName &&
      (one.cites || isDistinctive(one) || ABOUT_GRAMMAR.test(one.wording.passage.text)),
  ),
  general: signal(
    "cited-for-grammar",
    "it is cited where the grammar is spoken of",
    ({ wording, cites, key }: Sentence) =>
      wording.passage.above?.includes(key) === true || (cites && wording.mentionsGrammar),
  ),
};

const strengths = Object.keys(claimSignals) as Claim["strength"][];

/** For each of the names, the claims from the strongest to the weakest. */
export function claimsOn(
  document: Document,
  fragments: readonly Fragment[],
  names: readonly string[],
): (name: string) => Claim[] {
  // Most passages can be passed over at a glance, if there are few names to look for.
  const naming = new RegExp(names.length > 500 ? "" : names.join("|"), "i");
  const wordings = passagesOf(
    document,
    fragments,
    (text) => naming.test(text) || ABOUT_GRAMMAR.test(text) || text.trimEnd().endsWith(":"),
  ).flatMap((passage) =>
    passage.text.split(/(?<=[.!?])\s+(?=[A-Z])/).map((text) => new Wording(text, passage)),
  );
  const known = new Map<string, Claim[]>();
  return (name) => cached(known, name, () => claimsFor(name));

  function claimsFor(name: string): Claim[] {
    const key = name.toLowerCase();
    const claims: Claim[] = [];
    for (const wording of wordings) {
      const { text, passage, mentionsGrammar, isOfTheRest } = wording;
      const hasName = wording.has(key);
      if (
        !hasName &&
        !mentionsGrammar &&
        !isOfTheRest &&
        !(passage.beside ?? passage.above)?.includes(key)
      ) {
        continue;
      }
      for (const citation of nextFirst(passage.citations, text, name)) {
        const sentence = { wording, name, key, hasName, cites: text.includes(citation.label) };
        const strength = strengths.find((one) => claimSignals[one].holds(sentence));
        if (strength) claims.push({ citation, strength, reason: claimSignals[strength] });
      }
    }
    return claims.sort((a, b) => strengths.indexOf(a.strength) - strengths.indexOf(b.strength));
  }
}

/** Of several citations in a sentence, a name is likeliest to come from the next one after it. */
function nextFirst(
  citations: readonly Citation[],
  text: string,
  name: string,
): readonly Citation[] {
  const at = citations.length > 1 ? text.indexOf(name) : -1;
  // A label that does not follow has the index -1, which this makes the largest.
  const place = ({ label }: Citation) => text.indexOf(label, at) >>> 0;
  return at < 0 ? citations : citations.toSorted((a, b) => place(a) - place(b));
}

const NAMING_PROSE =
  /^\s*["']?([A-Za-z][\w-]*)["']?(?: rule)?[,;:]?\s+(?:(see|from|defined in)|(?:as |is )?(?:defined|specified) in|(?=\[|RFC))/;

/** The rule that a prose value stands for. `plainly` says that it leaves no doubt of the name. */
export interface ProseImport {
  readonly name: string;
  readonly citations: readonly Citation[];
  readonly plainly: boolean;
}

/** `<host, see [URI]>` names its rule. `<defined in RFC 3261>`, as a whole rule, means the same name. */
export function proseImport(prose: Prose, definition: Placed): ProseImport | undefined {
  const citations = citationsIn(prose.value, definition.fragment.document);
  if (citations.length === 0) return undefined;
  const [, name, verb] = NAMING_PROSE.exec(prose.value) ?? [];
  if (name && !/^(as|see|imported|taken|defined|section|from|in|per|the)$/i.test(name)) {
    return {
      name,
      citations,
      plainly: verb !== undefined || name.toLowerCase() === definition.key || name.includes("-"),
    };
  }
  return definition.expression === prose
    ? { name: definition.name, citations, plainly: false }
    : undefined;
}
