// Reports a rule that can parse one string in two ways, so that two correct parsers may disagree.
// This check runs only on request.
//
//     label = 1*ALPHA [ "x" ]   ; in "ax", either element can take the "x"

import { nodesOf } from "../abnf/tree.js";
import { ownRules, ruleSpan, spanIn } from "../grammar/grammar.js";
import { findAmbiguity } from "../language/ambiguity.js";
import { showString } from "../source/words.js";
import type { Check } from "./check.js";

export const ambiguous: Check = function* ({ grammar, wants }) {
  for (const rule of wants("ambiguous") ? ownRules(grammar) : []) {
    const found = findAmbiguity(rule);
    if (!found) continue;
    const [first, second] = found.readings.map((reading) =>
      reading.map(([element, text]) => `${showString(text)} as ${element}`).join(", then "),
    );
    const definition = rule.definitions.find(({ expression }) =>
      nodesOf(expression).includes(found.node),
    );
    yield {
      code: "ambiguous",
      rule: rule.name,
      at: definition ? spanIn(definition, found.node) : ruleSpan(rule),
      message: `"${rule.name}" can read ${showString(found.text)} in two ways`,
      detail: `${first}; or ${second}`,
      witness: found.text,
    };
  }
};
