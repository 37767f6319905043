import { plainRulesIn } from "../judge/unread.js";
import { blockAfter, directivesNamed } from "../readers/directives.js";
import type { Block } from "../readers/document.js";
import { lastAtOrBefore, lazy } from "../source/collections.js";
import type { Check } from "./check.js";

/** With the section that kramdown-rfc discards. */
const COMMENT = /<!--[^]*?(?:-->|$)|\{::comment\}[^]*?(?:\{:\/|$)|\n--- fluff\n[^]*?(?=\n---|$)/g;

/** What is plainly ABNF, and was neither taken nor passed over for a reason, is named once. */
export const unreadAbnf: Check = function* ({ grammar, findings }) {
  const { document, fragments, passedOver } = grammar;
  const { source, format, blocks } = document;
  // In a printed text and a grammar file, every such line is judged.
  if (format.layout !== "marked" || findings.some(({ code }) => code === "malformed-document")) {
    return;
  }
  const judged = new Set<Block | undefined>([
    ...[...fragments, ...passedOver.map(({ fragment }) => fragment)].flatMap(
      ({ block, continuations }) => [block, ...continuations],
    ),
    ...directivesNamed(document, "ignore", "example", "counterexample").flatMap(
      (one) => blockAfter(document, one) ?? [],
    ),
    // CDDL holds ABNF in its strings, as data.
    ...blocks.filter(({ type }) => /cddl/i.test(type)),
  ]);
  const comments = lazy(() =>
    Array.from(source.text.matchAll(COMMENT), ({ 0: text, index }) => ({
      at: index,
      end: index + text.length,
    })),
  );
  const [first, ...others] = plainRulesIn(
    source.text,
    ({ at, name }) =>
      judged.has(around(blocks, at)) ||
      grammar.own(name) !== undefined ||
      around(comments(), at) !== undefined,
  );
  if (!first) return;
  const block = around(blocks, first.at);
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

function around<T extends { at: number; end: number }>(
  ranges: readonly T[],
  at: number,
): T | undefined {
  const range = ranges[lastAtOrBefore(ranges, at, (one) => one.at)];
  return range && at < range.end ? range : undefined;
}
