// What the words of a document say about where a name comes from. Facts come first: a claim only
// chooses among the documents that define a name, or speaks for one of which nothing is known.

import type { Prose } from "../abnf/tree.js";
import { type Citation, citationsIn } from "../readers/citations.js";
import type { Document } from "../readers/document.js";
import { cached } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { sentencesOf } from "./context.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { type Passage, passagesOf } from "./passages.js";
import { signal } from "../source/signal.js";

export interface Claim {
  readonly citation: Citation;
  readonly kind: keyof typeof claimSignals;
  /** One sentence has both the name and the citation. */
  readonly isInOneSentence?: boolean;
}

/** One sentence, held against one name and one citation of its passage. */
interface Statement {
  readonly passage: Passage;
  readonly sentence: string;
  readonly name: string;
  readonly citation: Citation;
  /** Whether the citation is in this sentence, and not only in its passage. */
  readonly cites: boolean;
  /** Of the names that the document lacks, the keys of those in the sentence. */
  readonly keys: ReadonlySet<string>;
}

const hasName = ({ keys, name }: Statement) => keys.has(name.toLowerCase());

/** A name that is also a common word needs more to show that the rule is meant. */
const isDistinctive = ({ name, sentence }: Statement) =>
  /[\d-]/.test(name) || (/.[A-Z]/.test(name) && sentence.includes(name));

/** Whether nothing but a list of names and words such as "are defined in" leads from the name to the citation. */
function leadsToCitation(statement: Statement): boolean {
  const { sentence, name, citation, keys } = statement;
  const end = sentence.lastIndexOf(citation.label);
  const start = sentence.lastIndexOf(name, end);
  const between = sentence.slice(start + name.length, end).replace(/\([^()]*\)/g, "");
  return (
    start >= 0 &&
    (isDistinctive(statement) || phrases.isDefinedIn.pattern.test(between)) &&
    wordsIn(between).every((word) => keys.has(word) || phrases.linkingWord.pattern.test(word))
  );
}

/** From the strongest to the weakest. The last two do not count for tagged ABNF. */
export const claimSignals = {
  named: signal(
    "source-stated",
    "a sentence says that it is defined there",
    (one: Statement) =>
      one.cites &&
      hasName(one) &&
      one.sentence.includes(one.name) &&
      (leadsToCitation(one) ||
        (phrases.ruleWords.pattern.test(one.sentence) &&
          phrases.sourceVerbs.pattern.test(one.sentence))),
  ),
  rest: signal(
    "source-of-the-rest",
    "the rules that are not defined are said to come from there, or a comment on the rule cites that",
    ({ passage, sentence, cites, name }: Statement) =>
      passage.beside?.includes(name.toLowerCase()) === true ||
      (cites &&
        phrases.remainingRules.pattern.test(sentence) &&
        phrases.aboutGrammar.pattern.test(sentence)),
  ),
  basis: signal(
    "builds-on",
    "the document says that it uses the rules of that one",
    ({ sentence, cites, keys }: Statement) =>
      cites && keys.size === 0 && phrases.buildsOnRules.pattern.test(sentence),
  ),
  leading: signal(
    "cited-for-block",
    "a draft or an RFC is cited where the block is led into, or where the notation is stated",
    ({ passage: { text, above }, name, citation }: Statement) =>
      (citation.isDraft === true || citation.document !== undefined) &&
      (above?.includes(name.toLowerCase()) === true ||
        (/ABNF|Backus/.test(text) && /5234|\[ABNF\]|\b(uses|notation)\b/.test(text))),
  ),
  near: signal(
    "cited-near-name",
    "a paragraph has the name and the citation",
    (one: Statement) =>
      hasName(one) &&
      (one.cites || isDistinctive(one) || phrases.aboutGrammar.pattern.test(one.passage.text)),
  ),
  general: signal(
    "cited-for-grammar",
    "it is cited where the grammar is spoken of",
    ({ passage, sentence, cites, name }: Statement) =>
      passage.above?.includes(name.toLowerCase()) === true ||
      (cites && phrases.ruleWords.pattern.test(sentence)),
  ),
};

const kinds = Object.keys(claimSignals) as Claim["kind"][];

/** Whether it is said of this name, or of all that are not defined. */
export function isStated({ kind }: Claim): boolean {
  return kind === "named" || kind === "rest";
}

/** Whether it is one of the statements that count for tagged ABNF. */
export function isFirm({ kind }: Claim): boolean {
  return kind !== "near" && kind !== "general";
}

function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[a-z\d][\w-]*/g) ?? [];
}

/** For each of the names, the claims from the strongest to the weakest. */
export function claimsOn(
  document: Document,
  fragments: readonly Fragment[],
  names: readonly string[],
): (name: string) => Claim[] {
  const lacking = new Set(names.map((name) => name.toLowerCase()));
  const sentences = passagesOf(document, fragments).flatMap((passage) =>
    sentencesOf(passage.text).map((sentence) => ({
      passage,
      sentence,
      keys: new Set(wordsIn(sentence).filter((word) => lacking.has(word))),
    })),
  );
  const relevant = sentences.filter(
    ({ passage, sentence, keys }) =>
      keys.size > 0 ||
      phrases.aboutGrammar.pattern.test(sentence) ||
      (passage.beside ?? passage.above)?.length,
  );
  const claimsFor = (name: string) =>
    relevant.flatMap(({ passage, sentence, keys }) =>
      nextFirst(passage.citations, sentence, name).flatMap((citation) => {
        const cites = sentence.includes(citation.label);
        const statement = { passage, sentence, keys, name, citation, cites };
        const kind = kinds.find((one) => claimSignals[one].holds(statement));
        return kind ? { citation, kind, isInOneSentence: cites && hasName(statement) } : [];
      }),
    );
  const known = new Map<string, Claim[]>();
  return (name) =>
    cached(known, name, () =>
      claimsFor(name).sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind)),
    );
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

/** The rule that a prose value stands for. `plainly` says that it leaves no doubt of the name. */
export interface ProseImport {
  readonly name: string;
  readonly citations: readonly Citation[];
  readonly plainly: boolean;
}

/** `<host, see [URI]>` names its rule. `<defined in RFC 3261>`, as a whole rule, means the same name. */
export function proseImport(prose: Prose, definition: LocatedDefinition): ProseImport | undefined {
  const citations = citationsIn(prose.value, definition.fragment.document);
  if (citations.length === 0) return undefined;
  const [, name, verb] = phrases.proseNamingRule.pattern.exec(prose.value) ?? [];
  if (name && !phrases.notRuleNameInProse.pattern.test(name)) {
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
