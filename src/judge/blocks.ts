// What an untagged block shows by itself, and by the words that lead up to it.

import { isOf } from "../abnf/tokens.js";
import { nodesOf } from "../abnf/tree.js";
import { type Document, isAbnfType } from "../readers/document.js";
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
  /** Of the definitions that could be rules. */
  readonly rules: readonly Traits[];
}

export function candidateOf(parsed: ParsedBlock): CandidateBlock {
  const traits = parsed.definitions.map(isAbnfType(parsed.block.type) ? taggedTraits : traitsOf);
  return { parsed, traits, rules: traits.filter(({ objection }) => !objection) };
}

const declared = ({ parsed }: CandidateBlock) => declarationOf(parsed.document);
const isMarked = ({ rules }: CandidateBlock) => rules.some(({ marked, sound }) => marked && sound);
const allSound = ({ traits }: CandidateBlock) =>
  traits.every(({ sound, objection }) => sound && !objection);

/** A bar between bare names joins octets as often as it chooses. */
const mayJoin = ({ older, definition }: Traits) =>
  older &&
  !nodesOf(definition.expression).some((node) =>
    isOf(node, "string", "prose", "repetition", "option"),
  );

/** `item+`, `item?` or `{ item }`, which no form of ABNF has. */
const EBNF_OPERATOR = /[\w)\]][+?](\s|$)|\s\{[^{}]*\}/;

/** Reasons to pass a block over, unless it defines a name that the grammar lacks. */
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
      const others = traits.length - rules.length + parsed.strays.length / 2;
      return (
        !isMarked(candidate) &&
        others > rules.filter(({ hinted }) => hinted).length * 2 + rules.length / 2
      );
    },
  ),
  signal(
    "amid-code",
    "it stands among the statements of a program",
    (candidate: CandidateBlock) =>
      !isMarked(candidate) &&
      linesAround(candidate.parsed).some((line) =>
        /^\s*([{}]|(if|while|for|switch) ?\(|(IF|ELSE|ENDIF|WHILE|FOR)\b|(else|endif|end ?if|return|do|then|begin|end)\W*$|(if|elif|while|for) .*(:|then|do)\s*$|\/\*|# )|(\S[{}]|\);|\) \{|\*\/)\s*$/.test(
          line,
        ),
      ),
  ),
  signal("other-language", "it is introduced as another language", (candidate: CandidateBlock) => {
    const { parsed } = candidate;
    const words = `${parsed.block.section?.title ?? ""}. ${parsed.block.title ?? ""}. ${sentenceBefore(parsed)}`;
    const isEbnf =
      !declared(candidate).abnf &&
      EBNF_OPERATOR.test(parsed.text.text.replace(/"[^"\n]*"|'[^'\n]*'|<[^<>\n]*>|;.*/g, "x"));
    const isOtherBnf =
      (phrases.otherBnf.pattern.test(words) || (isEbnf && /\bBNF\b/.test(words))) &&
      candidate.traits.some(({ sound }) => !sound);
    return (
      !isMarked(candidate) &&
      (phrases.otherLanguage.pattern.test(words) || isOtherBnf) &&
      !words.includes("ABNF")
    );
  }),
  signal(
    "spaces-in-names",
    "its names have spaces in them, as in classic BNF",
    ({ parsed }: CandidateBlock) => /^\s*<\w+ [\w ]+>\s*::=/m.test(parsed.text.text),
  ),
];

/** Reasons to take a block which leave no doubt that it is meant as a grammar. */
export const strongEvidence = [
  signal(
    "own-notation",
    "it has notation that nothing but ABNF has",
    (candidate: CandidateBlock) =>
      isMarked(candidate) ||
      (candidate.rules.some(({ marked }) => marked) &&
        declared(candidate).grammar &&
        !speaksOfCddl(candidate)),
  ),
  signal(
    "called-abnf",
    "the sentence or the title before it calls it ABNF",
    ({ parsed, rules }: CandidateBlock) =>
      rules.some(({ hinted }) => hinted) &&
      /BNF\b/.test(
        `${sentenceBefore(parsed)} ${parsed.block.title ?? ""} ${parsed.block.section?.title ?? ""}`,
      ),
  ),
];

const cddl = new WeakMap<Document, boolean>();

function speaksOfCddl({ parsed: { document } }: CandidateBlock): boolean {
  return cached(cddl, document, () => /\bCDDL\b/.test(document.source.text));
}

/** A reason to ask for proof, or a firm link to the grammar. */
export const likeCddl = signal(
  "may-be-cddl",
  "the document uses CDDL, much of which is valid ABNF",
  (candidate: CandidateBlock) =>
    speaksOfCddl(candidate) && !/\bABNF\b.*:$/.test(sentenceBefore(candidate.parsed)),
);

/** Reasons to take a block that leave some doubt. */
export const weakEvidence = [
  signal(
    "holds-together",
    "its rules use each other, and come down to strings",
    (candidate: CandidateBlock) => {
      const { rules } = candidate;
      const keys = new Set(rules.map(({ definition }) => definition.key));
      return (
        allSound(candidate) &&
        keys.size === rules.length &&
        rules.some(({ uses, definition }) =>
          uses.some((key) => keys.has(key) && key !== definition.key),
        ) &&
        rules.some(
          ({ hinted, definition }) =>
            hinted &&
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
          one.hinted &&
          one.sound &&
          (!one.older ||
            ((!declared(candidate).abnf || declared(candidate).older()) && !mayJoin(one))),
      ) && declared(candidate).grammar,
  ),
  signal(
    "spells-text",
    "it builds a coined name from strings",
    (candidate: CandidateBlock) =>
      allSound(candidate) &&
      candidate.rules.some(
        ({ hinted, older, definition: { name, expression } }) =>
          hinted &&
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
        allSound(candidate) &&
        phrases.introducesGrammar.pattern.test(sentence) &&
        (sentence.endsWith(":")
          ? candidate.rules.some(
              ({ hinted, uses, definition }) =>
                hinted ||
                ((uses.length !== 1 || /[A-Z-]/.test(definition.name)) &&
                  declared(candidate).grammar),
            )
          : /grammar|BNF/.test(sentence) &&
            candidate.rules.some(
              ({ definition: { name } }) => name.length > 2 && sentence.includes(name),
            ))
      );
    },
  ),
  signal(
    "new-value",
    "it gives a coined name a word, where the text speaks of a grammar",
    (candidate: CandidateBlock) =>
      allSound(candidate) &&
      candidate.rules.every(
        ({ definition: { name, expression } }) =>
          /^[a-z][a-z\d]*(-[a-z\d]+)+$/.test(name) &&
          (expression.kind === "prose" ||
            (expression.kind === "string" && /^[\w-]+$/.test(expression.value))),
      ) &&
      declared(candidate).grammar &&
      !isIllustration(candidate.parsed) &&
      phrases.introducesDefinition.pattern.test(paragraphBefore(candidate.parsed)),
  ),
  signal("named-in-title", "it defines what its section is about", (candidate: CandidateBlock) => {
    const words = candidate.parsed.block.section?.title.match(/[\w-]+/g) ?? [];
    const [only, other] = candidate.rules;
    return (
      !other &&
      allSound(candidate) &&
      only!.uses.length === 1 &&
      /^[a-z]/.test(only!.definition.tokens[2]!.text) &&
      /^[A-Z]/.test(only!.definition.name) &&
      words.some((word) => word === only!.definition.name) &&
      /\b(header|field)\b/i.test(words.join(" ")) &&
      declared(candidate).grammar
    );
  }),
  signal("keyword", "it gives the spelling of its own name", (candidate: CandidateBlock) => {
    const letters = (text: string) => text.toLowerCase().replace(/[^a-z\d]/g, "");
    return (
      allSound(candidate) &&
      candidate.rules.every(
        ({ definition: { name, expression } }) =>
          expression.kind === "string" &&
          letters(expression.value).length > 2 &&
          letters(name).includes(letters(expression.value)),
      ) &&
      declared(candidate).grammar
    );
  }),
];
