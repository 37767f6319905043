// Signals that decide whether an untagged block is grammar, from its content and the text that
// introduces it. For example, `id = 1*DIGIT` is accepted because only ABNF has that notation, and
// `total = a + b` is rejected. Evidence from other blocks is in neighbours.ts.

import { hasKind } from "../abnf/tokens.js";
import { nodesOf } from "../abnf/tree.js";
import { type Document, isAbnfType } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { paragraphBefore, linesAround, sentenceBefore } from "./context.js";
import { declarationOf } from "./declaration.js";
import type { ParsedBlock } from "../readers/fragment.js";
import { signal } from "../source/signal.js";
import { taggedTraits, type Traits, traitsOf } from "./traits.js";
import { isIllustration } from "./variants.js";

export interface CandidateBlock {
  readonly parsed: ParsedBlock;
  /** One for each definition. */
  readonly traits: readonly Traits[];
  /** The subset of `traits` with no objection: the definitions that could be rules. */
  readonly rules: readonly Traits[];
}

export function candidateOf(parsed: ParsedBlock): CandidateBlock {
  const traits = parsed.definitions.map(isAbnfType(parsed.block.type) ? taggedTraits : traitsOf);
  return { parsed, traits, rules: traits.filter(({ objection }) => !objection) };
}

const notationDeclaredFor = ({ parsed }: CandidateBlock) => declarationOf(parsed.document);
const hasValidAbnfOnlyRule = ({ rules }: CandidateBlock) =>
  rules.some((one) => one.hasAbnfOnlyNotation && one.parses);
const areAllValidRules = ({ traits }: CandidateBlock) =>
  traits.every((one) => !one.objection && one.parses);

/** In `key = a | b`, with only names, "|" means concatenation of octets as often as a choice. */
const barMayConcatenate = ({ older, definition }: Traits) =>
  older &&
  !nodesOf(definition.expression).some((node) =>
    hasKind(node, "string", "prose", "repetition", "option"),
  );

/** `item+`, `item?` or `{ item }`, which no form of ABNF has. */
const EBNF_OPERATOR = /[\w)\]][+?](\s|$)|\s\{[^{}]*\}/;

/** Strings, prose values and comments, in which an operator has no meaning. */
const QUOTED_OR_COMMENT = /"[^"\n]*"|'[^'\n]*'|<[^<>\n]*>|;.*/g;

/** How a line of a program can start, after its indentation. */
const PROGRAM_LINE_START = [
  /[{}]/,
  /(if|while|for|switch) ?\(/, // if (done)
  /(IF|ELSE|ENDIF|WHILE|FOR)\b/, // IF done THEN
  /(else|endif|end ?if|return|do|then|begin|end)\W*$/, // else:
  /(if|elif|while|for) .*(:|then|do)\s*$/, // for item in list:
  /\/\*|# /, // The start of a comment
]
  .map(({ source }) => source)
  .join("|");

/** How a line of a program can end: `x}`, `);`, `) {`, or the end of a C comment. */
const PROGRAM_LINE_END = /\S[{}]|\);|\) \{|\*\//.source;

/** Matches `while (more) {` and `send(reply);`, but not `reply = code SP text`. */
const PROGRAM_LINE = new RegExp(String.raw`^\s*(${PROGRAM_LINE_START})|(${PROGRAM_LINE_END})\s*$`);

/**
 * Reasons to reject a block. It can still be accepted later, if it defines a name that the grammar
 * uses and does not define.
 */
export const blockObjections = [
  signal(
    "no-rules-in-it",
    "none of its lines could be a rule",
    ({ rules }: CandidateBlock) => rules.length === 0,
  ),
  signal(
    "mostly-other-lines",
    "most of its lines could not be rules",
    (candidate: CandidateBlock) => {
      const { rules, traits, parsed } = candidate;
      const otherLines = traits.length - rules.length + parsed.strays.length / 2;
      return (
        !hasValidAbnfOnlyRule(candidate) &&
        otherLines >
          rules.filter(({ looksLikeAbnf }) => looksLikeAbnf).length * 2 + rules.length / 2
      );
    },
  ),
  signal(
    "amid-code",
    "it is among the statements of a program",
    (candidate: CandidateBlock) =>
      !hasValidAbnfOnlyRule(candidate) &&
      linesAround(candidate.parsed).some((line) => PROGRAM_LINE.test(line)),
  ),
  signal("other-language", "it is introduced as another language", (candidate: CandidateBlock) => {
    if (hasValidAbnfOnlyRule(candidate)) return false;
    const { parsed } = candidate;
    const words = `${parsed.block.section?.title ?? ""}. ${parsed.block.title ?? ""}. ${sentenceBefore(parsed)}`;
    const isEbnf = () =>
      !notationDeclaredFor(candidate).abnf &&
      EBNF_OPERATOR.test(parsed.text.text.replace(QUOTED_OR_COMMENT, "x"));
    const isOtherBnf =
      (phrases.otherBnf.pattern.test(words) || (/\bBNF\b/.test(words) && isEbnf())) &&
      candidate.traits.some(({ parses }) => !parses);
    return (phrases.otherLanguage.pattern.test(words) || isOtherBnf) && !words.includes("ABNF");
  }),
  signal(
    "spaces-in-names",
    "its names have spaces in them, as in classic BNF",
    ({ parsed }: CandidateBlock) => /^\s*<\w+ [\w ]+>\s*::=/m.test(parsed.text.text),
  ),
];

/** Reasons to accept a block that leave no doubt that it is meant as a grammar. */
export const strongEvidence = [
  signal(
    "own-notation",
    "it has notation that only ABNF has",
    (candidate: CandidateBlock) =>
      hasValidAbnfOnlyRule(candidate) ||
      (candidate.rules.some(({ hasAbnfOnlyNotation }) => hasAbnfOnlyNotation) &&
        notationDeclaredFor(candidate).grammar &&
        !mentionsCddl(candidate)),
  ),
  signal(
    "called-abnf",
    "the sentence or the title before it calls it ABNF",
    ({ parsed, rules }: CandidateBlock) =>
      rules.some(({ looksLikeAbnf }) => looksLikeAbnf) &&
      /BNF\b/.test(
        `${sentenceBefore(parsed)} ${parsed.block.title ?? ""} ${parsed.block.section?.title ?? ""}`,
      ),
  ),
];

const mentionsCddlCache = new Cache<Document, boolean>();

function mentionsCddl({ parsed: { document } }: CandidateBlock): boolean {
  return cached(mentionsCddlCache, document, () => /\bCDDL\b/.test(document.source.text));
}

/**
 * When this holds, weak evidence is not enough: the block needs strong evidence, or a firm link to
 * the rest of the grammar.
 */
export const mayBeCddl = signal(
  "may-be-cddl",
  "the document uses CDDL, much of which is valid ABNF",
  (candidate: CandidateBlock) =>
    mentionsCddl(candidate) && !/\bABNF\b.*:$/.test(sentenceBefore(candidate.parsed)),
);

/** Reasons to accept a block without being sure that it is meant as a grammar. */
export const weakEvidence = [
  signal(
    "holds-together",
    "its rules use each other, and end in strings",
    (candidate: CandidateBlock) => {
      const { rules } = candidate;
      const keys = new Set(rules.map(({ definition }) => definition.key));
      return (
        areAllValidRules(candidate) &&
        keys.size === rules.length &&
        rules.some(({ uses, definition }) =>
          uses.some((key) => keys.has(key) && key !== definition.key),
        ) &&
        rules.some(
          ({ looksLikeAbnf, definition }) =>
            looksLikeAbnf &&
            nodesOf(definition.expression).some(
              ({ kind }) => kind === "string" || kind === "prose",
            ),
        )
      );
    },
  ),
  signal(
    "in-declared-notation",
    "it is written like a grammar, and the document says that it has one",
    (candidate: CandidateBlock) =>
      candidate.rules.some(
        (one) =>
          one.looksLikeAbnf &&
          one.parses &&
          (!one.older ||
            ((!notationDeclaredFor(candidate).abnf || notationDeclaredFor(candidate).older()) &&
              !barMayConcatenate(one))),
      ) && notationDeclaredFor(candidate).grammar,
  ),
  signal(
    "spells-text",
    "it defines a hyphenated name with strings",
    (candidate: CandidateBlock) =>
      areAllValidRules(candidate) &&
      candidate.rules.some(
        ({ looksLikeAbnf, older, definition: { name, expression } }) =>
          looksLikeAbnf &&
          !older &&
          /[a-z]-[a-z]/i.test(name) &&
          nodesOf(expression).some(({ kind }) => kind === "string"),
      ),
  ),
  signal(
    "introduced-as-grammar",
    "the sentence before it calls it a grammar or a syntax",
    (candidate: CandidateBlock) => {
      const sentence = sentenceBefore(candidate.parsed);
      return (
        areAllValidRules(candidate) &&
        phrases.introducesGrammar.pattern.test(sentence) &&
        (sentence.endsWith(":")
          ? candidate.rules.some(
              ({ looksLikeAbnf, uses, definition }) =>
                looksLikeAbnf ||
                ((uses.length !== 1 || /[A-Z-]/.test(definition.name)) &&
                  notationDeclaredFor(candidate).grammar),
            )
          : phrases.mentionsGrammar.pattern.test(sentence) &&
            candidate.rules.some(
              ({ definition: { name } }) => name.length > 2 && sentence.includes(name),
            ))
      );
    },
  ),
  signal(
    "new-value",
    "it defines a hyphenated name as one word, and the text mentions a grammar",
    (candidate: CandidateBlock) =>
      areAllValidRules(candidate) &&
      candidate.rules.every(
        ({ definition: { name, expression } }) =>
          /^[a-z][a-z\d]*(-[a-z\d]+)+$/.test(name) &&
          (expression.kind === "prose" ||
            (expression.kind === "string" && /^[\w-]+$/.test(expression.value))),
      ) &&
      notationDeclaredFor(candidate).grammar &&
      !isIllustration(candidate.parsed) &&
      phrases.introducesDefinition.pattern.test(paragraphBefore(candidate.parsed)),
  ),
  signal("named-in-title", "it defines what its section is about", (candidate: CandidateBlock) => {
    const words = candidate.parsed.block.section?.title.match(/[\w-]+/g) ?? [];
    const [only, other] = candidate.rules;
    return (
      only !== undefined &&
      !other &&
      areAllValidRules(candidate) &&
      only.uses.length === 1 &&
      /^[a-z]/.test(only.definition.tokens[2]!.text) &&
      /^[A-Z]/.test(only.definition.name) &&
      words.some((word) => word === only.definition.name) &&
      phrases.mentionsField.pattern.test(words.join(" ")) &&
      notationDeclaredFor(candidate).grammar
    );
  }),
  signal("keyword", "it gives the spelling of its own name", (candidate: CandidateBlock) => {
    const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");
    return (
      areAllValidRules(candidate) &&
      candidate.rules.every(
        ({ definition: { name, expression } }) =>
          expression.kind === "string" &&
          letters(expression.value).length > 2 &&
          letters(name).includes(letters(expression.value)),
      ) &&
      notationDeclaredFor(candidate).grammar
    );
  }),
];
