import { type Expression, nodesOf } from "../abnf/tree.js";
import { type Grammar, ownRules } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { spell } from "../language/readable.js";
import { lazy } from "../source/collections.js";
import { after, type Example } from "./example.js";
import { KEYWORD, rulesByKeyword } from "./heads.js";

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

/** What the start of an example says of its rule. */
export function binderFor(grammar: Grammar): (example: Example) => Binding[] {
  const rules = ownRules(grammar).filter((rule) => !rule.broken);
  const byKeyword = lazy(() => rulesByKeyword(rules));
  // Working out how all rules start is dear, and is of use only for a word that some string has.
  const literals = lazy(() => literalsOf(rules));
  const startingWith = (word: string) =>
    literals().includes(word.replace(/^.=/, "").slice(0, 4)) ? byKeyword().get(word) : undefined;
  const byName = new Map(rules.map((rule) => [rule.name, rule]));

  const byStart = (example: Example, firm: boolean): Binding[] => {
    const { text } = example.lines[0]!;
    const word = KEYWORD.exec(text)?.[0] ?? "";
    const found = (startingWith(word.toLowerCase()) ?? [])
      .filter(({ head }) => text.toLowerCase().startsWith(head))
      .map(({ rule }) => rule);
    const why = `it starts with "${word}", as that rule does`;
    // A command and its response often start alike.
    const kind = example.speaker + word.toLowerCase();
    return found.length > 0 ? [{ example, rules: [...new Set(found)], why, kind, firm }] : [];
  };

  const byField = (example: Example): Binding[] => {
    const [head, name = ""] = /^([A-Z][\w-]*):(?: +|$)/.exec(example.lines[0]!.text) ?? [];
    const rule = byName.get(name);
    if (!head || !rule || startingWith(rule.key)) return [];
    const why = `it is the value of a ${name} field`;
    return [{ example: after(example, head.length), rules: [rule], why, kind: name, firm: true }];
  };

  return (example) => {
    const { text } = example.lines[0]!;
    if (example.speaker) {
      const tag = /^\S+ +(?=[A-Z]{3})/.exec(text)?.[0];
      return [example, ...(tag ? [after(example, tag.length)] : [])].flatMap((one) =>
        byStart(one, false),
      );
    }
    if (text.startsWith("a=")) {
      return [...byStart(example, true), ...byStart(after(example, 2), /^a=[\w-]+:/.test(text))];
    }
    const isField = /^([A-Z][\w-]*:( |$)|[A-Z][\w-]*-\w+:|[A-Z][A-Z-]+[;:]\S)/.test(text);
    return isField || /^[\w-]+[:=]\S/.test(text)
      ? [...byStart(example, isField), ...byField(example)]
      : [];
  };
}

function literalsOf(rules: readonly Rule[]): string {
  const textOf = (node: Expression) =>
    node.kind === "string" ? node.value : node.kind === "values" ? spell(node.values).text : " ";
  return rules
    .map(({ expression }) => nodesOf(expression).map(textOf).join(""))
    .join(" ")
    .toLowerCase();
}
