// Finds every place where a rule name or another ABNF token occurs. Navigation, rename and
// highlighting are built on this. For example, the rule "crate" occurs in `crate = 1*DIGIT`, in
// `pallet = 1*crate`, in `<named type="abnf">crate</named>` and in `; rfc-abnf: start crate`.

import { proseValuesOf } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import { allFragments, type Grammar, nameSpan } from "../grammar/grammar.js";
import { type Highlight, highlightsOf } from "../grammar/highlight.js";
import type { Rule } from "../grammar/rule.js";
import { ruleNameDirectives } from "../readers/directives.js";
import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import type { Span } from "../source/file.js";
import { MappedText } from "../source/mapped.js";

/** A place in a file. */
export interface Cursor {
  readonly path: string;
  readonly offset: number;
}

/** A token of ABNF, or a rule's name in prose or in a directive, with its place. */
export interface Occurrence extends Omit<Highlight, "token" | "kind"> {
  readonly kind: Highlight["kind"] | "mention";
  readonly text: string;
  readonly span: Span;
  /** The text that contains the occurrence. `start` is an offset into this text. */
  readonly within: MappedText;
  readonly start: number;
}

const occurrencesCache = new Cache<Grammar, readonly Occurrence[]>();

export function occurrencesOf(grammar: Grammar): readonly Occurrence[] {
  return cached(occurrencesCache, grammar, () => [...inFragments(grammar), ...inProse(grammar)]);
}

function inFragments(grammar: Grammar): Occurrence[] {
  return allFragments(grammar).flatMap((fragment) =>
    highlightsOf(grammar, fragment).map(({ token: { text, start, end }, ...rest }) => ({
      ...rest,
      text,
      start,
      within: fragment.text,
      span: fragment.text.span(start, end),
    })),
  );
}

function inProse({ document, scope }: Grammar): Occurrence[] {
  const inDirectives = ruleNameDirectives(document).flatMap(({ name, words, span }) => {
    const within = MappedText.of(span.file);
    let from = within.text.indexOf(name, within.text.indexOf(":", span.start)) + name.length;
    return words.map((word) => {
      const nameAt = within.text.indexOf(word, from);
      from = nameAt + word.length;
      return { name: word, nameAt, within };
    });
  });
  const mentions = [...document.mentions("named"), ...document.mentions("link")].map((mention) => ({
    ...mention,
    within: document.source,
  }));
  return [...mentions, ...inDirectives].flatMap(({ name, nameAt, within }) => {
    const rule = scope.lookup(name);
    return rule
      ? {
          kind: "mention",
          rule,
          text: name,
          within,
          start: nameAt,
          span: within.span(nameAt, nameAt + name.length),
        }
      : [];
  });
}

export function isName({ kind, rule }: Occurrence): boolean {
  return rule !== undefined || kind === "unresolved";
}

/** Returns the occurrence at the cursor. If the cursor touches two tokens, a name is preferred. */
export function occurrenceAt(grammar: Grammar, { path, offset }: Cursor): Occurrence | undefined {
  const touching = occurrencesOf(grammar).filter(
    ({ span }) => span.start <= offset && offset <= span.end && span.file.path === path,
  );
  return (
    touching.findLast(isName) ??
    touching.findLast(({ kind }) => kind !== "operator") ??
    touching.at(-1)
  );
}

/** Returns all occurrences of the same rule or, for an undefined name, of the same name. */
export function occurrencesOfSameName(grammar: Grammar, { rule, text }: Occurrence): Occurrence[] {
  const isSame = (other: Occurrence) =>
    rule
      ? other.rule === rule
      : other.kind === "unresolved" && other.text.toLowerCase() === text.toLowerCase();
  return occurrencesOf(grammar).filter(isSame);
}

/** Returns the rule that is named at the cursor, or that the prose value there cites. */
export function ruleAt(grammar: Grammar, cursor: Cursor): Rule | undefined {
  const occurrence = occurrenceAt(grammar, cursor);
  if (occurrence?.kind !== "prose") return occurrence?.rule;
  const prose = proseValuesOf(occurrence.definition!.expression).find(
    ({ start }) => start === occurrence.start,
  );
  return prose && grammar.scope.cited(prose);
}

/** Where the rule at the cursor is defined. A core rule has no such place. */
export function definitionsAt(grammar: Grammar, cursor: Cursor): Span[] {
  const rule = ruleAt(grammar, cursor);
  const base = rule?.extension ? rule.scope.baseOf(rule.name) : undefined;
  return [base, rule].flatMap((one) =>
    one && !isBuiltIn(one) ? one.definitions.map(nameSpan) : [],
  );
}

export function referencesAt(grammar: Grammar, cursor: Cursor, withDefinitions: boolean): Span[] {
  const occurrence = occurrenceAt(grammar, cursor);
  const all = occurrence && isName(occurrence) ? occurrencesOfSameName(grammar, occurrence) : [];
  return all.filter(({ kind }) => withDefinitions || kind !== "definition").map(({ span }) => span);
}
