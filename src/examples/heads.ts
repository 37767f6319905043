import { expandList } from "../abnf/lists.js";
import type { Expression } from "../abnf/tree.js";
import { components, needsOf, targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { spell } from "../language/readable.js";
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
    known.set(rule, openingsOf(rule, known));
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

function openingsOf(rule: Rule, known: ReadonlyMap<Rule, readonly Opening[]>): readonly Opening[] {
  const literal = (text: string) => [{ text: text.toLowerCase(), whole: true }];
  const ofRule = (used: Rule | undefined) => {
    // A long list of names is a registry, and each of its entries speaks for itself.
    const inner = (used && known.get(used)) ?? OPEN;
    return inner.length > MOST_OPENINGS || inner[0]!.text.length > 200 ? OPEN : inner;
  };
  const of = (node: Expression): readonly Opening[] => {
    switch (node.kind) {
      case "string":
        return literal(node.value);
      case "values":
        return literal(spell(node.values).text);
      case "range":
        return node.min === node.max ? literal(spell([node.min]).text) : OPEN;
      case "alternation":
        return node.items.flatMap(of);
      case "concatenation":
        return inSequence(node.items, of);
      case "group":
        return of(node.item);
      case "option":
        return [...EMPTY, ...of(node.item)];
      case "list":
        return of(expandList(node, "sender"));
      case "repetition":
        if (node.max > 1 || node.min > node.max) return OPEN;
        return [...(node.min === 0 ? EMPTY : []), ...(node.max === 1 ? of(node.item) : [])];
      default:
        return ofRule(targetOf(rule, node));
    }
  };
  const own = of(rule.expression);
  return rule.extension ? [...ofRule(rule.scope.baseOf(rule.name)), ...own] : own;
}

function inSequence(
  items: readonly Expression[],
  of: (item: Expression) => readonly Opening[],
): readonly Opening[] {
  let openings = of(items[0]!);
  for (const item of items.slice(1)) {
    if (openings.length > MOST_OPENINGS || !openings.some(({ whole }) => whole)) {
      return openings.map(({ text }) => ({ text, whole: false }));
    }
    const next = of(item);
    openings = openings.flatMap((one) =>
      one.whole ? next.map(({ text, whole }) => ({ text: one.text + text, whole })) : one,
    );
  }
  return openings;
}
