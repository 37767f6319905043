// Guesses the rule of an example from how the example starts. For example, "Retry: 5" is bound to a
// rule that starts with the literal "Retry". If there is none, its value "5" is bound to the rule
// named `Retry`.

import { type Grammar, ownRules } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { cached, reachable } from "../source/collections.js";
import type { ExampleMatcher } from "./attempt.js";
import { withoutPrefix, type Example } from "./example.js";
import { literalStartFilter } from "./starts.js";

/** An example, the rules that it may belong to (it must match one), and the evidence for that. */
export interface Binding {
  readonly example: Example;
  readonly rules: readonly Rule[];
  readonly why: string;
  /** A key that groups similar examples, such as those that start with the same keyword. */
  readonly groupKey: string;
  /** The evidence is strong enough to report a mismatch, even if no similar example matches. */
  readonly hasStrongEvidence: boolean;
}

/** The first word, with any punctuation or SDP line type before it: "HELO", "$set", "a=rtpmap". */
export const KEYWORD = /^(?:[a-z]=|[^\w\s]{1,2})?\w[\w-]+/;

/**
 * Any draft may show URLs with these schemes, so they are not assumed to be examples of its rules.
 */
const COMMON_URL_SCHEME = /^(https?|wss?|file|ftp|coaps?):\/\//i;

/** The start of a header field or a property: "Retry: 5", "Max-Age:5" or "DTSTART;TZID=UTC". */
const STARTS_AS_FIELD = /^([A-Z][\w-]*:( |$)|[A-Z][\w-]*-\w+:|[A-Z][A-Z-]+[;:]\S)/;

/** Returns a function that finds the possible bindings of an example. */
export function binderFor(
  grammar: Grammar,
  matcher: ExampleMatcher,
): (example: Example) => Binding[] {
  const rules = ownRules(grammar).filter((rule) => !rule.broken);
  const byName = new Map(rules.map((rule) => [rule.name, rule]));
  const rulesByInitial = new Map<string, Rule[]>();
  const rulesByKeyword = new Map<string, Rule[]>();
  const sizes = new Map<Rule, number>();
  const sizeOf = (rule: Rule) => cached(sizes, rule, () => reachable([rule], usesOf).size);
  const withInitial = (initial: string): Rule[] =>
    cached(rulesByInitial, initial.toLowerCase(), () => rules.filter(literalStartFilter(initial)));
  const startingWith = (word: string): Rule[] =>
    cached(rulesByKeyword, word.toLowerCase(), () =>
      withInitial(word.charAt(0)).filter((rule) => matcher.startsWithKeyword(rule, word)),
    );

  const byStart = (example: Example, hasStrongEvidence: boolean): Binding[] => {
    const { text } = example.lines[0]!;
    const word = KEYWORD.exec(text)?.[0];
    if (!word || !/[a-z]/i.test(word)) return [];
    const found = startingWith(word).filter((rule) => matcher.startsAlike(rule, word, text));
    // Smaller rules first, so that the rule for one field is preferred to a list that contains it.
    found.sort((a, b) => sizeOf(a) - sizeOf(b));
    const why = `it starts with "${word}", as that rule does`;
    // The speaker is part of the key, because a command and its response often start the same way.
    const groupKey = example.speaker + word.toLowerCase();
    return found.length > 0 ? [{ example, rules: found, why, groupKey, hasStrongEvidence }] : [];
  };

  const byField = (example: Example): Binding[] => {
    const [head, name = ""] = /^([A-Z][\w-]*):(?: +|$)/.exec(example.lines[0]!.text) ?? [];
    const rule = byName.get(name);
    if (!head || !rule || startingWith(rule.key).length > 0) return [];
    const why = `it is the value of a ${name} field`;
    return [
      {
        example: withoutPrefix(example, head.length),
        rules: [rule],
        why,
        groupKey: name,
        hasStrongEvidence: true,
      },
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
    const isField = STARTS_AS_FIELD.test(text);
    if (COMMON_URL_SCHEME.test(text)) return [];
    const isUri = /^[a-z][\w+.-]*:\/\//.test(text);
    return [...byStart(example, isField || isUri), ...byField(example)];
  };
}
