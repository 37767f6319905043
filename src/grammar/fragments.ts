import { TooDeep } from "../abnf/elements.js";
import { parse } from "../abnf/parse.js";
import { type Block, type Document, isAbnfType } from "../readers/document.js";
import { LimitError } from "../source/error.js";
import { contentStart } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import { blockAfter, directivesNamed } from "./directives.js";
import type { Fragment, PassedOver, Placed } from "./grammar.js";
import { judge } from "./untagged.js";

/** No type, or one that does not rule ABNF out. */
const VAGUE_TYPE = /^(|text|txt|text\/plain|ascii-art|inline|bnf|\w+\/abnf)$/i;
const HAS_HEAD = /^[^\S\n]*<?[A-Za-z][\w-]*>?\s{0,80}(=|::?=)/m;
const CONTINUES = /^(?:\s|;.*\n){0,2000}\/(?!=)/;

/** Decides which blocks are ABNF, and parses them. */
export function fragmentsOf(document: Document): {
  fragments: Fragment[];
  passedOver: PassedOver[];
} {
  const excluded = new Map<Block | undefined, PassedOver["why"]>();
  for (const directive of directivesNamed(document, "ignore", "example", "counterexample")) {
    excluded.set(
      blockAfter(document, directive),
      directive.name === "ignore" ? "ignored" : "example",
    );
  }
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

  const candidates = groups.map(([block, ...rest]) => fragmentOf(document, block!, rest));
  const verdicts = judge(
    candidates.filter(({ block }) => !excluded.has(block)),
    document,
  );
  const fragments: Fragment[] = [];
  const passedOver: PassedOver[] = [];
  for (const fragment of candidates) {
    const why = excluded.get(fragment.block) ?? verdicts.get(fragment);
    if (why) passedOver.push({ fragment, why });
    else fragments.push(fragment);
  }
  return { fragments, passedOver };
}

export function fragmentOf(
  document: Document,
  block: Block,
  continuations: readonly Block[] = [],
): Fragment {
  const text = continuations.length === 0 ? block.content() : joined([block, ...continuations]);
  const tagged = isAbnfType(block.type);
  const definitions: Placed[] = [];
  let list;
  try {
    list = parse(text.text);
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    throw new LimitError(error.message, text.span(error.offset));
  }
  const fragment = {
    ...list,
    document,
    block,
    continuations,
    text,
    tagged,
    sure: tagged,
    definitions,
  };
  for (const definition of list.definitions) {
    definitions.push(Object.assign(definition, { fragment }));
  }
  return fragment;
}

/** The texts of the blocks, with one line break and no empty line between each two. */
function joined(blocks: readonly Block[]): MappedText {
  return MappedText.join(
    blocks.flatMap((block, index) => {
      const content = block.content();
      const end = content.text.trimEnd().length;
      const start = index === 0 ? 0 : contentStart(content.text);
      return [content.slice(start, end), content.substitute(end, end, "\n")];
    }),
  );
}

/** Whether a definition runs on from one block into another. */
export function spansBlocks({ fragment, start, end }: Placed): boolean {
  if (fragment.continuations.length === 0) return false;
  return fragment.text
    .slice(start, end)
    .segments.some((segment) => segment.length > 0 && segment.start === segment.end);
}
