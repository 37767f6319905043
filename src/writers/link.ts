import type { Grammar, Rule } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Block, Document, Mention } from "../readers/document.js";
import { groupBy } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { continueWith, prefixAt } from "../source/rewrite.js";
import { anchorOf, blockOf, GENERATED_ANCHORS, targetsOf } from "./anchors.js";
import { ruleLink } from "./markdown.js";
import { dialectOf } from "./new-blocks.js";

export interface Linking {
  readonly edits: readonly Edit[];
  /** Links that were taken out, because their rule is gone. */
  readonly unlinked: readonly Mention[];
}

/** Gives rules their anchors, and turns mentions into links. `auto` takes in code spans. */
export function link(grammar: Grammar, auto = false): Linking {
  const { document } = grammar;
  dialectOf(document);
  const { source } = document;
  const xml = document.format.startsWith("xml");
  const targets = targetsOf(grammar);
  const targetOf = (name: string) => targets.get(grammar.own(name)!);
  // With any other format, xml2rfc adds the place of the target after the name.
  const linkTo = (name: string, target: string) =>
    xml
      ? `<xref format="none" target="${target}">${name}</xref>`
      : ruleLink(name, target) + (document.format === "kramdown" ? '{: format="none"}' : "");

  const blockAnchors = new Set(grammar.fragments.map(({ block }) => block.anchor));
  const generated = xml ? [] : generatedParts(document);
  const isProse = ({ at }: Mention) => !generated.some((part) => part.at <= at && at < part.end);
  const links = document
    .mentions("link")
    .filter(
      (mention) =>
        isProse(mention) &&
        (xml
          ? blockAnchors.has(mention.target) || mention.target!.startsWith("abnf-")
          : mention.target!.startsWith(anchorOf(mention.name)) || targetOf(mention.name)),
    );
  // A code span must spell the name exactly: `Date` in prose is seldom the rule "date".
  const spans = auto
    ? document.mentions("code").filter(({ name }) => grammar.own(name)?.name === name)
    : [];
  const edits = [...document.mentions("named"), ...spans, ...links].map((mention) => {
    const { kind, name, at, end } = mention;
    const target = targetOf(name);
    const plain = !xml
      ? `\`${name}\``
      : kind === "named" && document.format === "xml3"
        ? `<tt>${name}</tt>`
        : name;
    return { ...source.span(at, end), text: target ? linkTo(name, target) : plain };
  });
  const anchors = xml
    ? xmlAnchors(document, targets)
    : markdownAnchors(document, targets, generated);
  return { edits: [...anchors, ...edits], unlinked: links.filter(({ name }) => !targetOf(name)) };
}

function xmlAnchors({ source }: Document, targets: ReadonlyMap<Rule, string>): Edit[] {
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

const GENERATED_USES =
  /\n[ \t>]*\n[ \t>]*<sub>Uses: (?:\[`[\w-]+`\]\(#abnf-[\w-]+\)(?:, )?)+<\/sub>/g;

interface Part {
  readonly at: number;
  readonly end: number;
}

/** What an earlier run wrote around the blocks. The same text shown inside a block is not that. */
function generatedParts({ source, blocks }: Document): Part[] {
  const matches = [
    ...source.text.matchAll(GENERATED_ANCHORS),
    ...source.text.matchAll(GENERATED_USES),
  ];
  const parts = matches.map(({ 0: text, index }) => ({ at: index, end: index + text.length }));
  return parts.filter(({ at }) => !blocks.some((block) => block.at < at && at < block.end - 1));
}

/** An empty paragraph is all that kramdown-rfc and mmark carry through with an anchor of its own. */
const anchorSpellings = {
  commonmark: (targets: readonly string[]) =>
    `${targets.map((target) => `<a id="${target}"></a>`).join("")}\n\n`,
  kramdown: (targets: readonly string[]) =>
    `${targets.map((target) => `<t anchor="${target}"/>\n`).join("")}\n`,
  mmark: (targets: readonly string[]) => targets.map((target) => `{#${target}}\n\\\n\n`).join(""),
};

/** Takes out what an earlier run wrote and writes it afresh, so that nothing stale is left. */
function markdownAnchors(
  document: Document,
  targets: ReadonlyMap<Rule, string>,
  generated: readonly Part[],
): Edit[] {
  const { source } = document;
  const format = document.format as keyof typeof anchorSpellings;
  const edits: Edit[] = generated.map(({ at, end }) => ({ ...source.span(at, end), text: "" }));
  const rules = [...targets.keys()];
  for (const [at, group] of groupBy(
    rules.filter((rule) => blockOf(rule).anchor !== targets.get(rule)),
    (rule) => blockOf(rule).anchorAt,
  )) {
    const span = source.span(at);
    const afterText =
      format !== "commonmark" &&
      !/(^|\n[ \t]*\n)$/.test(source.text.slice(Math.max(at - 80, 0), at));
    const text =
      (afterText ? "\n" : "") + anchorSpellings[format](group.map((rule) => targets.get(rule)!));
    edits.push({ ...span, text: continueWith(prefixAt(span), text) });
  }
  if (format !== "commonmark") return edits;
  for (const [block, group] of groupBy(rules, blockOf)) {
    const used = [...new Set(group.flatMap(usesOf))].filter(
      (rule) => targets.has(rule) && blockOf(rule) !== block,
    );
    if (used.length > 0)
      edits.push(
        usesLine(
          document,
          block,
          used.map((rule) => ruleLink(rule.name, targets.get(rule)!)),
        ),
      );
  }
  return edits;
}

function usesLine({ source }: Document, block: Block, links: readonly string[]): Edit {
  const prefix = prefixAt(source.span(block.at));
  const crowded = /^\n[ \t>]*[^\s>]/.test(source.text.slice(block.end, block.end + 200));
  const text =
    continueWith(prefix, `\n\n<sub>Uses: ${links.join(", ")}</sub>`) +
    (crowded ? `\n${prefix.trimEnd()}` : "");
  return { ...source.span(block.end), text };
}
