// Looks up the rule that a command names, such as `host` in `rfc-abnf regex draft.md host`.

import { sameForm } from "../abnf/normal.js";
import { readingErrors, errorsInMeaning } from "../actions/obstacles.js";
import { type Grammar, grammarLabelOf } from "../grammar/grammar.js";
import { dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { ruleNamed } from "../grammar/rule-named.js";
import { reachable } from "../source/collections.js";
import { InputError } from "../source/error.js";
import { loadDraft, type ReadOptions } from "./input.js";
import { showObstacles } from "./reporters/render.js";
import { printMessage } from "./terminal.js";

export interface RuleOptions extends ReadOptions {
  readonly name?: string;
}

/**
 * Returns a function that finds a rule by name. The first lookup of a rule also prints the errors
 * that make its meaning uncertain, including those in the rules that it needs.
 */
export async function loadRules(
  path: string,
  options: RuleOptions,
): Promise<(name: string) => Rule> {
  const draft = await loadDraft(path, options);
  if (showObstacles(readingErrors(draft))) {
    throw new InputError(`${draft.grammar.document.file.path} could not be read in full`);
  }
  const errors = errorsInMeaning(draft);
  const found = new Map<string, Rule>();
  return (name) => {
    const rule = found.get(name) ?? ruleNamed(draft.grammar, name, options.name);
    if (!found.has(name) && errors.length > 0) {
      const needed = new Set(Array.from(reachable([rule], dependenciesOf), ({ key }) => key));
      showObstacles(errors.filter((error) => needed.has(error.rule?.toLowerCase() ?? "")));
    }
    if (!found.has(name) && options.name === undefined) tellWhichGrammar(draft.grammar, rule);
    found.set(name, rule);
    return rule;
  };
}

function tellWhichGrammar({ body }: Grammar, rule: Rule): void {
  const { key, name, expression } = rule;
  const others = (body.get(key) ?? []).filter((other) => !sameForm(other.expression, expression));
  if (others.length === 0) return;
  const choices = others.flatMap((other) => other.grammarName || []).join(" or ");
  printMessage(
    `several grammars define "${name}"; using ${grammarLabelOf(rule)}${choices && `, unless you give --name ${choices}`}`,
  );
}
