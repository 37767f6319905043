// Writes the markup that `link` adds around blocks: anchors such as `<a id="abnf-host"></a>` before
// a block, and the "Uses:" line after it. link-markup.ts finds this markup again.

import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Block, Document } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { prefixContinuationLines, prefixAt } from "../source/rewrite.js";
import { blockOfRule } from "./anchors.js";
import { ruleLink } from "./markdown.js";
import { requireMarkupWriter } from "./new-blocks.js";

type LinkTargets = ReadonlyMap<Rule, string>;

/** An anchor on each block that has none yet. */
export function blockAnchors(targets: LinkTargets): Edit[] {
  const byBlock = new Map(Array.from(targets, ([rule, target]) => [blockOfRule(rule), target]));
  return [...byBlock].flatMap(([{ anchor, addAnchor }, target]) =>
    anchor === undefined && addAnchor ? addAnchor(target) : [],
  );
}

/** An anchor for each rule, before its block. */
export function ruleAnchors(document: Document, targets: LinkTargets): Edit[] {
  const { source } = document;
  const markupWriter = requireMarkupWriter(document);
  const withoutAnchor = [...targets].filter(
    ([rule, target]) => blockOfRule(rule).anchor !== target,
  );
  return Array.from(
    groupBy(withoutAnchor, ([rule]) => blockOfRule(rule).anchorAt),
    ([at, group]) => {
      const span = source.span(at);
      const afterText =
        markupWriter.anchorsNeedEmptyLine &&
        !/(^|\n[ \t]*\n)$/.test(source.text.slice(Math.max(at - 80, 0), at));
      const text =
        (afterText ? "\n" : "") + markupWriter.anchors!(group.map(([, target]) => target));
      return { ...span, text: prefixContinuationLines(prefixAt(span), text) };
    },
  );
}

export function usedRuleLinkEdits(document: Document, targets: LinkTargets): Edit[] {
  const blocks = document.markupWriter?.uses ? [...groupBy(targets.keys(), blockOfRule)] : [];
  return blocks.flatMap(([block, rules]) => usesLine(document, block, rules, targets));
}

function usesLine(
  { source, markupWriter }: Document,
  block: Block,
  rules: readonly Rule[],
  targets: LinkTargets,
): Edit[] {
  const used = [...new Set(rules.flatMap(usesOf))].filter(
    (rule) => targets.has(rule) && blockOfRule(rule) !== block,
  );
  if (used.length === 0) return [];
  const links = used.map((rule) => ruleLink(rule.name, targets.get(rule)!));
  const prefix = prefixAt(source.span(block.at));
  const isFollowedByText = /^\n[ \t>]*[^\s>]/.test(source.text.slice(block.end, block.end + 200));
  const text =
    prefixContinuationLines(prefix, `\n\n${markupWriter!.uses!(links)}`) +
    (isFollowedByText ? `\n${prefix.trimEnd()}` : "");
  return [{ ...source.span(block.end), text }];
}
