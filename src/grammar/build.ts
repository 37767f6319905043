import { coreNames } from "../abnf/core.js";
import { type Expression, isRuleName, proseValuesOf } from "../abnf/tree.js";
import { type Collected, copyName, findCollected } from "../judge/collected.js";
import type { Fragment } from "../readers/fragment.js";
import { fragmentsOf } from "../judge/fragments.js";
import type { Document } from "../readers/document.js";
import { cached, groupBy } from "../source/collections.js";
import { coreRule } from "./core.js";
import { fold } from "./fold.js";
import type { Collection, Grammar, Imports } from "./grammar.js";
import type { Scope, Rule } from "./rule.js";

/** `against` is a file to treat as a collected grammar. One that is `shared` counts only if it has a rule of the document. */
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

  // `DIGIT = <as in RFC 5234>` needs no library, and `<name>` is a name (RFC 5234, Section 2.1).
  const standIns = new Map<Expression, Rule | undefined>();
  for (const { key, expression, grammarName } of [
    ...rules,
    ...collections.flatMap(({ copies }) => copies),
  ]) {
    for (const prose of proseValuesOf(expression)) {
      if (prose === expression && /[245]234|ABNF|\bcore\b/i.test(prose.value)) {
        standIns.set(prose, coreRule(key));
      } else if (isRuleName(prose.value) && prose.value.toLowerCase() !== key) {
        standIns.set(
          prose,
          own(prose.value, grammarName) ??
            (coreNames.has(prose.value) ? coreRule(prose.value) : undefined),
        );
      }
    }
  }

  function own(name: string, grammarName?: string): Rule | undefined {
    const candidates = byKey.get(name.toLowerCase());
    if (!candidates || candidates.length === 1) return candidates?.[0];
    return candidates.find((rule) => rule.grammarName === grammarName) ?? candidates[0];
  }

  function makeScope(grammarName: string): Scope {
    // A name in upper case means the core rule, even if an import has a "char" of its own.
    const outside = (name: string) =>
      (coreNames.has(name) ? undefined : importedBy(imports, name, new Set())) ?? coreRule(name);
    return {
      lookup: (name) => own(name, grammarName) ?? outside(name),
      baseOf: (name) =>
        byKey.get(name.toLowerCase())?.find(({ extension }) => !extension) ?? outside(name),
      cited: (prose) => standIns.get(prose) ?? imports.resolved.get(prose)?.rule,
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
    own,
    scope: scopeOf(""),
  };
}

/** The grammar that a collected block copies: the one with its name, else the one it shares most with. */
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

/** A document hands on the names that it is given itself. */
function importedBy(imports: Imports, name: string, seen: Set<Imports>): Rule | undefined {
  if (imports.given.length === 0) return imports.resolved.get(name.toLowerCase())?.rule;
  seen.add(imports);
  const fresh = imports.given.filter((grammar) => !seen.has(grammar.imports));
  const own = fresh.flatMap((grammar) => grammar.own(name) ?? []);
  let rule = own.find(({ extension }) => !extension) ?? own[0];
  for (const grammar of fresh) rule ??= importedBy(grammar.imports, name, seen);
  return rule ?? imports.resolved.get(name.toLowerCase())?.rule;
}
