// Finds the anchors and links in a document's text, and separates those that `link` wrote from
// those that the author wrote. For example, `<a id="abnf-host"></a>` is generated if it is directly
// before a block, and is the author's anywhere else.

import type { Document } from "../readers/document.js";
import { lastAtOrBefore } from "../source/collections.js";
import { applyChanges } from "../source/edit.js";

/** A range of the document's source. */
interface SourceRange {
  readonly at: number;
  readonly end: number;
}

/** `<a id="abnf-a"></a><a id="abnf-b"></a>` on one line, then an empty line. */
const GITHUB_ANCHORS = /(?:<a id="abnf-[\w-]+"><\/a>)+\n[ \t>]*\n[ \t>]*/;

/** A line `<t anchor="abnf-a"/>` for each rule, then an empty line. */
const KRAMDOWN_ANCHORS = /(?:<t anchor="abnf-[\w-]+"\/>\n)+\n/;

/** For each rule: a line `{#abnf-a}`, a line with only a backslash, and an empty line. */
const MMARK_ANCHORS = /(?:\{#abnf-[\w-]+\}\n\\\n\n)+/;

/** The per-rule anchors before a block, in any of the three Markdown dialects. */
const RULE_ANCHORS = new RegExp(
  [GITHUB_ANCHORS, KRAMDOWN_ANCHORS, MMARK_ANCHORS].map(({ source }) => source).join("|"),
  "g",
);

/** The line below a block in GitHub Markdown: `<sub>Uses: [`name`](#abnf-name)</sub>`. */
const USES_LINE = /\n[ \t>]*\n[ \t>]*<sub>Uses: (?:\[`[\w-]+`\]\(#abnf-[\w-]+\)(?:, )?)+<\/sub>/g;

/**
 * The attributes in `<figure anchor="abnf-a" suppress-title="true">`, which version 1.0 wrote in
 * RFC XML v2. They are removed, because xml2rfc drops most such figures with their anchors.
 */
const FIGURE_ANCHOR = /(?<=<figure) anchor="abnf-[\w-]+" suppress-title="true"/g;

/** The "abnf-a" in `(#abnf-a)`, `{{abnf-a}}`, `target="abnf-a"` or `href="#abnf-a"`. */
const RULE_LINK_TARGET = /(?<=\(#|\{\{<*|(?:target|href)=["']#?)abnf-[\w-]+/g;

/** Captures the "abnf-a" in `anchor="abnf-a"`, `id='abnf-a'`, `name="abnf-a"` or `{: #abnf-a}`. */
const RULE_LIKE_ANCHOR =
  /(?:\b(?:anchor|id|name)\s*=\s*["']|\{[^{}\n]{0,200}?#)(?<anchor>abnf-[\w.-]+)/g;

/**
 * The per-rule anchors that `link` wrote. The same markup counts as the author's if it is not
 * directly before a block.
 */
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

/** The source with the generated parts replaced by spaces, so that offsets stay valid. */
function authorsText(document: Document): string {
  return applyChanges(
    document.source.text,
    generatedParts(document).map(({ at, end }) => ({ start: at, end, text: " ".repeat(end - at) })),
  );
}

/** The targets of the links to `abnf-` anchors, outside the generated parts. */
export function authorsLinks(document: Document): (SourceRange & { readonly target: string })[] {
  const links = authorsText(document).matchAll(RULE_LINK_TARGET);
  return Array.from(links, ({ 0: target, index }) => ({
    target,
    at: index,
    end: index + target.length,
  }));
}

/** The anchors outside the generated parts that could collide with the anchor of a rule. */
export function authorsAnchors(document: Document): Set<string | undefined> {
  const written = authorsText(document).matchAll(RULE_LIKE_ANCHOR);
  return new Set([
    ...Array.from(written, ({ groups }) => groups?.anchor),
    ...document.sections().map(({ anchor }) => anchor),
  ]);
}
