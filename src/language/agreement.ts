import { expandLists, hasList, type ListStyle, listStyles } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import {
  type Expression,
  isRuleName,
  mapLeaves,
  nodesOf,
  proseValuesOf,
  referenceTo,
} from "../abnf/tree.js";
import { cycles, needsOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { compare, isSame, opposite, type Witness } from "./compare.js";
import { unknownsOf } from "./match.js";
import { failsWhateverUnknownsMean } from "./unknowns.js";
import type { Side } from "./search.js";

/** How two definitions of one rule stand to each other. */
export type Agreement =
  /** Copies that agree `inForm` do so whatever the rules that they use may mean. */
  | { readonly kind: "same"; readonly inForm: boolean }
  /** They are alike but for the wording of their prose, which no program can compare. */
  | { readonly kind: "prose" }
  /** One side is nothing but prose, and the other spells the rule out. */
  | { readonly kind: "stub"; readonly side: Side }
  /** They import different rules. */
  | { readonly kind: "import"; readonly names: Record<Side, string> }
  /** `broken` says that the obstacle is a syntax error, which has its own finding. */
  | { readonly kind: "undecided"; readonly why: string; readonly broken?: true }
  | { readonly kind: "different"; readonly only: Side; readonly witness: Witness };

export function agrees(
  agreement: Agreement | undefined,
): agreement is Extract<Agreement, { kind: "same" }> {
  return agreement?.kind === "same";
}

/** Whether there is any sign that the two mean different things. */
export function conflicts({ kind }: Agreement): boolean {
  return kind === "different" || kind === "import" || kind === "undecided";
}

/**
 * Both are read in the same grammar, so that a difference shows in the rule where it starts and
 * not in those that use it. A witness is given for the list style that comes first in `styles`.
 */
export function compareCopies(
  original: Rule,
  copy: Rule,
  styles: readonly ListStyle[] = listStyles,
): Agreement {
  const broken = [original, copy].find((rule) => rule.broken);
  if (broken) {
    return { kind: "undecided", why: `"${broken.name}" has a syntax error`, broken: true };
  }
  const [ours, theirs] = [openProse(original, copy), openProse(copy, original)];
  if (ours.size + theirs.size === 0) return compareLists(original, copy, styles);

  const named = (rule: Rule, wording: Wordings, name = (text: string) => text) => ({
    ...rule,
    expression: mapLeaves(rule.expression, (leaf) =>
      wording.has(leaf) ? referenceTo(name(wording.get(leaf)!), leaf) : leaf,
    ),
  });
  const asWorded = compareLists(named(original, ours), named(copy, theirs), styles);
  if (agrees(asWorded)) return asWorded;
  const [left, right] = [lackedBy(ours, theirs), lackedBy(theirs, ours)];
  // Where both sides have the same prose, it is not a stub: one of them adds to it.
  if ((left || right) && ours.has(original.expression) !== theirs.has(copy.expression)) {
    return { kind: "stub", side: ours.has(original.expression) ? "left" : "right" };
  }
  if (!left || !right) return asWorded;
  const alike = () => "<prose>";
  const inShape = compareLists(named(original, ours, alike), named(copy, theirs, alike), styles);
  return agrees(inShape) ? reworded(importIn(original, left), importIn(copy, right)) : inShape;
}

type Wordings = ReadonlyMap<Expression, string>;

/**
 * The prose values of a rule, each with words that are the same for the same meaning. One that
 * cites a rule at hand stands for that rule, unless the other side has prose to compare it with.
 */
function openProse(rule: Rule, other: Rule): Wordings {
  const open = proseValuesOf(rule.expression).filter(
    (prose) => proseValuesOf(other.expression).length > 0 || !rule.scope.cited(prose),
  );
  return new Map(
    open.map((prose) => {
      const cited = importIn(rule, prose);
      const words = cited?.document
        ? `${cited.name} of ${cited.document}`
        : prose.value.replace(/\s+/g, " ").trim();
      return [
        prose,
        isRuleName(words) && words.toLowerCase() !== rule.key ? words : `<${words.toLowerCase()}>`,
      ];
    }),
  );
}

function lackedBy(ours: Wordings, theirs: Wordings): Expression | undefined {
  const known = new Set(theirs.values());
  return [...ours].find(([, words]) => !known.has(words))?.[0];
}

function importIn(rule: Rule, prose: Expression) {
  if (prose.kind !== "prose") return undefined;
  const definition = [...rule.definitions, ...rule.restatements].find(({ expression }) =>
    nodesOf(expression).includes(prose),
  );
  const origin = definition && proseImport(prose, definition);
  return origin?.plainly
    ? { name: origin.name, document: origin.citations[0]!.document }
    : undefined;
}

function reworded(left: ReturnType<typeof importIn>, right: typeof left): Agreement {
  if (!left || !right) return { kind: "prose" };
  if (left.name.toLowerCase() !== right.name.toLowerCase()) {
    return { kind: "import", names: { left: left.name, right: right.name } };
  }
  return left.document && right.document
    ? { kind: "undecided", why: `they import "${left.name}" from different documents` }
    : { kind: "prose" };
}

/**
 * A list agrees with each of its published expansions. Two lists are compared in the sender's
 * form alone, since the recipient's forgets their bounds.
 */
function compareLists(original: Rule, copy: Rule, styles: readonly ListStyle[]): Agreement {
  if (sameForm(original.expression, copy.expression)) return { kind: "same", inForm: true };
  const expanded = hasList(original.expression) !== hasList(copy.expression);
  const pairs = (expanded ? styles : ["sender" as const]).map(
    (style) =>
      [expandLists(original.expression, style), expandLists(copy.expression, style)] as const,
  );
  if (pairs.some((pair) => sameForm(...pair))) return { kind: "same", inForm: true };
  let first: Agreement | undefined;
  for (const [left, right] of pairs) {
    const agreement = compareLanguages(
      alone(original, left),
      alone({ ...copy, scope: original.scope }, right),
    );
    if (agrees(agreement)) return agreement;
    if (!first || agreement.kind === "undecided") first = agreement;
  }
  return first!;
}

/** The rule with another expression, in which its own name means itself. */
function alone(rule: Rule, expression: Expression): Rule {
  const { scope } = rule;
  const lookup = (name: string) => (name.toLowerCase() === rule.key ? self : scope.lookup(name));
  const self: Rule = { ...rule, expression, extension: false, scope: { ...scope, lookup } };
  return self;
}

function compareLanguages(left: Rule, right: Rule): Agreement {
  const rules = { left, right };
  const open = interchangeable(left, right);
  const comparison = compare(left, right, { bothWays: open.length > 0 });
  if (isSame(comparison)) return { kind: "same", inForm: false };
  const keys = new Set(open.map((name) => name.toLowerCase()));
  const [best] = (["left", "right"] as const)
    .flatMap((only) =>
      typeof comparison[only] === "string" ? [] : { only, witness: comparison[only] },
    )
    .filter(
      ({ only, witness }) =>
        keys.size === 0 || failsWhateverUnknownsMean(rules[opposite(only)], witness, keys),
    )
    .sort((a, b) => a.witness.length - b.witness.length);
  if (best) return { kind: "different", ...best };

  const broken = open.find((name) => left.scope.lookup(name)?.broken);
  if (broken) return { kind: "undecided", why: `"${broken}" has a syntax error`, broken: true };
  if (open.length > 0) {
    const names = open.slice(0, 4).map((name) => (name.startsWith("<") ? name : `"${name}"`));
    return {
      kind: "undecided",
      why: `it depends on what ${names.join(" and ")} ${open.length > 1 ? "mean" : "means"}`,
    };
  }
  const [recursive] = cycles([left, right], needsOf).flat();
  const why = recursive
    ? `"${recursive.name}" is recursive, and there is neither a proof that they agree nor a string that tells them apart`
    : "comparing them takes more work than the limit allows";
  return { kind: "undecided", why };
}

/**
 * The unknowns that only one side rests on, if they may stand for what the other side has in
 * their place: because that is unknown too, or because they are prose or broken.
 */
function interchangeable(left: Rule, right: Rule): string[] {
  const only = (one: Rule, other: Rule) => {
    const known = new Set(unknownsOf(other).map((name) => name.toLowerCase()));
    return unknownsOf(one).filter((name) => !known.has(name.toLowerCase()));
  };
  const [ours, theirs] = [only(left, right), only(right, left)];
  const all = [...ours, ...theirs];
  const vague = all.some((name) => name.startsWith("<") || left.scope.lookup(name)?.broken);
  return vague || (ours.length > 0 && theirs.length > 0) ? all : [];
}

export function wordingOf({ expression }: Rule): string {
  return proseValuesOf(expression)
    .map(({ value }) => value.replace(/\s+/g, " ").trim())
    .sort()
    .join("\n");
}

/** How a later "=" stands to the first: it may restate that alone, or with its "=/" folded in. */
export function compareRestatement(rule: Rule, restatement: LocatedDefinition): Agreement {
  if (restatement.incremental) return { kind: "same", inForm: true };
  const again: Rule = {
    ...rule,
    definitions: [restatement],
    expression: restatement.expression,
    broken: restatement.broken,
  };
  const first = compareCopies({ ...rule, expression: rule.definitions[0].expression }, again);
  if (!conflicts(first) || rule.definitions.length === 1) return first;
  const whole = compareCopies(rule, again);
  return conflicts(whole) ? first : whole;
}
