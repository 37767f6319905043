import { phrases } from "../source/english.js";
import { without } from "./characters.js";
import { callOf, type Interval, partsOf, type Term } from "./term.js";

const DEEPEST_PROSE_NESTING = 12;

/**
 * The characters that a term matches, including a prose value of the form `<any CHAR except specials
 * and "]">`, in which each word names a set of characters. Other prose has no meaning here.
 */
export function charactersMeant(term: Term, depth = 0): readonly Interval[] | undefined {
  if (term.kind === "set") return term.intervals;
  if (depth > DEEPEST_PROSE_NESTING || term.kind === "sequence" || term.kind === "repeat") {
    return undefined;
  }
  if (term.kind !== "unknown") {
    return union(partsOf(term).map((one) => charactersMeant(one, depth + 1)));
  }
  const [, whole, list] = phrases.setInProse.pattern.exec(term.prose?.text ?? "") ?? [];
  if (!whole) return undefined;
  const named = (word: string): readonly Interval[] | undefined => {
    if (/^"."$/.test(word)) return [[word.charCodeAt(1), word.charCodeAt(1)]];
    const rule = term.prose!.rule.scope.lookup(word);
    return rule && charactersMeant(callOf(rule), depth + 1);
  };
  const words = list!.match(/"."|[^\s,]+/g)!.filter((word) => word !== "and" && word !== "or");
  const [set, holes] = [named(whole), union(words.map(named))];
  return set && holes && without(set, holes);
}

function union(sets: readonly (readonly Interval[] | undefined)[]): Interval[] | undefined {
  return sets.includes(undefined) ? undefined : sets.flatMap((set) => set!);
}
