// Computes the edits for `rfc-abnf link`, which gives each rule an anchor and links the mentions of
// rules in the prose. For example, a mention of `host` becomes a link to "#abnf-host".

import type { Grammar } from "../grammar/grammar.js";
import type { Document, Mention } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { InputError } from "../source/error.js";
import { anchorOf, type AnchorStyle, anchorStylesOf, linkTargetsOf } from "./anchors.js";
import { linkHtml } from "./link-html.js";
import { blockAnchors, ruleAnchors, usedRuleLinkEdits } from "./link-marks.js";
import { authorsAnchors, authorsLinks, generatedParts } from "./link-markup.js";
import { unmarkedMentions } from "./mentions.js";
import { requireMarkupWriter } from "./new-blocks.js";

export interface LinkOptions {
  /** Also link the code spans and the words that name a rule. */
  readonly auto?: boolean | undefined;
  /** Write only the anchors that something links to. */
  readonly onlyLinked?: boolean | undefined;
  /** By default, a document keeps the style that it has. */
  readonly style?: AnchorStyle | undefined;
}

export function isPublishedHtml({ format, madeByXml2rfc }: Document): boolean {
  return format.name === "html" && madeByXml2rfc === true;
}

/** Gives rules their anchors, and turns mentions into links. */
export function link(grammar: Grammar, options: LinkOptions = {}): Edit[] {
  const { document } = grammar;
  const { source } = document;
  if (isPublishedHtml(document)) return linkHtml(grammar);
  const markupWriter = requireMarkupWriter(document);
  const style = styleFor(document, options);
  const targets = linkTargetsOf(grammar, style);
  const mentions = [
    ...document.mentions("named"),
    ...(options.auto ? unmarkedMentions(grammar) : []),
    ...earlierLinks(grammar, style),
  ].map((mention) => {
    // No new links are written in mmark. But mmark accepts a link whose text is not a code span,
    // so such a link is kept if it already exists.
    const canLink = !markupWriter.cannotLink || (mention.kind === "link" && mention.isPlainText);
    return {
      ...mention,
      target: canLink ? targets.get(grammar.ownRule(mention.name)!) : undefined,
    };
  });

  // When the anchor style changes, the author's own links are updated to the rules' new anchors.
  const newTargetByOld = new Map(
    Array.from(linkTargetsOf(grammar, "per-rule"), ([rule, old]) => [old, targets.get(rule)]),
  );
  const anchorsThatStay = authorsAnchors(document);
  const otherLinks = authorsLinks(document)
    .filter(({ at }) => !mentions.some((mention) => mention.at <= at && at < mention.end))
    .map((one) => ({
      ...one,
      newTarget: (!anchorsThatStay.has(one.target) && newTargetByOld.get(one.target)) || one.target,
    }));
  const isInBlock = (offset: number) =>
    document.blocks.some(({ at, end }) => at <= offset && offset < end);

  const linked = new Set([
    ...mentions.map(({ target }) => target),
    ...otherLinks.map(({ newTarget }) => newTarget),
  ]);
  const anchored = options.onlyLinked
    ? new Map([...targets].filter(([, target]) => linked.has(target)))
    : targets;
  return [
    ...generatedParts(document).map(({ at, end }) => ({ ...source.span(at, end), text: "" })),
    ...(style === "per-rule" ? ruleAnchors(document, anchored) : blockAnchors(anchored)),
    ...(options.onlyLinked ? [] : usedRuleLinkEdits(document, targets)),
    ...mentions.map((mention) => ({
      ...source.span(mention.at, mention.end),
      text: markupWriter.mention(mention, mention.target),
    })),
    ...otherLinks
      .filter(({ at, target, newTarget }) => newTarget !== target && !isInBlock(at))
      .map(({ at, end, newTarget }) => ({ ...source.span(at, end), text: newTarget })),
  ];
}

function styleFor(document: Document, { style }: LinkOptions): AnchorStyle {
  const styles = anchorStylesOf(document);
  if (style === undefined || styles.includes(style)) return style ?? styles[0]!;
  throw new InputError(`${document.format.title} can have only ${styles[0]} anchors`);
}

/** The links that `link` will remove, because their rule no longer exists. */
export function deadLinks(grammar: Grammar): Mention[] {
  const style = anchorStylesOf(grammar.document)[0]!;
  return earlierLinks(grammar, style).filter(({ name }) => !grammar.ownRule(name));
}

/**
 * The links that an earlier run wrote. A link to an anchor that the author wrote is left out,
 * unless that anchor is on an ABNF block.
 */
function earlierLinks(grammar: Grammar, style: AnchorStyle): Mention[] {
  const { document, fragments } = grammar;
  const blockAnchorNames = new Set(fragments.map(({ block }) => block.anchor));
  const authorAnchorNames = authorsAnchors(document);
  const generated = generatedParts(document);
  return document.mentions("link").filter(({ at, name, isPlainText, target = "" }) => {
    if (generated.some((part) => part.at <= at && at < part.end)) return false;
    const isOurAnchor = target.startsWith("abnf-");
    if (style === "per-block" && blockAnchorNames.has(target) && grammar.ownRule(name)) return true;
    if (isPlainText && !target.startsWith(anchorOf(name))) return false;
    return isOurAnchor && (blockAnchorNames.has(target) || !authorAnchorNames.has(target));
  });
}
