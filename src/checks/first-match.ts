// Reports a rule with a valid string that a PEG parser or APG would reject. ABNF allows
// backtracking, but those parsers keep the first alternative that matches. This check runs only on
// request.
//
//     verb = "load" / "loaded"   ; such a parser never matches "loaded"

import { ownRules, ruleSpan } from "../grammar/grammar.js";
import { findFirstMatchRejection } from "../language/first-match.js";
import { showString } from "../source/words.js";
import type { Check } from "./check.js";

export const firstMatch: Check = function* ({ grammar, wants }) {
  for (const rule of wants("first-match") ? ownRules(grammar) : []) {
    const found = findFirstMatchRejection(rule);
    if (!found) continue;
    const { text, taken } = found;
    const outcome = taken === undefined ? "rejects it" : `stops after ${showString(taken)}`;
    yield {
      code: "first-match",
      rule: rule.name,
      at: ruleSpan(rule),
      message: `${showString(text)} matches "${rule.name}", but a greedy parser that keeps its first match ${outcome}`,
      witness: text,
    };
  }
};
