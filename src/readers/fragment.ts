import { TooDeep } from "../abnf/elements.js";
import type { Notation } from "../abnf/notation.js";
import { parse } from "../abnf/parse.js";
import type { Definition, RuleList } from "../abnf/tree.js";
import { type Block, type Document, isAbnfType } from "./document.js";
import { LimitError } from "../source/error.js";
import { contentStart } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import type { Reason } from "../source/signal.js";

/** A block, parsed, with any blocks that continue its last rule. */
export interface Fragment extends ParsedBlock {
  readonly tagged: boolean;
  /** The block is certainly meant to be in this notation, so a problem in it is an error. */
  readonly isCertain: boolean;
  /** Why the block was accepted or rejected as grammar. */
  readonly reason: Reason;
  readonly definitions: readonly LocatedDefinition[];
}

/** A definition, with the fragment that contains it. */
export interface LocatedDefinition extends Definition {
  readonly fragment: Fragment;
}

/** The text of one or more blocks, parsed. */
export interface ParsedBlock extends RuleList {
  readonly document: Document;
  readonly block: Block;
  readonly continuations: readonly Block[];
  readonly text: MappedText;
  readonly notation: Notation;
}

export function parseBlocks(
  document: Document,
  blocks: readonly Block[],
  notation: Notation,
): ParsedBlock {
  const block = blocks[0]!;
  const continuations = blocks.slice(1);
  const text = continuations.length === 0 ? block.content() : joinedBlockText(blocks);
  try {
    const { definitions, strays, comments } = parse(text.text, notation);
    return { document, block, continuations, text, notation, definitions, strays, comments };
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    throw new LimitError(error.message, text.span(error.offset));
  }
}

export function fragmentOf(parsed: ParsedBlock, reason: Reason, isCertain: boolean): Fragment {
  const definitions: LocatedDefinition[] = [];
  // V8 copies an object many times faster by its property names than with "...".
  const { document, block, continuations, text, notation, strays, comments } = parsed;
  const fragment = {
    document,
    block,
    continuations,
    text,
    notation,
    strays,
    comments,
    definitions,
    tagged: isAbnfType(block.type),
    isCertain,
    reason,
  };
  for (const definition of parsed.definitions) {
    definitions.push(Object.assign(definition, { fragment }));
  }
  return fragment;
}

/** Joins the texts of the blocks with single line breaks, dropping empty lines between them. */
function joinedBlockText(blocks: readonly Block[]): MappedText {
  return MappedText.join(
    blocks.flatMap((block, index) => {
      const content = block.content();
      const end = content.text.trimEnd().length;
      const start = index === 0 ? 0 : contentStart(content.text);
      return [content.slice(start, end), content.substitute(end, end, "\n")];
    }),
  );
}

/** Whether a definition continues from one block into another. */
export function spansBlocks({ fragment, start, end }: LocatedDefinition): boolean {
  if (fragment.continuations.length === 0) return false;
  return fragment.text
    .slice(start, end)
    .segments.some((segment) => segment.length > 0 && segment.start === segment.end);
}
