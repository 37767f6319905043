import type { Grammar } from "../grammar/grammar.js";
import { type Document, isXml, type Mention } from "../readers/document.js";
import type { Edit } from "../source/edit.js";
import { authorsAnchors, generatedParts, targetsOf } from "./anchors.js";
import { markdownAnchors, xmlAnchors } from "./link-marks.js";
import { ruleLink } from "./markdown.js";
import { requireEditable } from "./new-blocks.js";

export interface Linking {
  readonly edits: readonly Edit[];
  /** Links that were taken out, because their rule is gone. */
  readonly unlinked: readonly Mention[];
}

/** Gives rules their anchors, and turns mentions into links. `auto` takes in code spans. */
export function link(grammar: Grammar, auto = false): Linking {
  const { document } = grammar;
  requireEditable(document);
  const targets = targetsOf(grammar);
  const targetOf = (name: string) => targets.get(grammar.own(name)!);
  const links = earlierLinks(grammar);
  // A code span must spell the name exactly: `Date` in prose is seldom the rule "date".
  const spans = auto
    ? document.mentions("code").filter(({ name }) => grammar.own(name)?.name === name)
    : [];
  const edits = [...document.mentions("named"), ...spans, ...links].map((mention) => ({
    ...document.source.span(mention.at, mention.end),
    text: spell(document, mention, targetOf(mention.name)),
  }));
  const anchors = (isXml(document) ? xmlAnchors : markdownAnchors)(document, targets);
  return { edits: [...anchors, ...edits], unlinked: links.filter(({ name }) => !targetOf(name)) };
}

/** The links that an earlier run wrote. One that leads to a place of the author's is the author's. */
function earlierLinks(grammar: Grammar): Mention[] {
  const { document, fragments } = grammar;
  const ofBlocks = new Set(fragments.map(({ block }) => block.anchor));
  const authors = authorsAnchors(document);
  const generated = generatedParts(document);
  return document.mentions("link").filter(({ at, name, target = "" }) => {
    if (generated.some((part) => part.at <= at && at < part.end)) return false;
    if (ofBlocks.has(target)) return grammar.own(name) !== undefined || target.startsWith("abnf-");
    return target.startsWith("abnf-") && !authors.has(target);
  });
}

/** With any format but "none", xml2rfc adds the place of the target after the name. */
function spell(document: Document, { kind, name }: Mention, target: string | undefined): string {
  const { format } = document;
  if (!isXml(document)) {
    return target
      ? ruleLink(name, target) + (format === "kramdown" ? '{: format="none"}' : "")
      : `\`${name}\``;
  }
  if (target) return `<xref format="none" target="${target}">${name}</xref>`;
  return kind === "named" && format === "xml3" ? `<tt>${name}</tt>` : name;
}
