import { basename } from "node:path";
import { isBuiltIn } from "../grammar/core.js";
import { type Grammar, isOwn, type Rule, ruleSpan } from "../grammar/grammar.js";
import { usersIn, usesOf } from "../grammar/graph.js";
import type { Block } from "../readers/document.js";
import { cached } from "../source/collections.js";

export function anchorOf(name: string): string {
  return `abnf-${name.toLowerCase()}`;
}

/** The anchors that `link` puts before Markdown blocks, in the forms of all three dialects. */
export const GENERATED_ANCHORS =
  /(?:<a id="abnf-[\w-]+"><\/a>)+\n[ \t>]*\n[ \t>]*|(?:<t anchor="abnf-[\w-]+"\/>\n)+\n|\{#abnf-[\w-]+\}\n\\\n\n/g;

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
  const { format, source, sections } = grammar.document;
  const written = source.text
    .replace(GENERATED_ANCHORS, "")
    .matchAll(/(?:\b(?:anchor|id)\s*=\s*["']|\{[^{}\n]{0,200}?#)(abnf-[\w.-]+)/g);
  const taken = new Set([
    ...Array.from(written, (match) => match[1]),
    ...sections.map(({ anchor }) => anchor),
  ]);
  const rules = grammar.rules.filter((rule) => isOwn(grammar, rule));
  const plain = new Set(rules.map(({ name }) => anchorOf(name)));
  const fresh = ({ name }: Rule) => {
    let anchor = anchorOf(name);
    for (let count = 2; taken.has(anchor) || (count > 2 && plain.has(anchor)); count++)
      anchor = `${anchorOf(name)}-${count}`;
    taken.add(anchor);
    return anchor;
  };
  const shared = new Map<number, string>();
  const targetOf = (rule: Rule) => {
    const block = blockOf(rule);
    if (format === "text") return block.section?.anchor ?? anchorOf(rule.name);
    if (format === "xml2" || format === "xml3")
      return block.anchor ?? cached(shared, block.anchorAt, () => fresh(rule));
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
