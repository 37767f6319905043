import { InputError } from "../source/error.js";
import type { Grammar } from "./grammar.js";
import type { Rule } from "./rule.js";
import { didYouMean } from "./suggest.js";

/** The rule that a user asks for by name. `grammarName` chooses among named grammars. */
export function ruleNamed(grammar: Grammar, name: string, grammarName?: string): Rule {
  const { path } = grammar.document.file;
  if (
    grammarName !== undefined &&
    !grammar.rules.some((rule) => rule.grammarName === grammarName)
  ) {
    throw new InputError(`${path} has no grammar named "${grammarName}"`);
  }
  const rule = grammar.ownRule(name, grammarName) ?? grammar.scope.lookup(name);
  if (!rule) {
    throw new InputError(`${path} has no rule "${name}"${didYouMean(name, grammar.rules)}`);
  }
  return rule;
}
