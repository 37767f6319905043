import { referencesOf } from "../abnf/tree.js";
import { coreRule } from "../grammar/core.js";
import { ruleSpan } from "../grammar/grammar.js";
import { compare } from "../language/compare.js";
import { unknownsOf } from "../language/match.js";
import { differenceOf } from "../language/wording.js";
import type { Check } from "./check.js";

/** Readers take a core name to mean what RFC 5234 says, so a definition of one should agree. */
export const coreRedefined: Check = function* ({ grammar }) {
  for (const rule of grammar.rules) {
    const core = coreRule(rule.key);
    // The older notation has no core rules but those that each document gives itself.
    if (!core || rule.definitions[0].fragment.notation === "older" || unknownsOf(rule).length > 0) {
      continue;
    }
    const comparison = compare(rule, core);
    const only = typeof comparison.left === "string" ? "right" : "left";
    const witness = comparison[only];
    if (typeof witness === "string") continue;
    // Most who redefine one mean to. The slip is to have `char` and to expect `CHAR` to be another rule.
    const isCaptured =
      rule.name !== core.name &&
      grammar.rules.some(({ expression }) =>
        referencesOf(expression).some(({ name }) => name === core.name),
      );
    yield {
      ...(!isCaptured && { severity: "note" }),
      code: "core-redefined",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `"${rule.name}" differs from the core rule ${core.name}${isCaptured ? `, and each ${core.name} here means this rule` : ""}; give it another name`,
      ...differenceOf(
        { kind: "different", only, witness },
        { left: "this rule", right: "the core rule" },
      ),
    };
  }
};
