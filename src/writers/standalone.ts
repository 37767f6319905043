// Builds a self-contained grammar for `collect --standalone`. For example, `port = 1*DIGIT` is
// followed by the definition of the core rule DIGIT.

import { basename, extname } from "pathe";
import type { ListStyle } from "../abnf/lists.js";
import { parse } from "../abnf/parse.js";
import { type Definition, nodesOf, proseValuesOf, referencesOf } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import { dependenciesOf, targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { compare, isSame } from "../language/compare.js";
import { namesInCharacterSet } from "../language/prose-sets.js";
import { groupBy, reachable } from "../source/collections.js";
import type { Change } from "../source/edit.js";
import { originOf } from "./anchors.js";
import { type CollectedEntry, entryOf, joinLines } from "./entries.js";

/**
 * The document's own rules, followed by the imported and core rules that they need, under comments
 * that name each source. If the name of an imported rule is already used with another meaning, the
 * rule gets the name of its document as a prefix.
 */
export function standalone(own: readonly Rule[], style: ListStyle | undefined): CollectedEntry[] {
  const all = [...reachable(own, (rule) => [...dependenciesOf(rule), ...impliedBy(rule)])];
  const isOwn = new Set(own);
  const { names, dropped } = assignNames(all, isOwn);
  const rules = inOutputOrder(all, isOwn).filter((rule) => !dropped.has(rule));
  const foreignOrigin = (rule?: Rule) => (rule && !isOwn.has(rule) ? originOf(rule) : undefined);
  return rules.map((rule, index) => {
    const entry = entryOf(rule, {
      style,
      name: names.get(rule)!,
      changesTo: (definition) => renamings(rule, definition, names),
      bare: !isOwn.has(rule),
    });
    const [origin, before] = [rule, rules[index - 1]].map(foreignOrigin);
    if (origin === before) {
      return origin === undefined ? entry : { ...entry, afterEmptyLine: false };
    }
    const heading = origin === undefined ? "" : `; from ${origin}\n`;
    return { ...entry, text: heading + entry.text, afterEmptyLine: true };
  });
}

/**
 * The rules that the output text refers to although the parsed expression does not: DQUOTE, which
 * replaces `<">`, and the rules in a prose value such as `<any CHAR except CR>`.
 */
function impliedBy({ expression, scope }: Rule): Rule[] {
  return nodesOf(expression).flatMap((node) => {
    if (node.kind === "string") return (node.value === '"' && scope.lookup("DQUOTE")) || [];
    return node.kind === "prose"
      ? namesInCharacterSet(node.value, scope).map(({ rule }) => rule)
      : [];
  });
}

/** One message for each reason why the entries are not a complete and valid grammar. */
export function standaloneWarnings(entries: readonly CollectedEntry[]): string[] {
  const { definitions } = parse(joinLines(entries));
  const defined = new Set(definitions.flatMap(({ key, incremental }) => (incremental ? [] : key)));
  const undefinedNames = definitions
    .flatMap((one) => [one, ...(one.broken ? [] : referencesOf(one.expression))])
    .filter(({ key }) => !defined.has(key));
  const inProse = definitions.filter(({ expression }) => proseValuesOf(expression).length > 0);
  const isImport = ({ key }: Definition) =>
    entries.some(
      ({ name, rule }) =>
        name.toLowerCase() === key &&
        proseValuesOf(rule.expression).some((prose) => proseImport(prose, rule.definitions[0])),
    );
  const line = (words: string, named: readonly { name: string }[], advice = "") =>
    named.length > 0
      ? `${words}: ${[...new Set(named.map(({ name }) => name))].join(", ")}${advice}`
      : [];
  return [
    line(
      "not defined or not available, so not added",
      [...undefinedNames, ...inProse.filter(isImport)],
      '; for an import, try "rfc-abnf fetch", --import or --library',
    ),
    line(
      "defined in prose, which no parser can follow",
      inProse.filter((one) => !isImport(one)),
    ),
    line(
      "not valid ABNF, and printed as written",
      definitions.filter(({ broken }) => broken),
    ),
  ].flat();
}

/**
 * The document's own rules come first, then the others grouped by origin. As an exception, a "=/"
 * must come after the rule that it extends.
 */
function inOutputOrder(all: readonly Rule[], own: ReadonlySet<Rule>): Rule[] {
  const bases = new Set(all.map(sourceOfName));
  const others = all.filter((rule) => !own.has(rule) && !bases.has(rule));
  const ordered = new Set<Rule>();
  const add = (rule: Rule) => {
    const base = sourceOfName(rule);
    if (base && !own.has(base) && bases.delete(base)) add(base);
    ordered.add(rule);
  };
  [...own, ...[...groupBy(others, originOf).values()].flat()].forEach(add);
  return [...ordered];
}

/** The changes that give a definition, and the rules that it uses, their assigned names. */
function renamings(
  rule: Rule,
  definition: LocatedDefinition,
  names: ReadonlyMap<Rule, string>,
): Change[] {
  const uses = nodesOf(definition.expression).flatMap((node) => {
    const target = targetOf(rule, node);
    const name = target && names.get(target);
    if (!name || (node.kind === "reference" && node.key === name.toLowerCase())) return [];
    return { start: node.start, end: node.end, text: name };
  });
  const name = names.get(rule)!;
  if (name.toLowerCase() === rule.key) return uses;
  return [{ ...definition.tokens[0]!, text: name }, ...uses];
}

/**
 * The rule whose name this one shares: the rule that it extends or, for `x = <x, see ...>`, the `x`
 * of the cited document.
 */
function sourceOfName(rule: Rule): Rule | undefined {
  if (rule.extension) return rule.scope.baseOf(rule.name);
  const first = rule.definitions[0].expression;
  const cited = first.kind === "prose" ? rule.scope.cited(first) : undefined;
  return cited?.key === rule.key && rule.definitions.length === 1 ? cited : undefined;
}

function assignNames(
  all: readonly Rule[],
  own: ReadonlySet<Rule>,
): { names: Map<Rule, string>; dropped: Set<Rule> } {
  const names = new Map<Rule, string>();
  const ruleByName = new Map<string, Rule>();
  const dropped = new Set<Rule>();
  for (const rule of all) {
    if (names.has(rule)) continue;
    const chain = [...reachable([rule], (one) => [sourceOfName(one) ?? one])];
    const ruleWithSameName = own.has(rule) ? undefined : ruleByName.get(rule.key);
    const same = ruleWithSameName && isSame(compare(ruleWithSameName, rule));
    let name = chain.map((one) => names.get(one)).find(Boolean) ?? rule.name;
    const clashes = ruleWithSameName && !same && !chain.some((one) => names.has(one));
    for (let count = 1; clashes && ruleByName.has(name.toLowerCase()); count++) {
      name = `${renamePrefixOf(rule)}${count > 1 ? count : ""}-${rule.name}`;
    }
    for (const one of chain) {
      if ((same && !names.has(one)) || (!one.extension && sourceOfName(one))) dropped.add(one);
      names.set(one, name);
    }
    if (!ruleByName.has(name.toLowerCase())) ruleByName.set(name.toLowerCase(), rule);
  }
  return { names, dropped };
}

function renamePrefixOf(rule: Rule): string {
  const origin = originOf(rule);
  const stem = basename(origin, extname(origin))
    .replace(/[^A-Za-z\d]+/g, "-")
    .replace(/^[^A-Za-z]+|-$/g, "");
  return isBuiltIn(rule) ? "core" : stem || "imported";
}
