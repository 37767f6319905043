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

/** A sentence of a passage, with the facts that do not depend on the name that is looked up. */
interface Sentence {
  readonly passage: Passage;
  readonly text: string;
  /** The keys of the undefined names that appear in it. */
  readonly undefinedKeys: ReadonlySet<string>;
  /** It has a word such as "rule" or "grammar". */
  readonly hasRuleWord: boolean;
  /** It is about all the rules that the document does not define. */
  readonly isAboutRemainingRules: boolean;
  /** It says that the document uses the rules of another one, without naming any. */
  readonly buildsOnRules: boolean;
  /** Its passage says that the document uses ABNF. */
  readonly passageIntroducesAbnf: boolean;
}

/** One sentence, to be tested for a link between one name and one citation of its passage. */
interface Statement {
  readonly sentence: Sentence;
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  readonly citation: Citation;
  /** Whether the citation is in this sentence, and not only in its passage. */
  readonly cites: boolean;
}

const hasName = ({ sentence, key }: Statement) => sentence.undefinedKeys.has(key);

/**
 * Whether the name cannot be an ordinary word: it has a digit, a hyphen or an inner capital. An
 * ordinary word, such as "host", needs more evidence that the sentence means the rule.
 */
const isDistinctive = ({ name, sentence }: Statement) =>
  /[\d-]/.test(name) || (/.[A-Z]/.test(name) && sentence.text.includes(name));

/**
 * Whether the text between the name and the citation has only other undefined names and linking
 * words, as in "host and port are defined in [URI]".
 */
function leadsToCitation(statement: Statement): boolean {
  const { name, citation } = statement;
  const { text, undefinedKeys } = statement.sentence;
  const end = text.lastIndexOf(citation.label);
  const start = text.lastIndexOf(name, end);
  const between = text.slice(start + name.length, end).replace(/\([^()]*\)/g, "");
  return (
    start >= 0 &&
    (isDistinctive(statement) || phrases.isDefinedIn.pattern.test(between)) &&
    wordsIn(between).every(
      (word) => undefinedKeys.has(word) || phrases.linkingWord.pattern.test(word),
    )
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
      one.sentence.text.includes(one.name) &&
      (leadsToCitation(one) ||
        (one.sentence.hasRuleWord && phrases.sourceVerbs.pattern.test(one.sentence.text))),
  ),
  rest: signal(
    "source-of-the-rest",
    "the rules that are not defined are said to come from there, or a comment on the rule cites that",
    ({ sentence, cites, key }: Statement) =>
      sentence.passage.beside?.includes(key) === true || (cites && sentence.isAboutRemainingRules),
  ),
  basis: signal(
    "builds-on",
    "the document says that it uses the rules of that one",
    ({ sentence, cites }: Statement) => cites && sentence.buildsOnRules,
  ),
  leading: signal(
    "cited-for-block",
    "a draft or an RFC is cited just before the block, or where the notation is introduced",
    ({ sentence, key, citation }: Statement) =>
      (citation.isDraft === true || citation.document !== undefined) &&
      (sentence.passage.above?.includes(key) === true || sentence.passageIntroducesAbnf),
  ),
  near: signal(
    "cited-near-name",
    "a paragraph has the name and the citation",
    (one: Statement) =>
      hasName(one) &&
      (one.cites ||
        isDistinctive(one) ||
        phrases.aboutGrammar.pattern.test(one.sentence.passage.text)),
  ),
  general: signal(
    "cited-for-grammar",
    "it is cited where the grammar is mentioned",
    ({ sentence, cites, key }: Statement) =>
      sentence.passage.above?.includes(key) === true || (cites && sentence.hasRuleWord),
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
 * Returns a test of whether a text is about the grammar, or has one of the names. A name is found
 * even if a line break follows one of its hyphens.
 */
function topicFilter(names: readonly string[]): (text: string) => boolean {
  if (names.length > MAX_NAMES_IN_PATTERN) return () => true;
  const anyName = names.map((name) => name.replaceAll("-", String.raw`-\s*`)).join("|");
  const hasAnyName = new RegExp(String.raw`\b(?:${anyName})\b`, "i");
  return (text) => phrases.aboutGrammar.pattern.test(text) || hasAnyName.test(text);
}

/** Returns a function that lists the claims about one of `names`, strongest first. */
export function claimsOn(
  document: Document,
  fragments: readonly Fragment[],
  names: readonly string[],
): (name: string) => Claim[] {
  const undefinedKeys = new Set(names.map((name) => name.toLowerCase()));
  const isOnTopic = topicFilter([...undefinedKeys]);
  const sentences = passagesOf(document, fragments, isOnTopic).flatMap((passage) =>
    relevantSentencesOf(passage, undefinedKeys),
  );
  const claimsByName = new Map<string, Claim[]>();
  return (name) => cached(claimsByName, name, () => claimsIn(sentences, name));
}

/**
 * The sentences that have an undefined name or are about the grammar. In a comment on a rule or a
 * paragraph before a block, all sentences are relevant.
 */
function relevantSentencesOf(passage: Passage, undefinedKeys: ReadonlySet<string>): Sentence[] {
  const isNextToRules = Boolean((passage.beside ?? passage.above)?.length);
  const passageIntroducesAbnf =
    /ABNF|Backus/.test(passage.text) && phrases.statesNotation.pattern.test(passage.text);
  const sentences: Sentence[] = [];
  for (const text of sentencesOf(passage.text)) {
    const keys = new Set(wordsIn(text).filter((word) => undefinedKeys.has(word)));
    const isAboutGrammar = phrases.aboutGrammar.pattern.test(text);
    if (keys.size === 0 && !isAboutGrammar && !isNextToRules) continue;
    sentences.push({
      passage,
      text,
      undefinedKeys: keys,
      hasRuleWord: phrases.ruleWords.pattern.test(text),
      isAboutRemainingRules: isAboutGrammar && phrases.remainingRules.pattern.test(text),
      buildsOnRules: keys.size === 0 && phrases.buildsOnRules.pattern.test(text),
      passageIntroducesAbnf,
    });
  }
  return sentences;
}

/** The claims that the sentences make about a name, strongest first. */
function claimsIn(sentences: readonly Sentence[], name: string): Claim[] {
  const key = name.toLowerCase();
  const claims: Claim[] = [];
  for (const sentence of sentences) {
    for (const citation of citationsNearestFirst(sentence, name)) {
      const cites = sentence.text.includes(citation.label);
      const statement = { sentence, name, key, citation, cites };
      const kind = kinds.find((one) => claimSignals[one].holds(statement));
      if (kind) claims.push({ citation, kind, isInOneSentence: cites && hasName(statement) });
    }
  }
  return claims.sort((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
}

/**
 * Sorts the citations by their position after the name, because a name most likely comes from the
 * next citation that follows it.
 */
function citationsNearestFirst({ passage, text }: Sentence, name: string): readonly Citation[] {
  const { citations } = passage;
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
