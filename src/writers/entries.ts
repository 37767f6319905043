import type { ListStyle } from "../abnf/lists.js";
import type { Token } from "../abnf/tokens.js";
import type { Rule } from "../grammar/rule.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { cached } from "../source/collections.js";
import type { Change } from "../source/edit.js";
import { definitionText } from "./rule-text.js";

/** A rule as it goes into a collected grammar. */
export interface CollectedEntry {
  readonly rule: Rule;
  readonly name: string;
  /** Its definitions, with the comments that stood around them. */
  readonly text: string;
  /** Whether an empty line goes before it. */
  readonly apart: boolean;
}

export interface EntryOptions {
  readonly style?: ListStyle | undefined;
  readonly name?: string;
  readonly changesTo?: (definition: LocatedDefinition) => Change[];
  /** Leave out the comments between rules, which speak of the document that they are in. */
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
    const apart = parts[0]!.afterEmptyLine || definition === definition.fragment.definitions[0];
    return {
      apart,
      text: joinLines(
        parts.map(({ text, afterEmptyLine }) => ({ text: text.trimEnd(), apart: afterEmptyLine })),
      ),
    };
  });
  return { rule, name, text: joinLines(pieces), apart: pieces[0]!.apart };
}

export function joinLines(parts: readonly { text: string; apart: boolean }[]): string {
  return parts
    .map(({ text, apart }, index) => (index === 0 ? "" : apart ? "\n\n" : "\n") + text)
    .join("");
}

interface Surroundings {
  readonly before: Token[];
  readonly after: Token[];
}

const surroundings = new WeakMap<Fragment, Map<LocatedDefinition, Surroundings>>();

/** A comment between rules goes with the next one; at the end of a block, with the last. */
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

/** The comment lines that touch a definition from above, and so are about it. */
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

/** The comments above a rule that its copy gets too. Of the directives, only `allow` is about the rule. */
export function commentsToCopy({ definitions }: Rule): Token[] {
  return commentsAbove(definitions[0]).filter(({ text }) => !/rfc-abnf:(?!\s*allow\b)/.test(text));
}
