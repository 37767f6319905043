// The result for each example in a document. The check and the summary line share one cached run.

import type { Grammar } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { Settings } from "../project/settings.js";
import { blocksMarked } from "../readers/directives.js";
import type { Block } from "../readers/document.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { Cache } from "../source/cache.js";
import { cached, reachable } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { declaredExamples } from "./declared.js";
import type { Example } from "./example.js";
import { type Inferred, tryExamples } from "./inferred.js";

export interface ExampleResult {
  readonly at: Span;
  readonly rule: string;
  /** Why it has no verdict, if it has none. */
  readonly skipped?: string;
}

const NEEDS_IMPORT = 'it needs an imported rule, which "rfc-abnf fetch" downloads';

const inferredExamplesCache = new Cache<Grammar, Inferred>();

export function inferredExamplesOf(grammar: Grammar, settings: Settings): Inferred {
  return cached(inferredExamplesCache, grammar, () =>
    tryExamples(grammar, blocksTaken(grammar, settings)),
  );
}

/** The blocks in which no example is inferred: grammar, ignored blocks, and declared examples. */
export function blocksTaken({ document, fragments }: Grammar, settings: Settings): Set<Block> {
  return new Set([
    ...fragments.flatMap(({ block, continuations }) => [block, ...continuations]),
    ...blocksMarked(document, "ignore"),
    ...declaredExamples(document, settings).map(({ block }) => block),
  ]);
}

/**
 * Empty if the examples were not checked, for example because their diagnostic code is turned off.
 */
export function exampleResults(grammar: Grammar, settings: Settings): ExampleResult[] {
  const inferred = inferredExamplesCache.get(grammar);
  if (!inferred) return [];
  const { document, scope } = grammar;
  const declared = declaredExamples(document, settings).filter(({ name }) => scope.lookup(name));
  return [
    ...declared.map(({ block, name }) => ({ at: document.source.span(block.at), rule: name })),
    ...[...inferred.matches, ...inferred.mismatches].map(({ example, rule }) => ({
      at: startOf(example),
      rule: rule.name,
    })),
    ...inferred.withoutVerdict.map(({ example, rules, excuse }) => ({
      at: startOf(example),
      rule: rules[0]?.name ?? "",
      skipped:
        excuse ??
        (rules.some((rule) => needsFetch(grammar, rule))
          ? NEEDS_IMPORT
          : "it depends on prose or an unknown rule, or may be only a part"),
    })),
  ];
}

export function startOf({ display, lines }: Example): Span {
  return display.text.span(lines[0]?.at ?? 0);
}

const definitionsNeedingFetchCache = new Cache<Grammar, ReadonlySet<LocatedDefinition>>();

/** Whether a rule reaches a name that an RFC defines, and that RFC is not in the library. */
export function needsFetch(grammar: Grammar, rule: Rule): boolean {
  const users = cached(definitionsNeedingFetchCache, grammar, ({ imports }) => {
    const unfetched = [...imports.resolved.values()].filter(
      ({ source, rule: imported }) => source.kind === "rfc" && !imported,
    );
    return new Set(unfetched.flatMap(({ uses }) => uses.map(({ definition }) => definition)));
  });
  const usesUnfetched = ({ definitions }: Rule) => definitions.some((one) => users.has(one));
  return users.size > 0 && [...reachable([rule], usesOf)].some(usesUnfetched);
}
