import { blockAfter, directivesNamed } from "../readers/directives.js";
import { type Block, type Document, isAbnfType } from "../readers/document.js";
import { type Fragment, fragmentOf } from "../readers/fragment.js";
import { withOnlyRules } from "./lines.js";
import { inItsNotation, parseIn } from "./notations.js";
import type { Reason } from "../source/signal.js";
import { TAGGED, type Verdict, verdictsOn } from "./verdicts.js";

/** A block that has something of ABNF about it, but was not taken. */
export interface PassedOver {
  readonly fragment: Fragment;
  readonly why: NonNullable<Verdict["why"]>;
}

const facts = {
  ignore: { name: "ignored", reason: "a directive says to ignore it" },
  example: { name: "example", reason: "a directive marks it as an example" },
};

/** No type, or one that does not rule ABNF out. */
const VAGUE_TYPE =
  /^(|text|txt|plain(text)?|text\/plain|none|ascii-art|drawing|inline|bnf|grammar|\w+\/abnf)$/i;
const HAS_HEAD = /^[^\S\n]*<?[A-Za-z][\w-]*>?\s{0,80}(\/?=|::?=)/m;
const CONTINUES = /^(?:\s|;.*\n){0,2000}\/(?!=)/;

/** Decides which blocks are grammar, and in which notation, and parses them. */
export function fragmentsOf(document: Document): {
  fragments: Fragment[];
  passedOver: PassedOver[];
} {
  const excluded = new Map<Block | undefined, Reason>();
  for (const directive of directivesNamed(document, "ignore", "example", "counterexample")) {
    excluded.set(
      blockAfter(document, directive),
      directive.name === "ignore" ? facts.ignore : facts.example,
    );
  }
  const all = continuedBlocksOf(document, excluded).map((blocks) => parseIn(document, blocks));
  const open = all.filter(({ block }) => !excluded.has(block));
  const verdicts = open.every(({ block }) => isAbnfType(block.type)) ? undefined : verdictsOn(open);
  const taken = open.filter((parsed) => !verdicts?.get(parsed)!.why);
  const settle = withOnlyRules(taken.map((parsed) => inItsNotation(parsed, taken)));
  const settled = new Map(taken.map((parsed, index) => [parsed, settle[index]!]));

  const fragments: Fragment[] = [];
  const passedOver: PassedOver[] = [];
  for (const parsed of all) {
    const directive = excluded.get(parsed.block);
    const { reason, sure, why } = directive
      ? { reason: directive, sure: false, why: "directive" as const }
      : (verdicts?.get(parsed) ?? TAGGED);
    if (why) passedOver.push({ fragment: fragmentOf(parsed, reason, false), why });
    else fragments.push(fragmentOf(settled.get(parsed)!, reason, sure));
  }
  return { fragments, passedOver };
}

/** The blocks that may hold rules. A tagged one that starts with "/" continues the one before it. */
function continuedBlocksOf(document: Document, excluded: ReadonlyMap<unknown, unknown>): Block[][] {
  const groups: Block[][] = [];
  for (const block of document.blocks) {
    const tagged = isAbnfType(block.type);
    if (!tagged && !(VAGUE_TYPE.test(block.type) && HAS_HEAD.test(block.content().text))) continue;
    const continues = tagged && !excluded.has(block) && CONTINUES.test(block.content().text);
    const previous =
      continues && groups.findLast(([first]) => !excluded.has(first) && isAbnfType(first!.type));
    if (previous) previous.push(block);
    else groups.push([block]);
  }
  return groups;
}
