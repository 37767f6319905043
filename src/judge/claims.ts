// Finds claims: statements in a document about where a name is defined, such as "The host rule is
// defined in [RFC3986]."
//
// Facts have priority over claims. A claim only chooses among the documents that are known to
// define the name, or points to a document whose names are unknown.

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

/** One sentence, to be tested for a link between one name and one citation of its passage. */
interface Statement {
  readonly passage: Passage;
  readonly sentence: string;
  readonly name: string;
  readonly citation: Citation;
  /** Whether the citation is in this sentence, and not only in its passage. */
  readonly cites: boolean;
  /** The keys of the undefined names that appear in the sentence. */
  readonly keys: ReadonlySet<string>;
}

const hasName = ({ keys, name }: Statement) => keys.has(name.toLowerCase());

/**
 * Whether the name cannot be an ordinary word: it has a digit, a hyphen or an inner capital. An
 * ordinary word, such as "host", needs more evidence that the sentence means the rule.
 */
const isDistinctive = ({ name, sentence }: Statement) =>
  /[\d-]/.test(name) || (/.[A-Z]/.test(name) && sentence.includes(name));

/**
 * Whether the text between the name and the citation has only other undefined names and linking
 * words, as in "host and port are defined in [URI]".
 */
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

/** Ordered from strongest to weakest. The last two do not count for tagged ABNF. */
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
    "a draft or an RFC is cited just before the block, or where the notation is introduced",
    ({ passage: { text, above }, name, citation }: Statement) =>
      (citation.isDraft === true || citation.document !== undefined) &&
      (above?.includes(name.toLowerCase()) === true ||
        (/ABNF|Backus/.test(text) && phrases.statesNotation.pattern.test(text))),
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
    "it is cited where the grammar is mentioned",
    ({ passage, sentence, cites, name }: Statement) =>
      passage.above?.includes(name.toLowerCase()) === true ||
      (cites && phrases.ruleWords.pattern.test(sentence)),
  ),
};

const kinds = Object.keys(claimSignals) as Claim["kind"][];

/** Whether the document states the source explicitly, for this name or for all undefined names. */
export function isStated({ kind }: Claim): boolean {
  return kind === "named" || kind === "rest";
}

/** Whether the claim is strong enough to count for tagged ABNF. */
export function isFirm({ kind }: Claim): boolean {
  return kind !== "near" && kind !== "general";
}

function wordsIn(text: string): string[] {
  return text.toLowerCase().match(/[a-z\d][\w-]*/g) ?? [];
}

/** A pattern with thousands of alternatives would be slower than reading every paragraph. */
const MAX_NAMES_IN_PATTERN = 200;

/**
 * Matches any text that is about the grammar, or has one of the names, even wrapped at a hyphen.
 */
function topicPattern(names: readonly string[]): RegExp {
  if (names.length > MAX_NAMES_IN_PATTERN) return /^/;
  const anyName = names.map((name) => name.replaceAll("-", String.raw`-\s*`)).join("|");
  return new RegExp(String.raw`${phrases.aboutGrammar.pattern.source}|\b(${anyName})\b`, "i");
}

/** Returns a function that lists the claims about one of `names`, strongest first. */
export function claimsOn(
  document: Document,
  fragments: readonly Fragment[],
  names: readonly string[],
): (name: string) => Claim[] {
  const undefinedKeys = new Set(names.map((name) => name.toLowerCase()));
  const topic = topicPattern([...undefinedKeys]);
  const sentences = passagesOf(document, fragments, topic).flatMap((passage) =>
    sentencesOf(passage.text).map((sentence) => ({
      passage,
      sentence,
      keys: new Set(wordsIn(sentence).filter((word) => undefinedKeys.has(word))),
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
      citationsNearestFirst(passage.citations, sentence, name).flatMap((citation) => {
        const cites = sentence.includes(citation.label);
        const statement = { passage, sentence, keys, name, citation, cites };
        const kind = kinds.find((one) => claimSignals[one].holds(statement));
        return kind ? { citation, kind, isInOneSentence: cites && hasName(statement) } : [];
      }),
    );
  const claimsByName = new Map<string, Claim[]>();
  return (name) =>
    cached(claimsByName, name, () =>
      claimsFor(name).sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind)),
    );
}

/**
 * Sorts the citations by their position after the name, because a name most likely comes from the
 * next citation that follows it.
 */
function citationsNearestFirst(
  citations: readonly Citation[],
  text: string,
  name: string,
): readonly Citation[] {
  const at = citations.length > 1 ? text.indexOf(name) : -1;
  // `>>> 0` turns -1 (the label is not found after the name) into a huge number, so it sorts last.
  const positionOf = ({ label }: Citation) => text.indexOf(label, at) >>> 0;
  return at < 0 ? citations : citations.toSorted((a, b) => positionOf(a) - positionOf(b));
}

/** A rule of another document that a prose value refers to. */
export interface ProseImport {
  readonly name: string;
  readonly citations: readonly Citation[];
  /** The prose value leaves no doubt about which name is meant. */
  readonly isNameCertain: boolean;
  /** The value is like `<defined in RFC 3261>`, so only the rule's own name says what is meant. */
  readonly isNameImplied?: boolean;
}

/**
 * Reads a prose value as an import. `<host, see [URI]>` names the imported rule. If a value such as
 * `<defined in RFC 3261>` is the whole definition, it imports the name that is being defined.
 */
export function proseImport(prose: Prose, definition: LocatedDefinition): ProseImport | undefined {
  const citations = citationsIn(prose.value, definition.fragment.document);
  if (citations.length === 0) return undefined;
  const [, name, verb] = phrases.proseNamingRule.pattern.exec(prose.value) ?? [];
  if (name && !phrases.notRuleNameInProse.pattern.test(name)) {
    return {
      name,
      citations,
      isNameCertain:
        verb !== undefined || name.toLowerCase() === definition.key || name.includes("-"),
    };
  }
  if (definition.expression !== prose) return undefined;
  const isNameImplied = phrases.proseGivingSource.pattern.test(prose.value);
  return { name: definition.name, citations, isNameCertain: isNameImplied, isNameImplied };
}
