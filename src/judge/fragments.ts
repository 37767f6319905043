// The entry point of the judge: turns the blocks of a document into fragments. For example,
// `<sourcecode type="abnf">` becomes a fragment unless a directive excludes it, while an untagged
// `<artwork>` becomes one only if verdicts.ts accepts it.

import { blockAfter, directivesNamed } from "../readers/directives.js";
import { type Block, type Document, isAbnfType } from "../readers/document.js";
import { type Fragment, fragmentOf } from "../readers/fragment.js";
import { withOnlyRules } from "./lines.js";
import { inItsNotation, parseIn } from "./notations.js";
import type { Reason } from "../source/signal.js";
import { TAGGED, type Verdict, verdictsOn } from "./verdicts.js";

/** A block that looks somewhat like ABNF, but was not accepted as grammar. */
export interface RejectedBlock {
  readonly fragment: Fragment;
  readonly why: NonNullable<Verdict["why"]>;
}

const DIRECTIVE_REASONS = {
  ignore: { name: "ignored", reason: "a directive says to ignore it" },
  example: { name: "example", reason: "a directive marks it as an example" },
};

/** A block type that is empty or does not exclude ABNF, such as "text" or "ascii-art". */
const GENERIC_BLOCK_TYPE =
  /^(|text|txt|plain(text)?|text\/plain|none|ascii-art|drawing|inline|bnf|grammar|\w+\/abnf)$/i;

/** A line that starts like a definition: `name =`, `name :=` or `<name> ::=`. */
const LINE_WITH_DEFINITION = /^[^\S\n]*<?[A-Za-z][\w-]*>?\s{0,80}(\/?=|::?=)/m;

/** Text that starts with "/" (but not "/="), after any whitespace and comments. */
const STARTS_WITH_ALTERNATIVE = /^(?:\s|;.*\n){0,2000}\/(?!=)/;

/** Decides which blocks are grammar, and in which notation, and parses them. */
export function fragmentsOf(document: Document): {
  fragments: Fragment[];
  passedOver: RejectedBlock[];
} {
  const excluded = new Map<Block | undefined, Reason>();
  for (const directive of directivesNamed(document, "ignore", "example", "counterexample")) {
    excluded.set(
      blockAfter(document, directive),
      directive.name === "ignore" ? DIRECTIVE_REASONS.ignore : DIRECTIVE_REASONS.example,
    );
  }
  const all = continuedBlocksOf(document, excluded).map((blocks) => parseIn(document, blocks));
  const candidates = all.filter(({ block }) => !excluded.has(block));
  const verdicts = candidates.every(({ block }) => isAbnfType(block.type))
    ? undefined
    : verdictsOn(candidates);
  const accepted = candidates.filter((parsed) => !verdicts?.get(parsed)!.why);
  const cleaned = withOnlyRules(accepted.map((parsed) => inItsNotation(parsed, accepted)));
  const cleanedByBlock = new Map(accepted.map((parsed, index) => [parsed, cleaned[index]!]));

  const fragments: Fragment[] = [];
  const passedOver: RejectedBlock[] = [];
  for (const parsed of all) {
    const directive = excluded.get(parsed.block);
    const { reason, sure, why } = directive
      ? { reason: directive, sure: false, why: "directive" as const }
      : (verdicts?.get(parsed) ?? TAGGED);
    if (why) passedOver.push({ fragment: fragmentOf(parsed, reason, false), why });
    else fragments.push(fragmentOf(cleanedByBlock.get(parsed)!, reason, sure));
  }
  return { fragments, passedOver };
}

/**
 * The blocks that may contain rules, in groups that are parsed together. A tagged block that starts
 * with "/" continues the previous tagged block.
 */
function continuedBlocksOf(document: Document, excluded: ReadonlyMap<unknown, unknown>): Block[][] {
  const groups: Block[][] = [];
  for (const block of document.blocks) {
    const tagged = isAbnfType(block.type);
    if (
      !tagged &&
      !(GENERIC_BLOCK_TYPE.test(block.type) && LINE_WITH_DEFINITION.test(block.content().text))
    ) {
      continue;
    }
    const continues =
      tagged && !excluded.has(block) && STARTS_WITH_ALTERNATIVE.test(block.content().text);
    const previous =
      continues && groups.findLast(([first]) => !excluded.has(first) && isAbnfType(first!.type));
    if (previous) previous.push(block);
    else groups.push([block]);
  }
  return groups;
}
