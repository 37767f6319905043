// Finds the anchors and links in a document's text, and tells those that `link` wrote from the author's.

import type { Document } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import { applyChanges } from "../source/edit.js";

/** A range of the document's source. */
interface SourceRange {
  readonly at: number;
  readonly end: number;
}

/** One anchor for each rule, as GitHub Markdown, kramdown-rfc and mmark spell them before a block. */
const RULE_ANCHORS =
  /(?:<a id="abnf-[\w-]+"><\/a>)+\n[ \t>]*\n[ \t>]*|(?:<t anchor="abnf-[\w-]+"\/>\n)+\n|(?:\{#abnf-[\w-]+\}\n\\\n\n)+/g;

/** The line below a block in GitHub Markdown: `<sub>Uses: [`name`](#abnf-name)</sub>`. */
const USES_LINE = /\n[ \t>]*\n[ \t>]*<sub>Uses: (?:\[`[\w-]+`\]\(#abnf-[\w-]+\)(?:, )?)+<\/sub>/g;

/** What version 1.0 wrote in RFC XML v2. xml2rfc drops most such figures with their anchors. */
const FIGURE_ANCHOR = /(?<=<figure) anchor="abnf-[\w-]+" suppress-title="true"/g;

/** The per-rule anchors that `link` wrote. The same text anywhere but before a block is the author's. */
export function ruleAnchorsIn({ source, blocks }: Document): SourceRange[] {
  const places = blocks.map(({ anchorAt }) => anchorAt);
  return [...source.text.matchAll(RULE_ANCHORS)].flatMap(({ 0: text, index }) => {
    const place = places[lastAtOrBefore(places, index + text.length, (at) => at)] ?? 0;
    return place > index ? { at: index, end: place } : [];
  });
}

/** The markup that each run of `link` removes, and writes again if it is still wanted. */
export function generatedParts(document: Document): SourceRange[] {
  const { source, blocks } = document;
  const startingAt = (pattern: RegExp, offsets: ReadonlySet<number>) =>
    [...source.text.matchAll(pattern)]
      .filter(({ index }) => offsets.has(index))
      .map(({ 0: text, index }) => ({ at: index, end: index + text.length }));
  const unanchored = blocks.filter(({ anchor }) => anchor === undefined);
  return [
    ...ruleAnchorsIn(document),
    ...startingAt(USES_LINE, new Set(blocks.map(({ end }) => end))),
    ...startingAt(FIGURE_ANCHOR, new Set(unanchored.map(({ anchorAt }) => anchorAt))),
  ];
}

/** The source with the generated parts blanked out, so that offsets still hold. */
function authorsText(document: Document): string {
  return applyChanges(
    document.source.text,
    generatedParts(document).map(({ at, end }) => ({ start: at, end, text: " ".repeat(end - at) })),
  );
}

/** The targets of the links to `abnf-` anchors, outside the generated parts. */
export function authorsLinks(document: Document): (SourceRange & { readonly target: string })[] {
  const links = authorsText(document).matchAll(
    /(?<=\(#|\{\{<*|(?:target|href)=["']#?)abnf-[\w-]+/g,
  );
  return Array.from(links, ({ 0: target, index }) => ({
    target,
    at: index,
    end: index + target.length,
  }));
}

/** The anchors that could be taken for a rule's, outside the generated parts. */
export function authorsAnchors(document: Document): Set<string | undefined> {
  const written = authorsText(document).matchAll(
    /(?:\b(?:anchor|id|name)\s*=\s*["']|\{[^{}\n]{0,200}?#)(abnf-[\w.-]+)/g,
  );
  return new Set([
    ...Array.from(written, (match) => match[1]),
    ...document.sections.map(({ anchor }) => anchor),
  ]);
}
