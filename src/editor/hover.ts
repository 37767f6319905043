import { hex } from "../abnf/characters.js";
import { nodesOf } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import { type Grammar, isOwn } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { codes } from "../source/codes.js";
import type { Span } from "../source/file.js";
import type { Finding } from "../source/finding.js";
import { blockOfRule, originOf } from "../writers/anchors.js";
import { commentsAbove } from "../writers/entries.js";
import { escapeMarkdown, fenced } from "../writers/markdown.js";
import { definitionText } from "../writers/rule-text.js";
import { showString } from "../source/words.js";
import { type Cursor, occurrenceAt, ruleAt } from "./occurrences.js";

/**
 * Describes the rule or the number at the cursor, in Markdown. ABNF from the document is put in a
 * code block, so that it is never interpreted as markup.
 */
export function hoverAt(
  grammar: Grammar,
  cursor: Cursor,
): { markdown: string; span: Span } | undefined {
  const occurrence = occurrenceAt(grammar, cursor);
  if (!occurrence) return undefined;
  const { span, definition, start } = occurrence;
  const rule = ruleAt(grammar, cursor);
  if (rule) return { span, markdown: describeRule(grammar, rule) };
  const node =
    occurrence.kind === "number"
      ? nodesOf(definition!.expression).findLast((one) => one.start === start)
      : undefined;
  if (node?.kind === "range") {
    return { span, markdown: fenced(`${showValue(node.min)} to ${showValue(node.max)}`, "text") };
  }
  if (node?.kind !== "values") return undefined;
  const isText = node.values.length > 1 && node.values.every((value) => value <= 0x10ffff);
  return {
    span,
    markdown: fenced(
      isText
        ? showString(node.values.map((value) => String.fromCodePoint(value)).join(""))
        : node.values.map(showValue).join(" "),
      "text",
    ),
  };
}

/** Explains the diagnostic code of the finding at the cursor. */
export function diagnosticHoverAt(
  findings: readonly Finding[],
  { path, offset }: Cursor,
): { markdown: string; span: Span } | undefined {
  const finding = findings.find(
    ({ at }) => at.file.path === path && at.start <= offset && offset <= at.end,
  );
  return (
    finding && {
      span: finding.at,
      markdown: `${finding.code}: ${escapeMarkdown(codes[finding.code].description)}`,
    }
  );
}

export function describeRule(grammar: Grammar, rule: Rule): string {
  const comment = commentsAbove(rule.definitions[0]);
  const text = [
    ...comment.map((token) => token.text),
    ...rule.definitions.map((definition) => definitionText(definition)),
  ].join("\n");
  const title = blockOfRule(rule).section?.title;
  const source = isBuiltIn(rule)
    ? `Core rule, from ${originOf(rule)}`
    : !isOwn(grammar, rule)
      ? `From ${originOf(rule)}`
      : title && `In "${title}"`;
  return [fenced(text, "abnf"), source ? escapeMarkdown(source) : []].flat().join("\n\n");
}

function showValue(value: number): string {
  return `${value <= 0x10ffff ? `${showString(String.fromCodePoint(value))} ` : ""}(U+${hex(value, 4)})`;
}
