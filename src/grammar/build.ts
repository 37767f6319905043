import { coreNames } from "../abnf/core.js";
import type { Expression } from "../abnf/tree.js";
import type { Document } from "../readers/document.js";
import { cached, groupBy } from "../source/collections.js";
import { copyName, findCollected, type Found } from "./collected.js";
import { coreRule } from "./core.js";
import { fold } from "./fold.js";
import { fragmentsOf } from "./fragments.js";
import type { Collection, Fragment, Grammar, Imports, Rule, Scope } from "./grammar.js";

/** `against` holds the fragments of a file to treat as a collected grammar. */
export function buildGrammar(document: Document, against?: readonly Fragment[]): Grammar {
  const { fragments, passedOver } = fragmentsOf(document);
  const appendix = findCollected(document, fragments);
  const found: Found[] = [
    appendix ?? [],
    against ? { standing: "declared" as const, section: undefined, fragments: against } : [],
  ].flat();
  const collected = new Set(appendix?.fragments);
  const imports: Imports = { given: [], cited: new Map() };

  const scopes = new Map<string, Scope>();
  const scopeOf = (grammarName: string) =>
    cached(scopes, grammarName, () => makeScope(grammarName));
  const bodyRules = fold(
    fragments.filter((fragment) => !collected.has(fragment)),
    ({ block }) => block.name ?? "",
    scopeOf,
  );
  const body = groupBy(bodyRules, ({ key }) => key);
  const collections = found.map((one): Collection => {
    const names = new Map(
      one.fragments.map((fragment) => [fragment, grammarCopiedBy(fragment, body)]),
    );
    return { ...one, copies: fold(one.fragments, (fragment) => names.get(fragment)!, scopeOf) };
  });

  const rules = [...bodyRules];
  const byKey = groupBy(bodyRules, ({ key }) => key);
  for (const copy of collections.flatMap(({ copies }) => copies)) {
    const known = cached(byKey, copy.key, () => []);
    if (!known.every(({ extension }) => extension && !copy.extension)) continue;
    known.push(copy);
    rules.push(copy);
  }

  // `DIGIT = <as in RFC 5234>` needs no library.
  const restatedCore = new Map<Expression, Rule | undefined>();
  for (const { key, expression } of rules) {
    if (expression.kind === "prose" && /[245]234|ABNF|\bcore\b/i.test(expression.value)) {
      restatedCore.set(expression, coreRule(key));
    }
  }

  function own(name: string, grammarName?: string): Rule | undefined {
    const candidates = byKey.get(name.toLowerCase());
    return candidates?.find((rule) => rule.grammarName === grammarName) ?? candidates?.[0];
  }

  function makeScope(grammarName: string): Scope {
    // A name in upper case means the core rule, even if an import has a "char" of its own.
    const outside = (name: string) =>
      (coreNames.has(name) ? undefined : importedBy(imports, name, new Set())) ?? coreRule(name);
    return {
      lookup: (name) => own(name, grammarName) ?? outside(name),
      baseOf: (name) =>
        byKey.get(name.toLowerCase())?.find(({ extension }) => !extension) ?? outside(name),
      cited(prose) {
        const link = imports.cited.get(prose);
        return (
          restatedCore.get(prose) ??
          (link && exportedBy(link.grammars, link.name, new Set([imports])))
        );
      },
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

function importedBy(imports: Imports, name: string, seen: Set<Imports>): Rule | undefined {
  seen.add(imports);
  return exportedBy(
    [...imports.given, ...(imports.cited.get(name.toLowerCase())?.grammars ?? [])],
    name,
    seen,
  );
}

/** A document hands on the names that it imports itself. */
function exportedBy(
  grammars: readonly Grammar[],
  name: string,
  seen: Set<Imports>,
): Rule | undefined {
  const fresh = grammars.filter(({ imports }) => !seen.has(imports));
  const own = fresh.flatMap((grammar) => grammar.own(name) ?? []);
  let rule = own.find(({ extension }) => !extension) ?? own[0];
  for (const { imports } of fresh) rule ??= importedBy(imports, name, seen);
  return rule;
}
