import { hasList } from "../abnf/lists.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { isSetAside } from "../judge/variants.js";
import { cached, reachable } from "../source/collections.js";
import { listSpaceRule } from "./core.js";
import type { Grammar } from "./grammar.js";
import type { Rule } from "./rule.js";

/** The rule that a node stands for: by its name, or by what its prose cites. */
export function targetOf(rule: Rule, node: Expression): Rule | undefined {
  if (node.kind === "prose") return rule.scope.cited(node);
  if (node.kind !== "reference") return undefined;
  return rule.scope.lookup(node.name) ?? (node.implied ? listSpaceRule() : undefined);
}

const written = new WeakMap<Rule, readonly Rule[]>();

/** The rules that a rule names, cites or extends, in order and once each. */
export function usesOf(rule: Rule): readonly Rule[] {
  return cached(written, rule, () => {
    const targets = new Set(nodesOf(rule.expression).map((node) => targetOf(rule, node)));
    if (rule.extension) targets.add(rule.scope.baseOf(rule.name));
    return [...targets].filter((target) => target !== undefined);
  });
}

const needed = new WeakMap<Rule, readonly Rule[]>();

/** `usesOf`, and the OWS that "#" implies. */
export function needsOf(rule: Rule): readonly Rule[] {
  return cached(needed, rule, () =>
    hasList(rule.expression)
      ? [...usesOf(rule), rule.scope.lookup("OWS") ?? listSpaceRule()]
      : usesOf(rule),
  );
}

const ofBody = new WeakMap<Grammar, ReadonlySet<Rule>>();

/** The rules of the body, less those of examples and proposals, and all that they need. */
export function neededByBody(grammar: Grammar): ReadonlySet<Rule> {
  return cached(ofBody, grammar, () => {
    const body = [...grammar.body.values()].flat();
    const formal = body.filter(({ definitions }) => !isSetAside(definitions[0].fragment));
    return reachable(formal.length > 0 ? formal : body, needsOf);
  });
}

export function usersIn<T>(nodes: Iterable<T>, next: (node: T) => readonly T[]): Map<T, T[]> {
  const found = new Map<T, T[]>();
  for (const node of nodes) for (const used of next(node)) cached(found, used, () => []).push(node);
  return found;
}

const users = new WeakMap<Grammar, ReadonlyMap<Rule, readonly Rule[]>>();

/** For each rule that the grammar uses, the rules that do. */
export function usersOf(grammar: Grammar): ReadonlyMap<Rule, readonly Rule[]> {
  return cached(users, grammar, () => usersIn(grammar.rules, usesOf));
}

const recursive = new WeakMap<Grammar, readonly Rule[]>();

/** The rules that lead back to themselves, imported ones too. */
export function recursiveRules(grammar: Grammar): readonly Rule[] {
  return cached(recursive, grammar, () => cycles(grammar.rules, usesOf).flat());
}

/**
 * Tarjan's strongly connected components, each after those that it leads to. It keeps its own
 * stack, since a chain of rules can be longer than the call stack is deep.
 */
export function components<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  const result: T[][] = [];
  const numbers = new Map<T, number>();
  const open: T[] = [];
  const path: { node: T; targets: readonly T[]; done: number; low: number; depth: number }[] = [];
  const enter = (node: T) => {
    path.push({ node, targets: next(node), done: 0, low: numbers.size, depth: open.length });
    numbers.set(node, numbers.size);
    open.push(node);
  };
  for (const root of roots) {
    if (!numbers.has(root)) enter(root);
    for (let step; (step = path.at(-1));) {
      if (step.done < step.targets.length) {
        const target = step.targets[step.done++]!;
        if (numbers.has(target)) step.low = Math.min(step.low, numbers.get(target)!);
        else enter(target);
        continue;
      }
      path.pop();
      if (step.low < numbers.get(step.node)!) {
        path.at(-1)!.low = Math.min(path.at(-1)!.low, step.low);
      } else {
        result.push(open.splice(step.depth));
        for (const node of result.at(-1)!) numbers.set(node, Infinity);
      }
    }
  }
  return result;
}

/** The components whose nodes lead back to themselves. */
export function cycles<T>(roots: Iterable<T>, next: (node: T) => readonly T[]): T[][] {
  return components(roots, next).filter(
    ([first, second]) => second !== undefined || next(first!).includes(first!),
  );
}
