import { sameForm } from "../abnf/normal.js";
import type { Range } from "../abnf/tree.js";
import type { Collected } from "../judge/collected.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import type { RejectedBlock } from "../judge/fragments.js";
import { isIllustrationOrVariant } from "../judge/variants.js";
import type { Document } from "../readers/document.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { Span } from "../source/file.js";
import type { NeedKey, Resolution } from "./resolution.js";
import type { Rule, Scope } from "./rule.js";

/** A collected grammar: an appendix, or the file given with `--against`. */
export interface Collection extends Collected {
  readonly copies: readonly Rule[];
}

export interface Grammar {
  readonly document: Document;
  readonly fragments: readonly Fragment[];
  readonly passedOver: readonly RejectedBlock[];
  /**
   * The body's rules in order of first definition, then the rules that only a collected grammar
   * has.
   */
  readonly rules: readonly Rule[];
  /**
   * The rules of the body, by key. A key has several rules only if several named grammars define
   * it.
   */
  readonly body: ReadonlyMap<string, readonly Rule[]>;
  readonly collections: readonly Collection[];
  readonly imports: Imports;
  /** The rule of this document with that name. */
  ownRule(name: string, grammarName?: string): Rule | undefined;
  /** Looks up the document's own rules, imported rules and core rules. */
  readonly scope: Scope;
}

/** Filled in after the grammar is built, since documents may cite each other. */
export interface Imports {
  /** From `--import`, the settings and directives. */
  readonly given: Grammar[];
  /**
   * What `resolveNames` found for each name that the document does not define, and for each prose
   * value that cites a rule.
   */
  readonly resolved: Map<NeedKey, Resolution>;
}

export function spanIn({ fragment }: LocatedDefinition, { start, end }: Range): Span {
  return fragment.text.span(start, end);
}

export function nameSpan(definition: LocatedDefinition): Span {
  return spanIn(definition, definition.tokens[0]!);
}

/** Where a rule is first defined. */
export function ruleSpan(rule: Rule): Span {
  return nameSpan(rule.definitions[0]);
}

/** How a message refers to the named grammar that a rule is in. */
export function grammarLabelOf({ grammarName }: Rule): string {
  return grammarName ? `"${grammarName}"` : "the blocks without a name";
}

/** Whether the rule is written in this document, rather than imported or only in `--against`. */
export function isOwn(grammar: Grammar, rule: Rule): boolean {
  return rule.definitions[0].fragment.document === grammar.document;
}

export function ownRules(grammar: Grammar): Rule[] {
  return grammar.rules.filter((rule) => isOwn(grammar, rule));
}

/** The fragments of the document, and of the file that it is checked against. */
export function allFragments(grammar: Grammar): Fragment[] {
  return [
    ...new Set([
      ...grammar.fragments,
      ...grammar.collections.flatMap(({ fragments }) => fragments),
    ]),
  ];
}

const allDefinitionsCache = new Cache<
  Grammar,
  readonly { rule: Rule; definition: LocatedDefinition }[]
>();

/** Each definition as written, in the body and in the copies, with its rule. */
export function allDefinitions(
  grammar: Grammar,
): readonly { rule: Rule; definition: LocatedDefinition }[] {
  return cached(allDefinitionsCache, grammar, () =>
    allRules(grammar).flatMap((rule) =>
      [...rule.definitions, ...rule.restatements].map((definition) => ({ rule, definition })),
    ),
  );
}

/** The rules, and their collected copies. */
export function allRules({ rules, collections }: Grammar): Rule[] {
  return [...new Set([...rules, ...collections.flatMap(({ copies }) => copies)])];
}

/**
 * The blocks that the text presents as illustrations or variants, and that define some rule
 * differently from its effective definition.
 */
export function variantFragments({ rules }: Grammar): Set<Fragment> {
  const differing = rules.flatMap(({ definitions: [first], restatements }) =>
    restatements.filter(({ expression }) => !sameForm(expression, first.expression)),
  );
  return new Set(differing.map(({ fragment }) => fragment).filter(isIllustrationOrVariant));
}

/** How many distinct names the document defines or extends. */
export function ruleCount(grammar: Grammar): number {
  return new Set(ownRules(grammar).map(({ key }) => key)).size;
}
