// Interprets prose values that describe a set of characters, such as `<any CHAR except CR and LF>`.

import type { Rule, Scope } from "../grammar/rule.js";
import { phrases } from "../source/english.js";
import { subtractIntervals } from "./characters.js";
import { referenceTermOf, type Interval, subtermsOf, type Term } from "./term.js";

const DEEPEST_PROSE_NESTING = 12;

/**
 * The characters that a term matches. Unlike `charactersOf`, it also accepts a prose value of the
 * form `<any CHAR except specials and "]">`, in which each word names a set of characters. Returns
 * undefined for any other prose.
 */
export function charactersIncludingProse(term: Term, depth = 0): readonly Interval[] | undefined {
  if (term.kind === "set") return term.intervals;
  if (depth > DEEPEST_PROSE_NESTING || term.kind === "sequence" || term.kind === "repeat") {
    return undefined;
  }
  if (term.kind !== "unknown") {
    return union(subtermsOf(term).map((one) => charactersIncludingProse(one, depth + 1)));
  }
  return term.prose && charactersInProse(term.prose.text, term.prose.rule.scope, depth);
}

/** The characters that a prose value describes, or undefined if it is not of that form. */
export function charactersInProse(
  prose: string,
  scope: Scope,
  depth = 0,
): readonly Interval[] | undefined {
  const [, baseName, exceptions = ""] = phrases.setInProse.pattern.exec(prose) ?? [];
  if (!baseName) return undefined;
  const charactersNamed = (word: string): readonly Interval[] | undefined => {
    if (/^"."$/.test(word)) return [[word.charCodeAt(1), word.charCodeAt(1)]];
    const rule = scope.lookup(word);
    return rule && charactersIncludingProse(referenceTermOf(rule), depth + 1);
  };
  const words = exceptions.match(/"."|[^\s,]+/g)!.filter((word) => word !== "and" && word !== "or");
  const [set, excluded] = [charactersNamed(baseName), union(words.map(charactersNamed))];
  return set && excluded && subtractIntervals(set, excluded);
}

/** The rules that a prose value such as `<any CHAR except CR>` names, with their offsets in it. */
export function namesInCharacterSet(prose: string, scope: Scope): { rule: Rule; at: number }[] {
  if (!phrases.anyExcept.pattern.test(prose)) return [];
  return [...prose.matchAll(/"[^"]*"|[\w-]+/g)].flatMap(({ 0: word, index: at }) => {
    const rule = scope.lookup(word);
    return rule?.name === word ? { rule, at } : [];
  });
}

function union(sets: readonly (readonly Interval[] | undefined)[]): Interval[] | undefined {
  return sets.includes(undefined) ? undefined : sets.flatMap((set) => set!);
}
