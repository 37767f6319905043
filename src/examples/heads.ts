import type { Rule } from "../grammar/grammar.js";
import { components, needsOf } from "../grammar/graph.js";
import { type Term, termOf } from "../language/term.js";
import { groupBy } from "../source/collections.js";

/** A word, with the type of an SDP line before it. */
export const KEYWORD = /^(?:[a-z]=)?[a-z][a-z\d]+(?:[-_][a-z\d]+)*/i;

/** The literal start of some matches. `whole` says that there is no more to them. */
interface Opening {
  readonly text: string;
  readonly whole: boolean;
}

const MOST_OPENINGS = 6;

const EMPTY: readonly Opening[] = [{ text: "", whole: true }];
const OPEN: readonly Opening[] = [{ text: "", whole: false }];

/** A rule whose matches start with fixed words and go on after them. */
export interface Headed {
  readonly rule: Rule;
  /** In lower case, and without the signs that follow the last word. */
  readonly head: string;
}

/** By the first of those words. */
export function rulesByKeyword(rules: readonly Rule[]): Map<string | undefined, Headed[]> {
  const known = new Map<Rule, readonly Opening[]>();
  for (const rule of components(rules, needsOf).flat()) {
    known.set(rule, openingsOf(termOf(rule), known));
  }
  const headed = rules.flatMap((rule) => {
    const heads = known
      .get(rule)!
      .filter(({ text, whole }) => KEYWORD.test(text) && (!whole || /[:= ]/.test(text)))
      .map(({ text }) => text.replace(/(\r[^]*|[^a-z\d]+)$/, ""));
    return Array.from(new Set(heads), (head) => ({ rule, head }));
  });
  return groupBy(headed, ({ head }) => KEYWORD.exec(head)?.[0]);
}

function openingsOf(term: Term, known: ReadonlyMap<Rule, readonly Opening[]>): readonly Opening[] {
  if (term.kind === "set") {
    const [low, high] = term.intervals[0]!;
    return low === high ? [{ text: String.fromCharCode(low).toLowerCase(), whole: true }] : OPEN;
  }
  if (term.kind === "rule") {
    // A long list of names is a registry, and each of its entries speaks for itself.
    const inner = known.get(term.rule) ?? OPEN;
    return inner.length > MOST_OPENINGS || inner[0]!.text.length > 200 ? OPEN : inner;
  }
  if (term.kind === "choice" && term.items.length > 0) {
    return term.items.flatMap((item) => openingsOf(item, known));
  }
  if (term.kind === "repeat" && term.max === 1) {
    return [...(term.min === 0 ? EMPTY : []), ...openingsOf(term.item, known)];
  }
  if (term.kind !== "sequence") return OPEN;
  let openings = EMPTY;
  for (const item of term.items) {
    if (openings.length > MOST_OPENINGS || !openings.some(({ whole }) => whole)) {
      return openings.map(({ text }) => ({ text, whole: false }));
    }
    const next = openingsOf(item, known);
    openings = openings.flatMap((one) =>
      one.whole ? next.map(({ text, whole }) => ({ text: one.text + text, whole })) : one,
    );
  }
  return openings;
}
