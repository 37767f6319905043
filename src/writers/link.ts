import type { Grammar } from "../grammar/grammar.js";
import type { Mention } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { anchorOf, authorsAnchors, authorsLinks, generatedParts, targetsOf } from "./anchors.js";
import { attributeAnchors, paragraphAnchors, usesLines } from "./link-marks.js";
import { unmarkedMentions } from "./mentions.js";
import { spellingOf } from "./new-blocks.js";

export interface LinkOptions {
  /** Also link the code spans and the words that name a rule. */
  readonly auto?: boolean;
  /** Write only the anchors that something links to. */
  readonly onlyLinked?: boolean;
}

/** Gives rules their anchors, and turns mentions into links. */
export function link(grammar: Grammar, { auto, onlyLinked }: LinkOptions = {}): Edit[] {
  const { document } = grammar;
  const spelling = spellingOf(document);
  const targets = targetsOf(grammar);
  const targetOf = (name: string) => targets.get(grammar.own(name)!);
  const mentions = [
    ...document.mentions("named"),
    ...(auto ? unmarkedMentions(grammar) : []),
    ...earlierLinks(grammar),
  ];
  const edits = mentions.map((mention) => ({
    ...document.source.span(mention.at, mention.end),
    text: spelling.mention(mention, targetOf(mention.name)),
  }));
  const linked = new Set([
    ...mentions.map(({ name }) => targetOf(name)),
    ...authorsLinks(document),
  ]);
  const anchored = onlyLinked
    ? new Map([...targets].filter(([, target]) => linked.has(target)))
    : targets;
  if (!spelling.anchors) return [...attributeAnchors(document, anchored), ...edits];
  return [
    ...paragraphAnchors(document, anchored),
    ...(onlyLinked ? [] : usesLines(document, targets)),
    ...edits,
  ];
}

/** The links that `link` will take out, because their rule is gone. */
export function deadLinks(grammar: Grammar): Mention[] {
  return earlierLinks(grammar).filter(({ name }) => !grammar.own(name));
}

/** The links that an earlier run wrote. One that leads to a place of the author's is the author's. */
function earlierLinks(grammar: Grammar): Mention[] {
  const { document, fragments } = grammar;
  const ofBlocks = new Set(fragments.map(({ block }) => block.anchor));
  const authors = authorsAnchors(document);
  const generated = generatedParts(document);
  return document.mentions("link").filter(({ at, name, plain, target = "" }) => {
    if (generated.some((part) => part.at <= at && at < part.end)) return false;
    if (plain && !target.startsWith(anchorOf(name))) return false;
    if (ofBlocks.has(target)) return grammar.own(name) !== undefined || target.startsWith("abnf-");
    return target.startsWith("abnf-") && !authors.has(target);
  });
}
