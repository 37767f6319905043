import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { cached, reachable } from "../source/collections.js";
import type { ExampleMatcher } from "./attempt.js";
import { withoutPrefix, type Example } from "./example.js";

/** An example, the rules of which it must match one, and the evidence for that. */
export interface Binding {
  readonly example: Example;
  readonly rules: readonly Rule[];
  readonly why: string;
  /** Examples of one kind have the same. */
  readonly kind: string;
  /** The evidence is enough without another example of its kind that matches. */
  readonly firm: boolean;
}

/** The first word, with a sign or the type of an SDP line before it. */
export const KEYWORD = /^(?:[a-z]=|[^\w\s]{1,2})?\w[\w-]+/;

/** Any draft may show such addresses, whatever its own rules are for. */
const COMMON_ADDRESS = /^(https?|wss?|file|ftp|coaps?):\/\//i;

/** What the start of an example says of its rule. */
export function binderFor(
  grammar: Grammar,
  matcher: ExampleMatcher,
): (example: Example) => Binding[] {
  const rules = ownRules(grammar).filter((rule) => !rule.broken);
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const known = new Map<string, Rule[]>();
  const sizes = new Map<Rule, number>();
  const sizeOf = (rule: Rule) => cached(sizes, rule, () => reachable([rule], usesOf).size);
  const startingWith = (word: string): Rule[] =>
    cached(known, word.toLowerCase(), () => {
      const [first = ""] = word;
      const candidates = word === first ? rules : startingWith(first);
      return candidates.filter((rule) => matcher.startsAlike(rule, word));
    });

  const byStart = (example: Example, firm: boolean): Binding[] => {
    const { text } = example.lines[0]!;
    const word = KEYWORD.exec(text)?.[0];
    if (!word || !/[a-z]/i.test(word)) return [];
    const found = startingWith(word).filter((rule) => matcher.startsAlike(rule, word, text));
    // A field comes before the list that has it.
    found.sort((a, b) => sizeOf(a) - sizeOf(b));
    const why = `it starts with "${word}", as that rule does`;
    // A command and its response often start alike.
    const kind = example.speaker + word.toLowerCase();
    return found.length > 0 ? [{ example, rules: found, why, kind, firm }] : [];
  };

  const byField = (example: Example): Binding[] => {
    const [head, name = ""] = /^([A-Z][\w-]*):(?: +|$)/.exec(example.lines[0]!.text) ?? [];
    const rule = byName.get(name);
    if (!head || !rule || startingWith(rule.key).length > 0) return [];
    const why = `it is the value of a ${name} field`;
    return [
      { example: withoutPrefix(example, head.length), rules: [rule], why, kind: name, firm: true },
    ];
  };

  return (example) => {
    const { text } = example.lines[0]!;
    if (example.speaker) {
      const tag = /^\S+ +(?=[A-Z]{3})/.exec(text)?.[0];
      return [example, ...(tag ? [withoutPrefix(example, tag.length)] : [])].flatMap((one) =>
        byStart(one, false),
      );
    }
    if (text.startsWith("a=")) {
      return [
        ...byStart(example, true),
        ...byStart(withoutPrefix(example, 2), /^a=[\w-]+:/.test(text)),
      ];
    }
    const isField = /^([A-Z][\w-]*:( |$)|[A-Z][\w-]*-\w+:|[A-Z][A-Z-]+[;:]\S)/.test(text);
    if (COMMON_ADDRESS.test(text)) return [];
    const isUri = /^[a-z][\w+.-]*:\/\//.test(text);
    return [...byStart(example, isField || isUri), ...byField(example)];
  };
}
