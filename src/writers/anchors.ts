// Chooses the anchor that links to each rule point to. For example, the rule `Field-Name` gets
// "abnf-field-name", or "abnf-field-name-2" if the author already uses that anchor.

import { basename } from "pathe";
import { isBuiltIn } from "../grammar/core.js";
import { type Grammar, ownRules, ruleSpan } from "../grammar/grammar.js";
import { reverseEdges, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Block, Document } from "../readers/document.js";
import { cached } from "../source/collections.js";
import { authorsAnchors, ruleAnchorsIn } from "./link-markup.js";

export function anchorOf(name: string): string {
  return `abnf-${name.toLowerCase()}`;
}

/** Whether each rule has an anchor of its own, or the rules of a block share the block's. */
export type AnchorStyle = "per-rule" | "per-block";

/** The styles that a document's format allows, the default first. */
export function anchorStylesOf(document: Document): AnchorStyle[] {
  const { format, markupWriter } = document;
  if (!markupWriter || format.name === "commonmark") return ["per-rule"];
  if (!markupWriter.anchors) return ["per-block"];
  const hasRuleAnchors = ruleAnchorsIn(document).length > 0;
  return hasRuleAnchors ? ["per-rule", "per-block"] : ["per-block", "per-rule"];
}

/** The file name of the document that defines a rule. */
export function originOf(rule: Rule): string {
  const { path } = rule.definitions[0].fragment.document.file;
  return isBuiltIn(rule) ? path : basename(path).replace(/\s/g, " ");
}

export function blockOfRule(rule: Rule): Block {
  return rule.definitions[0].fragment.block;
}

/**
 * The link target that each of the document's rules will have after `link` has run. Anchors that
 * the author uses for something else are avoided. If a block cannot have an anchor, the anchor of
 * its section is used.
 */
export function linkTargetsOf(
  grammar: Grammar,
  style = anchorStylesOf(grammar.document)[0]!,
): Map<Rule, string> {
  const { document } = grammar;
  const taken = authorsAnchors(document);
  const rules = ownRules(grammar);
  const defaultAnchors = new Set(rules.map(({ name }) => anchorOf(name)));
  const reserveAnchor = ({ name }: Rule) => {
    let anchor = anchorOf(name);
    for (let count = 2; taken.has(anchor) || (count > 2 && defaultAnchors.has(anchor)); count++) {
      anchor = `${anchorOf(name)}-${count}`;
    }
    taken.add(anchor);
    return anchor;
  };
  const anchorsByBlock = new Map<Block, string>();
  const targetOf = (rule: Rule) => {
    const block = blockOfRule(rule);
    if (document.format.layout === "printed") return block.section?.anchor ?? anchorOf(rule.name);
    if (style === "per-rule") {
      return isAnchoredAlready(rule, document) ? anchorOf(rule.name) : reserveAnchor(rule);
    }
    if (block.anchor) return block.anchor;
    return block.addAnchor
      ? cached(anchorsByBlock, block, () => reserveAnchor(rule))
      : block.section?.anchor;
  };
  return new Map(
    rules.flatMap((rule) => {
      const target = targetOf(rule);
      return target === undefined ? [] : [[rule, target] as const];
    }),
  );
}

/**
 * Whether the rule's block already has the rule's anchor. In HTML made by xml2rfc, the anchor may
 * also be on an element in the block, or before it with no text in between.
 */
function isAnchoredAlready(rule: Rule, { source, format }: Document): boolean {
  const [block, anchor] = [blockOfRule(rule), anchorOf(rule.name)];
  if (block.anchor === anchor) return true;
  const at = format.name === "html" ? source.text.indexOf(` id="${anchor}"`) : -1;
  if (at < 0 || at > block.end) return false;
  const between = source.text.slice(source.text.lastIndexOf("<", at), block.at);
  return /^[\s¶]*$/.test(between.replace(/<[^<>]*>/g, ""));
}

export interface IndexEntry {
  readonly name: string;
  readonly anchor: string;
  readonly target: string;
  readonly file: string;
  readonly line: number;
  readonly section: string | null;
  readonly uses: readonly string[];
  readonly usedBy: readonly string[];
}

/** The index that `collect --anchors` writes. `uses` and `usedBy` list only the given rules. */
export function ruleIndexOf(
  grammar: Grammar,
  named: readonly { rule: Rule; name: string }[],
): IndexEntry[] {
  const targets = linkTargetsOf(grammar);
  const names = new Map(named.map(({ rule, name }) => [rule, name]));
  const byKey = new Map(named.map(({ name }) => [name.toLowerCase(), name]));
  const nameOf = (rule: Rule) => names.get(rule) ?? byKey.get(rule.key) ?? [];
  // Uses are listed by name, because `port = <port, see [URI]>` and RFC 3986's `port` are two rules
  // with one entry.
  const uses = new Map(named.map(({ rule, name }) => [name, usesOf(rule).flatMap(nameOf)]));
  const users = reverseEdges(uses.keys(), (name) => uses.get(name) ?? []);
  return named.map(({ rule, name }) => {
    const { file, start } = ruleSpan(rule);
    return {
      name,
      anchor: anchorOf(name),
      target: targets.get(rule) ?? anchorOf(name),
      file: file.path,
      line: file.position(start).line,
      section: blockOfRule(rule).section?.title ?? null,
      uses: uses.get(name) ?? [],
      usedBy: users.get(name) ?? [],
    };
  });
}
