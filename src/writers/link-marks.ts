import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Block, Document } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { continueWith, prefixAt } from "../source/rewrite.js";
import { blockOf, generatedParts } from "./anchors.js";
import { ruleLink } from "./markdown.js";
import { spellingOf } from "./new-blocks.js";

type Targets = ReadonlyMap<Rule, string>;

export function attributeAnchors({ source }: Document, targets: Targets): Edit[] {
  const bare = [...targets].filter(([rule]) => !blockOf(rule).anchor);
  const anchors = new Map(bare.map(([rule, target]) => [blockOf(rule).anchorAt, target]));
  return Array.from(anchors, ([at, target]) => {
    // In v2 an anchor gives a figure a number and a caption, unless that is turned off.
    const tag = source.text.slice(at - "<figure".length, source.text.indexOf(">", at));
    const quiet =
      tag.startsWith("<figure") && !/title\s*=/.test(tag) ? ' suppress-title="true"' : "";
    return { ...source.after(at), text: ` anchor="${target}"${quiet}` };
  });
}

/** Takes out what an earlier run wrote and writes it afresh, so that nothing stale is left. */
export function paragraphAnchors(document: Document, targets: Targets): Edit[] {
  const { source } = document;
  const spelling = spellingOf(document);
  const removals = generatedParts(document).map(({ at, end }) => ({
    ...source.span(at, end),
    text: "",
  }));
  const lacking = [...targets].filter(([rule, target]) => blockOf(rule).anchor !== target);
  const anchors = Array.from(
    groupBy(lacking, ([rule]) => blockOf(rule).anchorAt),
    ([at, group]) => {
      const span = source.span(at);
      const afterText =
        spelling.anchorsStandApart &&
        !/(^|\n[ \t]*\n)$/.test(source.text.slice(Math.max(at - 80, 0), at));
      const text = (afterText ? "\n" : "") + spelling.anchors!(group.map(([, target]) => target));
      return { ...span, text: continueWith(prefixAt(span), text) };
    },
  );
  return [...removals, ...anchors];
}

export function usesLines(document: Document, targets: Targets): Edit[] {
  const blocks = document.spelling?.uses ? [...groupBy(targets.keys(), blockOf)] : [];
  return blocks.flatMap(([block, rules]) => usesLine(document, block, rules, targets));
}

function usesLine(
  { source, spelling }: Document,
  block: Block,
  rules: readonly Rule[],
  targets: Targets,
): Edit[] {
  const used = [...new Set(rules.flatMap(usesOf))].filter(
    (rule) => targets.has(rule) && blockOf(rule) !== block,
  );
  if (used.length === 0) return [];
  const links = used.map((rule) => ruleLink(rule.name, targets.get(rule)!));
  const prefix = prefixAt(source.span(block.at));
  const crowded = /^\n[ \t>]*[^\s>]/.test(source.text.slice(block.end, block.end + 200));
  const text =
    continueWith(prefix, `\n\n${spelling!.uses!(links)}`) +
    (crowded ? `\n${prefix.trimEnd()}` : "");
  return [{ ...source.span(block.end), text }];
}
