import { ownRules, ruleSpan } from "../grammar/grammar.js";
import { rejectionOf } from "../language/first-match.js";
import type { Check } from "./check.js";

/** ABNF tries every way. A PEG parser, or APG, keeps the first that matches and never goes back. */
export const firstMatch: Check = function* ({ grammar, wants }) {
  for (const rule of wants("first-match") ? ownRules(grammar) : []) {
    const found = rejectionOf(rule);
    if (!found) continue;
    const { text, taken } = found;
    const fate = taken === undefined ? "rejects it" : `stops after ${JSON.stringify(taken)}`;
    yield {
      code: "first-match",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `${JSON.stringify(text)} matches "${rule.name}", but a greedy parser that keeps its first match ${fate}`,
      witness: text,
    };
  }
};
