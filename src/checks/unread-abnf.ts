// Reports ABNF that was not read. It may be in a block with a typo in its tag, or it may be a line
// that is clearly a rule, outside any ABNF block.
//
//     ~~~ anbf
//     label = 2ALPHA "/" 4*6DIGIT
//     ~~~

import { type Grammar } from "../grammar/grammar.js";
import { nearest } from "../grammar/suggest.js";
import { plainRulesIn, type PlainRule } from "../judge/unread.js";
import { blocksMarked } from "../readers/directives.js";
import { type Block, isAbnfType } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { lastAtOrBefore, lazy, cached } from "../source/collections.js";
import { lineEnd } from "../source/file.js";
import type { Check } from "./check.js";

/** Text that is never published. Each kind runs to the end of the file if it is not closed. */
const UNPUBLISHED_TEXT = new RegExp(
  [
    /<!--[^]*?(?:-->|$)/.source, // <!-- an XML comment -->
    /\{::comment\}[^]*?(?:\{:\/|$)/.source, // {::comment} a kramdown comment {:/comment}
    /\n--- fluff\n[^]*?(?=\n---|$)/.source, // the "--- fluff" section, which kramdown-rfc discards
  ].join("|"),
  "g",
);

/** Whether some block reads as ABNF, or was meant to be tagged as ABNF, and was not checked. */
export function hasUncheckedRules(grammar: Grammar): boolean {
  return (
    mistypedBlocks(grammar).length > 0 ||
    swallowedFences(grammar).length > 0 ||
    grammar.passedOver.some(({ why }) => why === "untagged") ||
    unreadRules(grammar).some(({ at }) => rangeContaining(grammar.document.blocks, at))
  );
}

/** The blocks whose tag is one typo away from "abnf", and is not the name of another notation. */
function mistypedBlocks({ document }: Grammar): Block[] {
  const ignored = blocksMarked(document, "ignore");
  return document.blocks.filter(
    (block) =>
      !isAbnfType(block.type) &&
      !/^([a-z]?bnf|x?abnf[\d+])$/i.test(block.type) &&
      nearest("abnf", [{ name: block.type }]) !== undefined &&
      !ignored.includes(block),
  );
}

/** Matches a block up to a line in it that has the same fence, the tag "abnf", and text below. */
const FENCE_IN_FENCE = /^(?<marks>~{3,}(?!~)|`{3,}(?!`))[^]*?\n(?=\k<marks> ?abnf.*\n\s*[^\s`~])/;

/**
 * The Markdown fences tagged as ABNF that are inside another block with the same fence. A block
 * that shows Markdown on purpose needs a different fence, or it would end with the inner one.
 */
function swallowedFences({ document, fragments }: Grammar): { block: Block; at: number }[] {
  if (document.format.layout !== "marked") return [];
  return document.blocks.flatMap((block) => {
    const text = document.source.text.slice(block.at, block.end);
    const inner = FENCE_IN_FENCE.exec(text);
    const isRead = () => fragments.some((fragment) => fragment.block === block);
    return inner && !isRead() && !blocksMarked(document, "ignore").includes(block)
      ? { block, at: block.at + inner[0].length }
      : [];
  });
}

export const unreadAbnf: Check = function* ({ grammar, findings }) {
  const { source, format, blocks } = grammar.document;
  if (findings.some(({ code }) => code === "malformed-document")) return;
  for (const { type, at } of mistypedBlocks(grammar)) {
    const message = `this block has the type "${type}", so it was not checked; did you mean "abnf"?`;
    yield { code: "unread-abnf", at: source.span(at, at + 1), message };
  }
  for (const { block, at } of swallowedFences(grammar)) {
    yield {
      code: "unread-abnf",
      at: source.span(at, lineEnd(source.text, at)),
      message: "this ABNF block was not checked, because the fence before it is not closed",
      related: [{ message: "that fence", at: source.span(block.at, block.at + 3) }],
    };
  }
  const [first, ...others] = unreadRules(grammar);
  if (!first) return;
  const block = rangeContaining(blocks, first.at);
  const hasMarkup = format.howToTag && (format.name !== "xml" || source.text.includes("<rfc"));
  const where = block
    ? `its block has the type "${block.type}"`
    : hasMarkup
      ? "it is in no block"
      : "files of this kind are not checked";
  yield {
    code: "unread-abnf",
    ...(block && grammar.rules.length > 0 && { severity: "note" }),
    rule: first.name,
    at: source.span(first.at, first.at + first.name.length),
    message: `"${first.name}"${others.length > 0 ? ` and ${others.length} more look like ABNF, but were` : " looks like ABNF, but was"} not read, since ${where}`,
    remedy: hasMarkup
      ? `to have it checked, ${block ? "" : "put it in a block and "}${format.howToTag}`
      : 'to have it checked, keep the rules in a .abnf file; or list this file under the setting "exclude"',
  };
};

const uncheckedRulesCache = new Cache<Grammar, PlainRule[]>();

function unreadRules(grammar: Grammar): PlainRule[] {
  // In plain text and in a grammar file, every line that looks like a rule was already examined.
  if (grammar.document.format.layout !== "marked") return [];
  return cached(uncheckedRulesCache, grammar, () => findUnreadRules(grammar));
}

function findUnreadRules(grammar: Grammar): PlainRule[] {
  const { document, fragments, passedOver } = grammar;
  const { source, blocks } = document;
  const examined = new Set<Block | undefined>([
    ...[...fragments, ...passedOver.map(({ fragment }) => fragment)].flatMap(
      ({ block, continuations }) => [block, ...continuations],
    ),
    ...blocksMarked(document, "ignore", "example", "counterexample"),
    ...mistypedBlocks(grammar),
    ...swallowedFences(grammar).map(({ block }) => block),
    // CDDL can contain ABNF in its strings, where it is only data.
    ...blocks.filter(({ type }) => /cddl/i.test(type)),
  ]);
  const comments = lazy(() =>
    Array.from(source.text.matchAll(UNPUBLISHED_TEXT), ({ 0: text, index }) => ({
      at: index,
      end: index + text.length,
    })),
  );
  return plainRulesIn(source.text, {
    hasOffset: (at) => examined.has(rangeContaining(blocks, at)),
    hasRule: ({ at, name }) =>
      grammar.ownRule(name) !== undefined || rangeContaining(comments(), at) !== undefined,
  });
}

function rangeContaining<T extends { at: number; end: number }>(
  ranges: readonly T[],
  at: number,
): T | undefined {
  const range = ranges[lastAtOrBefore(ranges, at, (one) => one.at)];
  return range && at < range.end ? range : undefined;
}
