// The dependency graph of rules: `a = b c` has edges from `a` to `b` and to `c`.

import { hasList } from "../abnf/lists.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { isSetAside } from "../judge/variants.js";
import { Cache } from "../source/cache.js";
import { cached, reachable } from "../source/collections.js";
import { listSpaceRule } from "./core.js";
import type { Grammar } from "./grammar.js";
import type { Rule } from "./rule.js";

/** The rule that a name refers to, or that a prose value cites. */
export function targetOf(rule: Rule, node: Expression): Rule | undefined {
  if (node.kind === "prose") return rule.scope.cited(node);
  if (node.kind !== "reference") return undefined;
  return rule.scope.lookup(node.name) ?? (node.implied ? listSpaceRule() : undefined);
}

const usesCache = new Cache<Rule, readonly Rule[]>();

/** The rules that a rule refers to, cites or extends, in order and without duplicates. */
export function usesOf(rule: Rule): readonly Rule[] {
  return cached(usesCache, rule, () => {
    const targets = new Set(nodesOf(rule.expression).map((node) => targetOf(rule, node)));
    if (rule.extension) targets.add(rule.scope.baseOf(rule.name));
    return [...targets].filter((target) => target !== undefined);
  });
}

const dependenciesCache = new Cache<Rule, readonly Rule[]>();

/** The result of `usesOf`, plus the OWS rule that the "#" list operator implies. */
export function dependenciesOf(rule: Rule): readonly Rule[] {
  return cached(dependenciesCache, rule, () =>
    hasList(rule.expression)
      ? [...usesOf(rule), rule.scope.lookup("OWS") ?? listSpaceRule()]
      : usesOf(rule),
  );
}

const neededByBodyCache = new Cache<Grammar, ReadonlySet<Rule>>();

/** The rules of the body, excluding examples and proposals, plus every rule that they depend on. */
export function neededByBody(grammar: Grammar): ReadonlySet<Rule> {
  return cached(neededByBodyCache, grammar, () => {
    const body = [...grammar.body.values()].flat();
    const formal = body.filter(({ definitions }) => !isSetAside(definitions[0].fragment));
    return reachable(formal.length > 0 ? formal : body, dependenciesOf);
  });
}

/** Reverses the edges of a graph: maps each node to the nodes that point to it. */
export function reverseEdges<T>(nodes: Iterable<T>, next: (node: T) => readonly T[]): Map<T, T[]> {
  const found = new Map<T, T[]>();
  for (const node of nodes) for (const used of next(node)) cached(found, used, () => []).push(node);
  return found;
}

const usersCache = new Cache<Grammar, ReadonlyMap<Rule, readonly Rule[]>>();

/** Maps each used rule to the rules that use it. */
export function usersOf(grammar: Grammar): ReadonlyMap<Rule, readonly Rule[]> {
  return cached(usersCache, grammar, () => reverseEdges(grammar.rules, usesOf));
}

const recursiveRulesCache = new Cache<Grammar, readonly Rule[]>();

/** The directly or indirectly recursive rules, including imported ones. */
export function recursiveRules(grammar: Grammar): readonly Rule[] {
  return cached(recursiveRulesCache, grammar, () => cycles(grammar.rules, usesOf).flat());
}

/**
 * Finds the strongly connected components with Tarjan's algorithm. Each component comes after those
 * that it depends on. It uses an explicit stack, because a long chain of rules could overflow the
 * call stack.
 */
export function components<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  const result: T[][] = [];
  const visitOrder = new Map<T, number>();
  const unassigned: T[] = [];
  const path: {
    node: T;
    targets: readonly T[];
    nextTarget: number;
    lowLink: number;
    depth: number;
  }[] = [];
  const enter = (node: T) => {
    path.push({
      node,
      targets: next(node),
      nextTarget: 0,
      lowLink: visitOrder.size,
      depth: unassigned.length,
    });
    visitOrder.set(node, visitOrder.size);
    unassigned.push(node);
  };
  for (const root of roots) {
    if (!visitOrder.has(root)) enter(root);
    for (let step; (step = path.at(-1));) {
      if (step.nextTarget < step.targets.length) {
        const target = step.targets[step.nextTarget++]!;
        if (visitOrder.has(target)) step.lowLink = Math.min(step.lowLink, visitOrder.get(target)!);
        else enter(target);
        continue;
      }
      path.pop();
      if (step.lowLink < visitOrder.get(step.node)!) {
        path.at(-1)!.lowLink = Math.min(path.at(-1)!.lowLink, step.lowLink);
      } else {
        result.push(unassigned.splice(step.depth));
        for (const node of result.at(-1)!) visitOrder.set(node, Infinity);
      }
    }
  }
  return result;
}

/** The components that contain a cycle. */
export function cycles<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  return components(roots, next).filter((group) => isCycle(group, next));
}

/** Whether one of the `components` is a cycle: it has several nodes, or one that leads to itself. */
export function isCycle<T>(group: readonly T[], next: (node: T) => readonly T[]): boolean {
  const first = group[0]!;
  return group.length > 1 || next(first).includes(first);
}
