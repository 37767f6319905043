// Builds a document's Grammar: finds its fragments, separates the body from the collected copy, and
// folds the definitions into rules. Names from other documents are resolved later, in resolve.ts.

import { coreNames } from "../abnf/core.js";
import { type Expression, isRuleName, proseValuesOf } from "../abnf/tree.js";
import { type Collected, copyName, findCollected } from "../judge/collected.js";
import type { Fragment } from "../readers/fragment.js";
import { fragmentsOf } from "../judge/fragments.js";
import type { Document } from "../readers/document.js";
import { cached, groupBy } from "../source/collections.js";
import { phrases } from "../source/english.js";
import { coreRule } from "./core.js";
import { fold } from "./fold.js";
import type { Collection, Grammar, Imports } from "./grammar.js";
import type { Scope, Rule } from "./rule.js";

/**
 * `against` is another file to treat as a collected grammar. If its trust is "shared", it is used
 * only when it has at least one rule in common with the document.
 */
export function buildGrammar(document: Document, against?: Collected): Grammar {
  const { fragments, passedOver } = fragmentsOf(document);
  const appendix = findCollected(document, fragments);
  const keysOf = (all: readonly Fragment[]) =>
    all.flatMap(({ definitions }) => definitions.map(({ key }) => key));
  const keys = new Set(against && keysOf(against.fragments));
  const applies = against?.trust !== "shared" || keysOf(fragments).some((key) => keys.has(key));
  const found = [appendix ?? [], (applies && against) || []].flat();
  const collected = new Set(appendix?.fragments);
  const imports: Imports = { given: [], resolved: new Map() };

  const scopes = new Map<string, Scope>();
  const scopeOf = (grammarName: string) =>
    cached(scopes, grammarName, () => makeScope(grammarName));
  const bodyRules = fold(
    fragments.filter((fragment) => !collected.has(fragment)),
    ({ block }) => block.name ?? "",
    scopeOf,
    appendix?.fragments,
  );
  const body = groupBy(bodyRules, ({ key }) => key);
  const collections = found.map((one): Collection => {
    const names = new Map(
      one.fragments.map((fragment) => [fragment, grammarCopiedBy(fragment, body)]),
    );
    return { ...one, copies: fold(one.fragments, (fragment) => names.get(fragment)!, scopeOf) };
  });

  const rules = [...bodyRules];
  const byKey: Map<string, Rule[]> = groupBy(bodyRules, ({ key }) => key);
  for (const copy of collections.flatMap(({ copies }) => copies)) {
    const known = cached(byKey, copy.key, () => []);
    if (!known.every(({ extension }) => extension && !copy.extension)) continue;
    known.push(copy);
    rules.push(copy);
  }

  // Prose values that can be resolved without another document: `DIGIT = <as in RFC 5234>` is the
  // core rule, and `<name>` refers to the rule of that name (RFC 5234, Section 2.1).
  const proseTargets = new Map<Expression, Rule | undefined>();
  for (const { key, expression, grammarName } of [
    ...rules,
    ...collections.flatMap(({ copies }) => copies),
  ]) {
    for (const prose of proseValuesOf(expression)) {
      if (prose === expression && phrases.citesCoreRules.pattern.test(prose.value)) {
        proseTargets.set(prose, coreRule(key));
      } else if (isRuleName(prose.value) && prose.value.toLowerCase() !== key) {
        proseTargets.set(
          prose,
          ownRule(prose.value, grammarName) ??
            (coreNames.has(prose.value) ? coreRule(prose.value) : undefined),
        );
      }
    }
  }

  function ownRule(name: string, grammarName?: string): Rule | undefined {
    const candidates = byKey.get(name.toLowerCase());
    if (!candidates || candidates.length === 1) return candidates?.[0];
    return candidates.find((rule) => rule.grammarName === grammarName) ?? candidates[0];
  }

  function makeScope(grammarName: string): Scope {
    // An upper-case name such as CHAR means the core rule, even if an import defines its own
    // "char".
    const importedOrCore = (name: string) =>
      (coreNames.has(name) ? undefined : importedBy(imports, name, new Set())) ?? coreRule(name);
    return {
      lookup: (name) => ownRule(name, grammarName) ?? importedOrCore(name),
      baseOf: (name) =>
        byKey.get(name.toLowerCase())?.find(({ extension }) => !extension) ?? importedOrCore(name),
      cited: (prose) => proseTargets.get(prose) ?? imports.resolved.get(prose)?.rule,
    };
  }
  return {
    document,
    fragments,
    passedOver,
    rules,
    body,
    collections,
    imports,
    ownRule,
    scope: scopeOf(""),
  };
}

/**
 * The name of the grammar that a collected block copies: the one that matches the block's name, or
 * else the one with which it has the most rules in common.
 */
function grammarCopiedBy(
  { block, definitions }: Fragment,
  body: ReadonlyMap<string, readonly Rule[]>,
): string {
  const shared = groupBy(
    definitions.flatMap(({ key }) => body.get(key) ?? []),
    ({ grammarName }) => grammarName,
  );
  const name = block.name ?? "";
  const named = [...shared.keys()].find(
    (candidate) => name && (name === candidate || name === copyName(candidate)),
  );
  const ranked = [...shared].sort(
    (a, b) => b[1].length - a[1].length || Number(b[0] === name) - Number(a[0] === name),
  );
  return named ?? ranked[0]?.[0] ?? name;
}

/** Looks up a name in the imports. Imports are transitive: their own imports are searched too. */
function importedBy(imports: Imports, name: string, seen: Set<Imports>): Rule | undefined {
  if (imports.given.length === 0) return imports.resolved.get(name.toLowerCase())?.rule;
  seen.add(imports);
  const unvisited = imports.given.filter((grammar) => !seen.has(grammar.imports));
  const own = unvisited.flatMap((grammar) => grammar.ownRule(name) ?? []);
  let rule = own.find(({ extension }) => !extension) ?? own[0];
  for (const grammar of unvisited) rule ??= importedBy(grammar.imports, name, seen);
  return rule ?? imports.resolved.get(name.toLowerCase())?.rule;
}
