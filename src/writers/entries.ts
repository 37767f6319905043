// Turns a rule into an entry of a collected grammar, and decides which comments between rules
// belong to it. For example, a "; see Section 3" line directly above `a = "x"` moves with `a`.

import type { ListStyle } from "../abnf/lists.js";
import type { Token } from "../abnf/tokens.js";
import type { Rule } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { Change } from "../source/edit.js";
import { definitionText } from "./rule-text.js";

/** A rule as it goes into a collected grammar. */
export interface CollectedEntry {
  readonly rule: Rule;
  readonly name: string;
  /** The rule's definitions, with the comments that surround them in the document. */
  readonly text: string;
  /** Whether an empty line goes before it. */
  readonly afterEmptyLine: boolean;
}

export interface EntryOptions {
  readonly style?: ListStyle | undefined;
  readonly name?: string;
  readonly changesTo?: (definition: LocatedDefinition) => Change[];
  /** Leave out the comments between rules, which only make sense in their original document. */
  readonly bare?: boolean;
}

export function entryOf(
  rule: Rule,
  { style, name = rule.name, changesTo, bare }: EntryOptions = {},
): CollectedEntry {
  const pieces = rule.definitions.map((definition) => {
    const { before, after } = bare ? { before: [], after: [] } : surroundingsOf(definition);
    const head = {
      text: definitionText(definition, style, changesTo?.(definition)),
      afterEmptyLine: definition.tokens[0]!.afterEmptyLine,
    };
    const parts = [...before, head, ...after];
    const afterEmptyLine =
      parts[0]!.afterEmptyLine || definition === definition.fragment.definitions[0];
    return {
      afterEmptyLine,
      text: joinLines(
        parts.map(({ text, afterEmptyLine }) => ({ text: text.trimEnd(), afterEmptyLine })),
      ),
    };
  });
  return { rule, name, text: joinLines(pieces), afterEmptyLine: pieces[0]!.afterEmptyLine };
}

export function joinLines(parts: readonly { text: string; afterEmptyLine: boolean }[]): string {
  return parts
    .map(
      ({ text, afterEmptyLine }, index) =>
        (index === 0 ? "" : afterEmptyLine ? "\n\n" : "\n") + text,
    )
    .join("");
}

interface Surroundings {
  readonly before: Token[];
  readonly after: Token[];
}

const surroundings = new Cache<Fragment, Map<LocatedDefinition, Surroundings>>();

/** A comment between rules belongs to the next rule, or to the last rule at the end of a block. */
export function surroundingsOf(definition: LocatedDefinition): Surroundings {
  const { fragment } = definition;
  const all = cached(surroundings, fragment, () => {
    const { definitions, comments } = fragment;
    const found = definitions.map((): Surroundings => ({ before: [], after: [] }));
    let next = 0;
    for (const comment of comments) {
      while (next < definitions.length && definitions[next]!.start < comment.start) next++;
      (found[next]?.before ?? found.at(-1)!.after).push(comment);
    }
    return new Map(definitions.map((one, index) => [one, found[index]!]));
  });
  return all.get(definition)!;
}

/** The comment lines directly above a definition, with no empty line between. They describe it. */
export function commentsAbove(definition: LocatedDefinition): Token[] {
  if (definition.tokens[0]!.afterEmptyLine) return [];
  const { before } = surroundingsOf(definition);
  return before.slice(
    Math.max(
      before.findLastIndex(({ afterEmptyLine }) => afterEmptyLine),
      0,
    ),
  );
}

/**
 * The comments above a rule that are copied with it. Directives are left out, except for `allow`,
 * which is the only one that applies to the rule itself.
 */
export function commentsToCopy({ definitions }: Rule): Token[] {
  return commentsAbove(definitions[0]).filter(({ text }) => !/rfc-abnf:(?!\s*allow\b)/.test(text));
}
