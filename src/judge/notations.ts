// Chooses the notation in which a block is parsed: ABNF (`a = b / c`), or the older notation of RFC
// 822 and 2616 (`a = b | c`). Also recognises classical BNF (`<a> ::= b`), which is not supported.

import { isOlderMark } from "../abnf/notation.js";
import type { Token } from "../abnf/tokens.js";
import type { Definition } from "../abnf/tree.js";
import { type Block, type Document, isAbnfType } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { CandidateBlock } from "./blocks.js";
import { declarationOf } from "./declaration.js";
import { parseBlocks, type ParsedBlock } from "../readers/fragment.js";
import { AcceptedBlocks } from "./neighbours.js";
import { firstMatchingSignal, signal } from "../source/signal.js";

interface NotationCandidate {
  readonly parsed: ParsedBlock;
  /** All blocks of the grammar. */
  readonly all: readonly ParsedBlock[];
}

const hasOlderMark = ({ tokens }: Definition) => tokens.some(isOlderMark);

const olderThroughoutCache = new Cache<readonly ParsedBlock[], boolean>();

export const olderSignals = [
  signal(
    "tagged-older",
    "its type names the notation of RFC 822 or 2616",
    ({ parsed }: NotationCandidate) =>
      /^abnf(822|2616)$/i.test(parsed.block.type) &&
      (parsed.definitions.some(hasOlderMark) || !declarationOf(parsed.document).abnf),
  ),
  signal(
    "declares-older-only",
    "the document declares the older notation, and not ABNF",
    ({ parsed }: NotationCandidate) => {
      const declaration = declarationOf(parsed.document);
      return !declaration.abnf && declaration.older();
    },
  ),
  signal(
    "declares-older-too",
    "the document declares both notations, and the block has signs of the older",
    ({ parsed }: NotationCandidate) =>
      parsed.definitions.some(
        (one) => hasOlderMark(one) || one.tokens.some(({ text }) => text === '<">'),
      ) && declarationOf(parsed.document).older(),
  ),
  signal(
    "older-operator",
    'it has "::=" throughout, or ":=" in a document that cites MIME, which does too',
    ({ parsed: { block, definitions, document } }: NotationCandidate) => {
      const allHaveOperator = (operator: string) =>
        definitions.every(({ tokens }) => tokens[1]!.text === operator);
      const citesMime = () => /RFC[ .-]?(204[56]|2183|2231)|MIME/.test(document.source.text);
      return (
        !isAbnfType(block.type) &&
        (allHaveOperator("::=") || (allHaveOperator(":=") && citesMime()))
      );
    },
  ),
  signal(
    "older-throughout",
    "the document declares no ABNF, and uses the older notation throughout",
    ({ parsed, all }: NotationCandidate) =>
      !isAbnfType(parsed.block.type) &&
      !declarationOf(parsed.document).abnf &&
      cached(olderThroughoutCache, all, () => {
        const definitions = all.flatMap((one) => one.definitions);
        const modern = definitions.filter(
          (one) =>
            !hasOlderMark(one) &&
            one.tokens.some(({ kind }) => kind === "slash" || kind === "number"),
        );
        return definitions.filter(hasOlderMark).length > modern.length;
      }),
  ),
];

/** Only the older notation allows `<">` or `">"` in a prose value, as in `<any CHAR except <">>`. */
const NESTED_PROSE = /<[^<>\n]+(<"|">")/;

export function parseIn(document: Document, blocks: readonly Block[]): ParsedBlock {
  const parsed = parseBlocks(document, blocks, "abnf");
  const { text } = parsed.text;
  const startsNestedProse = ({ kind, start }: Token) =>
    kind === "prose" && text.slice(start, start + 200).search(NESTED_PROSE) === 0;
  const hasNestedProse =
    NESTED_PROSE.test(text) &&
    parsed.definitions.some(({ tokens }) => tokens.some(startsNestedProse)) &&
    declarationOf(document).older();
  return hasNestedProse ? parseBlocks(document, blocks, "older") : parsed;
}

/** Parses the block again if it is in the older notation. Otherwise returns it unchanged. */
export function inItsNotation(parsed: ParsedBlock, all: readonly ParsedBlock[]): ParsedBlock {
  const { document, block, continuations, definitions, notation } = parsed;
  const tagged = /^abnf(?!822|2616)\d*$/i.test(block.type);
  // The tag also declares a notation. A block that is tagged as ABNF stays ABNF if it parses or is
  // a bare grammar file, whatever the rest of the document says.
  if (
    notation === "older" ||
    (tagged && (document.format.layout === "bare" || !definitions.some(({ broken }) => broken)))
  ) {
    return parsed;
  }
  return firstMatchingSignal(olderSignals, { parsed, all })
    ? parseBlocks(document, [block, ...continuations], "older")
    : parsed;
}

export const classicalBnf = signal(
  "classical-bnf",
  'it is in a BNF with "::=" whose terminals have no quotes',
  ({ traits }: CandidateBlock) =>
    traits.some(
      ({ definition: { tokens } }) => tokens[0]!.kind === "prose" && tokens[1]!.text === "::=",
    ),
);

/**
 * The blocks that form a grammar in an unsupported BNF. There must be at least three definitions,
 * and one must use another, so that a few formulas do not count as a grammar.
 */
export function otherBnf(
  candidates: readonly CandidateBlock[],
  taken: AcceptedBlocks,
): Set<CandidateBlock> {
  const blocks = candidates.filter((one) => !taken.members.has(one) && classicalBnf.holds(one));
  const traits = blocks.flatMap((one) => one.traits);
  const keys = new Set(traits.map(({ definition }) => definition.key));
  const linked = traits.some(({ uses, definition }) =>
    uses.some((key) => key !== definition.key && keys.has(key)),
  );
  return new Set(traits.length >= 3 && linked ? blocks : []);
}
