// Builds the output of `rfc-abnf collect`: all the rules of a document as one grammar, in ABNF,
// XML, JSON or Markdown. For example, `a = "x"` and a later `a =/ "y"` become one entry.

import { basename } from "pathe";
import type { ListStyle } from "../abnf/lists.js";
import {
  type Grammar,
  grammarLabelOf,
  variantFragments,
  ownRules,
  ruleSpan,
} from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { compareCopies, mayConflict } from "../language/agreement.js";
import { ascending, groupBy } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { Finding } from "../source/finding.js";
import { escapeFor } from "../source/rewrite.js";
import { anchorOf, ruleIndexOf } from "./anchors.js";
import { type CollectedEntry, entryOf, joinLines } from "./entries.js";
import { escapeMarkdown, fenced, ruleLink } from "./markdown.js";
import { standalone } from "./standalone.js";
import { rulesWorthCopying } from "./selection.js";

export interface CollectOptions {
  /** Only the grammar whose blocks have this name. */
  readonly name?: string | undefined;
  /** Sort the rules alphabetically, instead of keeping the order of the document. */
  readonly sort?: boolean | undefined;
  /** How to write "#" lists. */
  readonly lists?: "keep" | ListStyle | undefined;
  /** Add the imported and core rules that are needed. */
  readonly standalone?: boolean | undefined;
}

/** One entry for each name. `clashes` are the names that two named grammars define differently. */
export function collect(
  grammar: Grammar,
  options: CollectOptions,
): { entries: CollectedEntry[]; clashes: Finding[] } {
  const clashes: Finding[] = [];
  const rules = [...groupBy(selectRules(grammar, options.name), ({ key }) => key).values()].flatMap(
    (group) => {
      const [first, ...rest] = group.filter(({ extension }) => !extension);
      if (!first) return group;
      clashes.push(
        ...rest
          .filter(
            (other) => !first.broken && !other.broken && mayConflict(compareCopies(first, other)),
          )
          .map((other) => clashFinding(first, other)),
      );
      return [first, ...group.filter(({ extension }) => extension)];
    },
  );
  if (options.sort) rules.sort((a, b) => ascending(a.key, b.key));
  const style = options.lists === "keep" ? undefined : options.lists;
  const entries = options.standalone
    ? standalone(rules, style)
    : rules.map((rule) => entryOf(rule, { style }));
  const merged = [...groupBy(entries, ({ name }) => name.toLowerCase()).values()].map((group) => ({
    ...group[0],
    text: joinLines(group),
  }));
  return { entries: merged, clashes };
}

function selectRules(grammar: Grammar, name: string | undefined): Rule[] {
  const variants = variantFragments(grammar);
  const worthCopying = rulesWorthCopying(grammar);
  const rules = ownRules(grammar).filter(
    (rule) => !variants.has(rule.definitions[0].fragment) || worthCopying.has(rule),
  );
  const named = rules.filter(({ grammarName }) => name === undefined || grammarName === name);
  if (named.length > 0 || rules.length === 0) return named;
  // The name may appear only on a block of the collected grammar, and not in the body.
  const copies = grammar.collections
    .flatMap(({ copies }) => copies)
    .filter(({ definitions }) => definitions[0].fragment.block.name === name);
  if (copies.length > 0) {
    return rules.filter((rule) =>
      copies.some(({ key, grammarName }) => key === rule.key && grammarName === rule.grammarName),
    );
  }
  const names = [...new Set(rules.map(({ grammarName }) => `"${grammarName}"`))];
  throw new InputError(
    `${grammar.document.file.path} has no grammar named "${name}"; it has ${names.join(", ")}`,
  );
}

function clashFinding(first: Rule, other: Rule): Finding {
  return {
    code: "conflicting-definition",
    rule: other.name,
    at: ruleSpan(other),
    message: `"${other.name}" means one thing in ${grammarLabelOf(first)} and another in ${grammarLabelOf(other)}; choose one grammar with --name`,
    related: [{ message: "the other definition", at: ruleSpan(first) }],
    stops: ["collect"],
  };
}

function olderNotationWarning(entries: readonly CollectedEntry[]): string {
  const older = entries.some(({ rule }) => rule.definitions[0].fragment.notation === "older");
  return older
    ? "; From an older notation, which implies white space between words.\n; The rules below do not show it.\n\n"
    : "";
}

export const collectFormats = {
  abnf: (entries: readonly CollectedEntry[]) =>
    `${olderNotationWarning(entries)}${joinLines(entries)}\n`,

  xml: (entries: readonly CollectedEntry[]) =>
    `<sourcecode type="abnf"><![CDATA[\n${escapeFor("cdata", olderNotationWarning(entries) + joinLines(entries))}\n]]></sourcecode>\n`,

  json(entries: readonly CollectedEntry[], grammar: Grammar) {
    const rules = ruleIndexOf(grammar, entries).map((entry, index) => ({
      ...entry,
      text: entries[index]!.text,
    }));
    return `${JSON.stringify({ rules }, null, 2)}\n`;
  },

  markdown(entries: readonly CollectedEntry[], grammar: Grammar) {
    const links = (label: string, names: readonly string[]) =>
      names.length > 0
        ? [`${label}: ${names.map((name) => ruleLink(name, anchorOf(name))).join(", ")}`]
        : [];
    const sections = ruleIndexOf(grammar, entries).flatMap(
      ({ name, anchor, uses, usedBy }, index) => {
        return [
          `## <a id="${anchor}"></a>\`${name}\``,
          fenced(entries[index]!.text, "abnf"),
          ...links("Uses", uses),
          ...links("Used by", usedBy),
        ];
      },
    );
    const title = escapeMarkdown(basename(grammar.document.file.path));
    return `${[`# ABNF of ${title}`, ...sections].join("\n\n")}\n`;
  },
} satisfies Record<string, (entries: readonly CollectedEntry[], grammar: Grammar) => string>;
