// Computes the edits for `rfc-abnf refresh`, the reverse of `appendix`. The collected grammar is
// the master: if it changes `a = "x"` to `a = "y"`, the body's `a` is rewritten to match.

import { sameForm } from "../abnf/normal.js";
import { print } from "../abnf/print.js";
import { alternativesOf, anyOf, type Expression } from "../abnf/tree.js";
import { allRules, type Collection, type Grammar } from "../grammar/grammar.js";
import { neededByBody, dependenciesOf, reverseEdges } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { reasonNotToConflict } from "../judge/variants.js";
import { agrees, compareRestatement, mayConflict } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { reachable } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { requireMarkupWriter } from "./new-blocks.js";
import { remove, restate, definitionTexts } from "./restate.js";

/** The edits that update the body's definitions to match a collected grammar. */
export function refreshBody(grammar: Grammar, master: Collection): Edit[] {
  if (grammar.document.format.layout !== "bare") requireMarkupWriter(grammar.document);
  const { pairings } = crossCheck(grammar, master);
  const changed = pairings.flatMap(({ original, agreement }) =>
    original && !agrees(agreement) ? original : [],
  );
  const users = reverseEdges(allRules(grammar), dependenciesOf);
  const affected = reachable(changed, (rule) => users.get(rule) ?? []);
  return pairings.flatMap(({ copy, original, agreement }) => {
    // A copy that is only a prose placeholder must not replace the full rule.
    if (!original || (agreement.kind === "stub" && agreement.side === "right")) return [];
    if (!neededByBody(grammar).has(original)) return [];
    const [first, count] = [original.definitions[0], original.restatements.length + 1];
    const stale = original.restatements.filter(
      (other) =>
        mayConflict(compareRestatement(copy, other)) &&
        !reasonNotToConflict({ first, other, count }),
    );
    const restatementEdits = stale.map((target) =>
      restate(target, definitionTexts(copy.definitions, undefined)),
    );
    // A rule and its copy may agree only because of a rule that they use, which is about to change.
    // That cannot happen if they have the same form.
    const isUpToDate =
      agrees(agreement) && (agreement.inForm || !(affected.has(original) || affected.has(copy)));
    return isUpToDate ? restatementEdits : [...restatementEdits, ...refreshRule(original, copy)];
  });
}

/** Rewrites one rule. Each "=/" stays in place if the master still has all its alternatives. */
function refreshRule(original: Rule, master: Rule): Edit[] {
  const wanted = alternativesOf(master.expression);
  const isIn = (alternatives: readonly Expression[]) => (one: Expression) =>
    alternatives.some((other) => sameForm(one, other));
  const extensions = [...original.definitions, ...original.restatements].filter(
    ({ incremental, broken }) => incremental && !broken,
  );
  const alternativesNotIn = (kept: readonly LocatedDefinition[]) =>
    wanted.filter(
      (one) => !isIn(kept.flatMap(({ expression }) => alternativesOf(expression)))(one),
    );
  const staying = extensions.filter(({ expression }) =>
    alternativesOf(expression).every(isIn(wanted)),
  );
  // The "=" definition must keep at least one alternative of its own.
  while (!original.extension && staying.length > 0 && alternativesNotIn(staying).length === 0) {
    staying.shift();
  }
  const rest = alternativesNotIn(staying);
  const first: LocatedDefinition = original.definitions[0];
  const removals = extensions
    .filter((extension) => extension !== first && !staying.includes(extension))
    .map((extension) => remove(extension));
  if (original.extension && !master.extension) {
    return staying.includes(first) ? removals : [remove(first), ...removals];
  }
  const replacesWholeRule = staying.length === 0 || original.extension;
  return [
    restate(
      first,
      replacesWholeRule
        ? definitionTexts(master.definitions, undefined)
        : [`${master.name} = ${print(anyOf(rest))}`],
    ),
    ...removals,
  ];
}
