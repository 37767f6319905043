import { basename, extname } from "node:path";
import type { ListStyle } from "../abnf/lists.js";
import { nodesOf } from "../abnf/tree.js";
import { isBuiltIn } from "../grammar/core.js";
import type { Placed, Rule } from "../grammar/grammar.js";
import { needsOf, reachable, targetOf } from "../grammar/graph.js";
import { compare, isSame } from "../language/compare.js";
import { groupBy } from "../source/collections.js";
import type { Change } from "../source/edit.js";
import { originOf } from "./anchors.js";
import { type Entry, entryOf } from "./entries.js";

/**
 * The rules, then the imported and core rules that they need, under a comment that says where each
 * is from. An imported rule whose name is taken by another meaning gets its document's as a prefix.
 */
export function standalone(own: readonly Rule[], style: ListStyle | undefined): Entry[] {
  const all = [...reachable(own, needsOf)];
  const { names, dropped } = assignNames(all, new Set(own));
  const changesIn =
    (rule: Rule) =>
    (definition: Placed): Change[] => {
      const uses = nodesOf(definition.expression).flatMap((node) => {
        const target = targetOf(rule, node);
        const name = target && names.get(target);
        return !name || (node.kind === "reference" && node.key === name.toLowerCase())
          ? []
          : { start: node.start, end: node.end, text: name };
      });
      const name = names.get(rule)!;
      return name.toLowerCase() === rule.key
        ? uses
        : [{ ...definition.tokens[0]!, text: name }, ...uses];
    };
  const entry = (rule: Rule, bare: boolean) =>
    entryOf(rule, { style, name: names.get(rule)!, changesTo: changesIn(rule), bare });

  // "=/" must come after the rule that it adds to.
  const bases = new Set<Rule>();
  const withBase = (rule: Rule, bare: boolean): Entry[] => {
    const base = sourceOfName(rule);
    if (!base || own.includes(base) || bases.has(base)) {
      return dropped.has(rule) ? [] : [entry(rule, bare)];
    }
    bases.add(base);
    const [first, ...rest] = withBase(base, true);
    const lead = first ? [headed(first), ...rest] : [];
    return dropped.has(rule) ? lead : [...lead, entry(rule, bare)];
  };
  const entries = own.flatMap((rule) => withBase(rule, false));
  const placed = new Set(all.flatMap((rule) => sourceOfName(rule) ?? []));
  for (const group of groupBy(
    all.slice(own.length).filter((rule) => !placed.has(rule)),
    originOf,
  ).values()) {
    let origin;
    for (const one of group.flatMap((rule) => withBase(rule, true))) {
      entries.push(
        one.text.startsWith("; from")
          ? one
          : originOf(one.rule) === origin
            ? { ...one, apart: false }
            : headed(one),
      );
      origin = originOf(one.rule);
    }
  }
  return entries;
}

function headed(entry: Entry): Entry {
  return entry.text.startsWith("; from")
    ? entry
    : { ...entry, text: `; from ${originOf(entry.rule)}\n${entry.text}`, apart: true };
}

/** The rule whose name this one shares: the one that it extends, or for `x = <x, see ...>` that x. */
function sourceOfName(rule: Rule): Rule | undefined {
  if (rule.extension) return rule.scope.baseOf(rule.name);
  const first = rule.definitions[0]!.expression;
  const cited = first.kind === "prose" ? rule.scope.cited(first) : undefined;
  return cited?.key === rule.key && rule.definitions.length === 1 ? cited : undefined;
}

function assignNames(
  all: readonly Rule[],
  own: ReadonlySet<Rule>,
): { names: Map<Rule, string>; dropped: Set<Rule> } {
  const names = new Map<Rule, string>();
  const holders = new Map<string, Rule>();
  const dropped = new Set<Rule>();
  for (const rule of all) {
    if (names.has(rule)) continue;
    const chain = [...reachable([rule], (one) => [sourceOfName(one) ?? one])];
    const holder = own.has(rule) ? undefined : holders.get(rule.key);
    const same = holder && isSame(compare(holder, rule));
    let name = chain.map((one) => names.get(one)).find(Boolean) ?? rule.name;
    const clashes = holder && !same && !chain.some((one) => names.has(one));
    for (let count = 1; clashes && holders.has(name.toLowerCase()); count++) {
      name = `${prefixOf(rule)}${count > 1 ? count : ""}-${rule.name}`;
    }
    for (const one of chain) {
      if ((same && !names.has(one)) || (!one.extension && sourceOfName(one))) dropped.add(one);
      names.set(one, name);
    }
    if (!holders.has(name.toLowerCase())) holders.set(name.toLowerCase(), rule);
  }
  return { names, dropped };
}

function prefixOf(rule: Rule): string {
  const origin = originOf(rule);
  const stem = basename(origin, extname(origin))
    .replace(/[^A-Za-z\d]+/g, "-")
    .replace(/^[^A-Za-z]+|-$/g, "");
  return isBuiltIn(rule) ? "core" : stem || "imported";
}
