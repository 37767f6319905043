// Reports a rule that has the name of a core rule, but a different meaning. Readers expect such a
// name to mean what RFC 5234 says.
//
//     char = %x20-7E
//     line = *CHAR   ; means "char" above, because names ignore case

import { referencesOf } from "../abnf/tree.js";
import { coreRule } from "../grammar/core.js";
import { isOwn, ruleSpan } from "../grammar/grammar.js";
import type { Rule } from "../grammar/rule.js";
import { charactersOf } from "../language/characters.js";
import { compare } from "../language/compare.js";
import { unknownsOf } from "../language/match.js";
import { referenceTermOf } from "../language/term.js";
import { describeDifference } from "../language/wording.js";
import type { Check } from "./check.js";

export const coreRedefined: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    const core = coreRule(rule.key);
    // The older notation has no built-in core rules: each document defines its own.
    if (!core || rule.definitions[0].fragment.notation === "older" || unknownsOf(rule).length > 0) {
      continue;
    }
    if (haveSameCharacters(rule, core)) continue;
    const comparison = compare(rule, core);
    const matchingSide = typeof comparison.left === "string" ? "right" : "left";
    const witness = comparison[matchingSide];
    if (typeof witness === "string") continue;
    // Most redefinitions are deliberate, and get a note. The likely mistake is to define `char`,
    // and also use `CHAR` as if it were still the core rule. Another is to change it only in the
    // `--against` file, where the document's readers do not see it.
    const shadowsUsedCoreRule =
      (rule.name !== core.name || !isOwn(grammar, rule)) &&
      grammar.rules.some(({ expression }) =>
        referencesOf(expression).some(({ name }) => name === core.name),
      );
    yield {
      ...(!shadowsUsedCoreRule && { severity: "note" }),
      code: "core-redefined",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `"${rule.name}" differs from the core rule ${core.name}${shadowsUsedCoreRule ? `, and each ${core.name} here means this rule` : ""}; give it another name`,
      ...describeDifference(
        { kind: "different", only: matchingSide, witness },
        { left: "this rule", right: "the core rule" },
      ),
    };
  }
};

/** Most redefinitions restate a set of characters, and so need no full comparison. */
function haveSameCharacters(rule: Rule, core: Rule): boolean {
  const [ours, theirs] = [rule, core].map((one) => charactersOf(referenceTermOf(one)));
  return ours !== undefined && ours.join() === theirs?.join();
}
