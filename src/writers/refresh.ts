// Computes the edits for `rfc-abnf refresh`, the reverse of `appendix`. The collected grammar is
// the master: if it changes `a = "x"` to `a = "y"`, the body's `a` is rewritten to match.

import { sameForm } from "../abnf/normal.js";
import { print } from "../abnf/print.js";
import { alternativesOf, anyOf, type Expression } from "../abnf/tree.js";
import { allRules, type Collection, type Grammar } from "../grammar/grammar.js";
import { neededByBody, dependenciesOf, reverseEdges } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { isProposedFor, reasonNotToConflict } from "../judge/variants.js";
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
  const first: LocatedDefinition = original.definitions[0];
  const extensions = [...original.definitions, ...original.restatements].filter(
    (one) => one.incremental && !one.broken && (original.extension || !isProposedFor(first, one)),
  );
  const alternativesNotIn = (kept: readonly LocatedDefinition[]) =>
    formsNotIn(wanted, alternativesIn(kept));
  const staying = extensions.filter(({ expression }) =>
    isSubset(alternativesOf(expression), wanted),
  );
  // The "=" definition must keep at least one alternative of its own.
  while (!original.extension && staying.length > 0 && alternativesNotIn(staying).length === 0) {
    staying.shift();
  }

  const stale = extensions.filter((extension) => !staying.includes(extension));
  const inPlace = refreshInPlace({ first, staying, stale }, master);
  if (inPlace) return inPlace;
  const removals = stale
    .filter((extension) => extension !== first)
    .map((extension) => remove(extension));
  if (original.extension) {
    return staying.includes(first) ? removals : [remove(first), ...removals];
  }
  const texts =
    staying.length === 0
      ? definitionTexts(master.definitions, undefined)
      : [`${master.name} = ${print(anyOf(alternativesNotIn(staying)))}`];
  return [restate(first, texts), ...removals];
}

/** The definitions of a rule: its first one, and each "=/" that is up to date or is not. */
interface RuleParts {
  readonly first: LocatedDefinition;
  readonly staying: readonly LocatedDefinition[];
  readonly stale: readonly LocatedDefinition[];
}

/**
 * Rewrites each definition where it is, if it is clear what belongs in it. That is so if the master
 * has "=/" definitions too, or if the rule's "=" definition needs no change.
 */
function refreshInPlace({ first, staying, stale }: RuleParts, master: Rule): Edit[] | undefined {
  if (first.incremental !== master.extension) return undefined;
  const bases = master.definitions.filter(({ incremental }) => !incremental);
  const extensions = master.definitions.filter(({ incremental }) => incremental);
  if (extensions.length === 0) {
    const kept = alternativesIn([first, ...staying]);
    const texts = asExtension(bases[0]!, kept);
    const isFirstUpToDate = isSubset(kept, alternativesIn(bases));
    return isFirstUpToDate && stale.length > 0 && texts.length > 0
      ? rewriteInOrder(stale, texts)
      : undefined;
  }
  const kept = alternativesIn([...bases, ...staying]);
  const texts = extensions.flatMap((extension) => asExtension(extension, kept));
  const firstTexts = definitionTexts(first.incremental ? [first] : bases, undefined);
  if (stale.length === 0) return [restate(first, [...firstTexts, ...texts])];
  const firstEdits = first.incremental ? [] : [restate(first, firstTexts)];
  return [...firstEdits, ...rewriteInOrder(stale, texts)];
}

/** The text of an "=/" with the alternatives of `definition` that are not in `kept`, if any. */
function asExtension(definition: LocatedDefinition, kept: readonly Expression[]): string[] {
  const all = alternativesOf(definition.expression);
  const added = formsNotIn(all, kept);
  if (added.length === 0) return [];
  return definition.incremental && added.length === all.length
    ? definitionTexts([definition], undefined)
    : [`${definition.name} =/ ${print(anyOf(added))}`];
}

/** Gives each definition one text, and the last one the rest. One that gets none is removed. */
function rewriteInOrder(targets: readonly LocatedDefinition[], texts: readonly string[]): Edit[] {
  return targets.map((target, index) => {
    const own = texts.slice(index, index < targets.length - 1 ? index + 1 : undefined);
    return own.length > 0 ? restate(target, own) : remove(target);
  });
}

function alternativesIn(definitions: readonly LocatedDefinition[]): Expression[] {
  return definitions.flatMap(({ expression }) => alternativesOf(expression));
}

function formsNotIn(some: readonly Expression[], all: readonly Expression[]): Expression[] {
  return some.filter((one) => !all.some((other) => sameForm(one, other)));
}

function isSubset(some: readonly Expression[], all: readonly Expression[]): boolean {
  return formsNotIn(some, all).length === 0;
}
