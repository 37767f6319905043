// The structure that an editor shows for a grammar: the list of symbols, the ranges that can be
// folded, and inlay hints such as "; 2 uses, recursive".

import { allDefinitions, type Grammar, nameSpan, spanIn } from "../grammar/grammar.js";
import { cycles, usesOf } from "../grammar/graph.js";
import { groupBy } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { occurrencesOf } from "./occurrences.js";

export interface RuleSymbol {
  readonly name: string;
  /** The title of its section. */
  readonly container: string | undefined;
  readonly nameSpan: Span;
  readonly span: Span;
}

/** Each definition as written, in the order of the text. */
export function symbolsOf(grammar: Grammar): RuleSymbol[] {
  const symbols = allDefinitions(grammar).map(({ definition }) => ({
    name: definition.name,
    container: definition.fragment.block.section?.title,
    nameSpan: nameSpan(definition),
    span: spanIn(definition, definition),
  }));
  return symbols.sort((a, b) => a.span.start - b.span.start);
}

/** Returns the ranges that can be folded: definitions, and runs of comment lines between them. */
export function foldsOf({ fragments }: Grammar): { span: Span; comment: boolean }[] {
  return fragments.flatMap(({ definitions, comments, text }) => {
    const runs: { start: number; end: number }[] = [];
    for (const { start, end } of comments) {
      const run = runs.at(-1);
      if (run && /^\n[ \t]*$/.test(text.text.slice(run.end, start))) run.end = end;
      else runs.push({ start, end });
    }
    const folds = (ranges: readonly { start: number; end: number }[], comment: boolean) =>
      ranges.map(({ start, end }) => ({ span: text.span(start, end), comment }));
    return [...folds(definitions, false), ...folds(runs, true)];
  });
}

/**
 * Returns a hint for each rule: how often it is used, and whether it is recursive. The hint is
 * written as an ABNF comment, so that nobody mistakes it for a part of the rule.
 */
export function hintsOf(grammar: Grammar): { span: Span; label: string }[] {
  const recursive = new Set(cycles(grammar.rules, usesOf).flat());
  const effectiveDefinitions = new Set(grammar.rules.flatMap(({ definitions }) => definitions));
  const uses = groupBy(
    occurrencesOf(grammar).filter(
      ({ kind, definition }) => kind === "use" && effectiveDefinitions.has(definition!),
    ),
    ({ rule }) => rule,
  );
  return grammar.rules.map((rule) => {
    const count = uses.get(rule)?.length ?? 0;
    const labels = [
      count === 0 ? "unused" : `${count} use${count > 1 ? "s" : ""}`,
      recursive.has(rule) ? "recursive" : [],
    ];
    return { span: nameSpan(rule.definitions[0]), label: `; ${labels.flat().join(", ")}` };
  });
}
