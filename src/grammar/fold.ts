// Folds all definitions of one name into one rule. For example, `a = b` and `a =/ c` become the
// rule `a = b / c`.

import { distinctForms } from "../abnf/normal.js";
import { alternativesOf, anyOf } from "../abnf/tree.js";
import type { Fragment, LocatedDefinition } from "../readers/fragment.js";
import { effectiveDefinition, isProposedFor } from "../judge/variants.js";
import { groupBy, isNonEmpty, type NonEmpty } from "../source/collections.js";
import type { Scope, Rule } from "./rule.js";

/** Returns one rule for each pair of rule name and grammar name, in order of first definition. */
export function fold(
  fragments: readonly Fragment[],
  nameOf: (fragment: Fragment) => string,
  scopeOf: (grammarName: string) => Scope,
  collected: readonly Fragment[] = [],
): Rule[] {
  const copies = new Map(
    collected.flatMap(({ definitions }) => definitions.map((one) => [one.key, one] as const)),
  );
  const definitions = fragments.flatMap((fragment) => fragment.definitions);
  const groups = groupBy(definitions, ({ key, fragment }) => `${key} ${nameOf(fragment)}`);
  return [...groups.values()].map((group) => {
    const grammarName = nameOf(group[0].fragment);
    return foldDefinitions(group, grammarName, scopeOf(grammarName), copies.get(group[0].key));
  });
}

function foldDefinitions(
  group: NonEmpty<LocatedDefinition>,
  grammarName: string,
  scope: Scope,
  copy: LocatedDefinition | undefined,
): Rule {
  const counted = group.length === 1 ? group : contributingDefinitions(group, copy);
  const definitions = isNonEmpty(counted) ? counted : group;
  const kept = new Set(definitions);
  const { name, key, incremental } = definitions[0];
  return {
    name,
    key,
    grammarName,
    definitions,
    restatements: group.filter((definition) => !kept.has(definition)),
    expression: anyOf(definitions.map(({ expression }) => expression)),
    extension: incremental,
    broken: definitions.some(({ broken }) => broken),
    scope,
  };
}

/** The effective "=" definition, and each "=/" that adds a new alternative. */
function contributingDefinitions(
  group: readonly LocatedDefinition[],
  copy: LocatedDefinition | undefined,
): LocatedDefinition[] {
  const base = effectiveDefinition(
    group.filter(({ incremental }) => !incremental),
    copy,
  );
  const extensions = group.filter((one) => one.incremental && !(base && isProposedFor(base, one)));
  const ordered = [...(base ? [base] : []), ...extensions];
  const alternatives = ordered.flatMap((definition) =>
    alternativesOf(definition.expression).map((expression) => ({ definition, expression })),
  );
  return [
    ...new Set(
      distinctForms(alternatives, ({ expression }) => expression).map(
        ({ definition }) => definition,
      ),
    ),
  ];
}
