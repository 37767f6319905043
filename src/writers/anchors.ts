import { basename } from "pathe";
import { isBuiltIn } from "../grammar/core.js";
import { type Grammar, ownRules, ruleSpan } from "../grammar/grammar.js";
import { usersIn, usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Block, Document } from "../readers/document.js";
import { cached, lastAtOrBefore } from "../source/collections.js";
import { applyChanges } from "../source/edit.js";

export function anchorOf(name: string): string {
  return `abnf-${name.toLowerCase()}`;
}

/** What `link` puts before a Markdown block, in the forms of all three dialects, and after one. */
const ANCHORS =
  /(?:<a id="abnf-[\w-]+"><\/a>)+\n[ \t>]*\n[ \t>]*|(?:<t anchor="abnf-[\w-]+"\/>\n)+\n|(?:\{#abnf-[\w-]+\}\n\\\n\n)+/g;
const USES = /\n[ \t>]*\n[ \t>]*<sub>Uses: (?:\[`[\w-]+`\]\(#abnf-[\w-]+\)(?:, )?)+<\/sub>/g;

/** What an earlier `link` wrote. The same text anywhere but against a block is the author's. */
export function generatedParts({ source, blocks }: Document): { at: number; end: number }[] {
  const places = blocks.map(({ anchorAt }) => anchorAt);
  const ends = new Set(blocks.map(({ end }) => end));
  const anchors = [...source.text.matchAll(ANCHORS)].flatMap(({ 0: text, index }) => {
    const place = places[lastAtOrBefore(places, index + text.length, (at) => at)] ?? 0;
    return place > index ? { at: index, end: place } : [];
  });
  const uses = [...source.text.matchAll(USES)].filter(({ index }) => ends.has(index));
  return [
    ...anchors,
    ...uses.map(({ 0: text, index }) => ({ at: index, end: index + text.length })),
  ];
}

function authorsText(document: Document): string {
  return applyChanges(
    document.source.text,
    generatedParts(document).map(({ at, end }) => ({ start: at, end, text: "" })),
  );
}

/** The anchors of rules that the author's own text links to. */
export function authorsLinks(document: Document): string[] {
  return authorsText(document).match(/(?<=\(#|\{\{<*|(?:target|href)=["']#?)abnf-[\w-]+/g) ?? [];
}

/** The anchors in the document that could be taken for a rule's, other than those that `link` renews. */
export function authorsAnchors(document: Document): Set<string | undefined> {
  const written = authorsText(document).matchAll(
    /(?:\b(?:anchor|id|name)\s*=\s*["']|\{[^{}\n]{0,200}?#)(abnf-[\w.-]+)/g,
  );
  return new Set([
    ...Array.from(written, (match) => match[1]),
    ...document.sections.map(({ anchor }) => anchor),
  ]);
}

/** The document that a rule is from, by the name of its file. */
export function originOf(rule: Rule): string {
  const { path } = rule.definitions[0]!.fragment.document.file;
  return isBuiltIn(rule) ? path : basename(path).replace(/\s/g, " ");
}

export function blockOf(rule: Rule): Block {
  return rule.definitions[0]!.fragment.block;
}

/**
 * What to link to for each rule of the document, once `link` has run. In RFC XML a block has one
 * anchor, which its rules share. An anchor that the author uses for something else is avoided.
 */
export function targetsOf(grammar: Grammar): Map<Rule, string> {
  const { document } = grammar;
  const taken = authorsAnchors(document);
  const rules = ownRules(grammar);
  const plain = new Set(rules.map(({ name }) => anchorOf(name)));
  const fresh = ({ name }: Rule) => {
    let anchor = anchorOf(name);
    for (let count = 2; taken.has(anchor) || (count > 2 && plain.has(anchor)); count++) {
      anchor = `${anchorOf(name)}-${count}`;
    }
    taken.add(anchor);
    return anchor;
  };
  const shared = new Map<number, string>();
  const targetOf = (rule: Rule) => {
    const block = blockOf(rule);
    if (document.format.layout === "printed") return block.section?.anchor ?? anchorOf(rule.name);
    if (document.spelling && !document.spelling.anchors) {
      return block.anchor ?? cached(shared, block.anchorAt, () => fresh(rule));
    }
    return block.anchor === anchorOf(rule.name) ? block.anchor : fresh(rule);
  };
  return new Map(rules.map((rule) => [rule, targetOf(rule)]));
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

/** What `collect --anchors` writes. Only the given rules count as used or as users. */
export function indexOf(
  grammar: Grammar,
  named: readonly { rule: Rule; name: string }[],
): IndexEntry[] {
  const targets = targetsOf(grammar);
  const names = new Map(named.map(({ rule, name }) => [rule, name]));
  const byKey = new Map(named.map(({ name }) => [name.toLowerCase(), name]));
  const nameOf = (rule: Rule) => names.get(rule) ?? byKey.get(rule.key) ?? [];
  const users = usersIn<Rule>(names.keys(), usesOf);
  return named.map(({ rule, name }) => {
    const { file, start } = ruleSpan(rule);
    return {
      name,
      anchor: anchorOf(name),
      target: targets.get(rule) ?? anchorOf(name),
      file: file.path,
      line: file.position(start).line,
      section: blockOf(rule).section?.title ?? null,
      uses: usesOf(rule).flatMap(nameOf),
      usedBy: (users.get(rule) ?? []).flatMap(nameOf),
    };
  });
}
