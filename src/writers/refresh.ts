import { sameForm } from "../abnf/normal.js";
import { print } from "../abnf/print.js";
import { alternativesOf, anyOf, type Expression } from "../abnf/tree.js";
import { allRules, type Collection, type Grammar } from "../grammar/grammar.js";
import { neededByBody, needsOf, usersIn } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { reasonNotToConflict } from "../judge/variants.js";
import { agrees, compareRestatement, conflicts } from "../language/agreement.js";
import { crossCheck } from "../language/cross-check.js";
import { reachable } from "../source/collections.js";
import type { Edit } from "../source/edit.js";
import { spellingOf } from "./new-blocks.js";
import { remove, restate, definitionTexts } from "./restate.js";

/** The edits that bring the body's definitions in line with a collected grammar. */
export function refreshBody(grammar: Grammar, master: Collection): Edit[] {
  if (grammar.document.format.layout !== "bare") spellingOf(grammar.document);
  const { pairings } = crossCheck(grammar, master);
  const changed = pairings.flatMap(({ original, agreement }) =>
    original && !agrees(agreement) ? original : [],
  );
  const users = usersIn(allRules(grammar), needsOf);
  const affected = reachable(changed, (rule) => users.get(rule) ?? []);
  return pairings.flatMap(({ copy, original, agreement }) => {
    // A stub must not replace the rule that it stands for.
    if (!original || (agreement.kind === "stub" && agreement.side === "right")) return [];
    if (!neededByBody(grammar).has(original)) return [];
    const [first, count] = [original.definitions[0], original.restatements.length + 1];
    const stale = original.restatements.filter(
      (other) =>
        conflicts(compareRestatement(copy, other)) && !reasonNotToConflict({ first, other, count }),
    );
    const again = stale.map((target) =>
      restate(target, definitionTexts(copy.definitions, undefined)),
    );
    // Copies may agree only thanks to a rule that is about to change.
    const holds =
      agrees(agreement) && (agreement.inForm || !(affected.has(original) || affected.has(copy)));
    return holds ? again : [...again, ...refreshRule(original, copy)];
  });
}

/** Each "=/" stays in its place if the master still has what it adds. */
function refreshRule(original: Rule, master: Rule): Edit[] {
  const wanted = alternativesOf(master.expression);
  const isIn = (alternatives: readonly Expression[]) => (one: Expression) =>
    alternatives.some((other) => sameForm(one, other));
  const extensions = [...original.definitions, ...original.restatements].filter(
    ({ incremental, broken }) => incremental && !broken,
  );
  const left = (kept: readonly LocatedDefinition[]) =>
    wanted.filter(
      (one) => !isIn(kept.flatMap(({ expression }) => alternativesOf(expression)))(one),
    );
  const staying = extensions.filter(({ expression }) =>
    alternativesOf(expression).every(isIn(wanted)),
  );
  // The "=" must be left with an alternative of its own.
  while (!original.extension && staying.length > 0 && left(staying).length === 0) staying.shift();
  const rest = left(staying);
  const first: LocatedDefinition = original.definitions[0];
  const gone = extensions
    .filter((extension) => extension !== first && !staying.includes(extension))
    .map((gone) => remove(gone));
  if (original.extension && !master.extension) {
    return staying.includes(first) ? gone : [remove(first), ...gone];
  }
  const whole = staying.length === 0 || original.extension;
  return [
    restate(
      first,
      whole
        ? definitionTexts(master.definitions, undefined)
        : [`${master.name} = ${print(anyOf(rest))}`],
    ),
    ...gone,
  ];
}
