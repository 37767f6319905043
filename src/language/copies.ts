import { expandLists, hasList, type ListStyle, listStyles } from "../abnf/lists.js";
import { sameForm } from "../abnf/normal.js";
import { anyOf, proseOf } from "../abnf/tree.js";
import type { Collection, Grammar, Rule } from "../grammar/grammar.js";
import { needsOf, reachable } from "../grammar/graph.js";
import { cached, Memo } from "../source/collections.js";
import { compare, isSame, type Witness } from "./compare.js";
import { unknownsOf } from "./match.js";
import type { Side } from "./search.js";

/** How two definitions of one rule stand to each other. */
export type Agreement =
  /** Copies that agree `inForm` do so whatever the rules that they use may mean. */
  | { readonly kind: "same" | "prose"; readonly inForm: boolean }
  | { readonly kind: "undecided" }
  | { readonly kind: "different"; readonly only: Side; readonly witness: Witness };

export function agrees(
  agreement: Agreement | undefined,
): agreement is Extract<Agreement, { inForm: boolean }> {
  return agreement?.kind === "same" || agreement?.kind === "prose";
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
  const lists = hasList(original.expression) || hasList(copy.expression);
  const tried = lists ? styles : [undefined];
  const expanded = (rule: Rule, style: ListStyle | undefined) =>
    style ? expandLists(rule.expression, style) : rule.expression;
  const worded = (inForm: boolean): Agreement => ({
    kind: wordingOf(original) === wordingOf(copy) ? "same" : "prose",
    inForm,
  });

  const alike = hasList(original.expression) === hasList(copy.expression);
  if (alike && sameForm(original.expression, copy.expression)) return worded(true);
  if (tried.some((style) => style && sameForm(expanded(original, style), expanded(copy, style)))) {
    return worded(true);
  }
  // One copy points to where the rule is defined, and the other spells it out.
  if (original.expression.kind === "prose" || copy.expression.kind === "prose") {
    return { kind: "prose", inForm: true };
  }

  let first: Agreement | undefined;
  for (const style of tried) {
    const [left, right] = [original, copy].map((rule) =>
      alone({ ...rule, expression: expanded(rule, style) }, original, copy),
    ) as [Rule, Rule];
    const comparison = compare(left, right);
    if (isSame(comparison)) return worded(false);
    const sides = (["left", "right"] as const).flatMap((only) =>
      typeof comparison[only] === "string" ? [] : { only, witness: comparison[only] },
    );
    const best = sides.sort((a, b) => a.witness.length - b.witness.length)[0];
    if (!best || mayBeEqual(left, right)) first = { kind: "undecided" };
    else first ??= { kind: "different", ...best };
  }
  return first!;
}

/** The rule in the original's grammar, but with its own name meaning itself. */
function alone(rule: Rule, original: Rule, copy: Rule): Rule {
  const { scope } = original;
  const self: Rule = {
    ...rule,
    extension: false,
    scope: {
      ...scope,
      lookup: (name) => (name.toLowerCase() === rule.key ? self : scope.lookup(name)),
      // Prose is compared as prose: its wording may cite a rule in one copy and not in the other.
      cited: (prose) =>
        proseOf(original.expression).length > 0 && proseOf(copy.expression).length > 0
          ? undefined
          : scope.cited(prose),
    },
  };
  return self;
}

/** Each rests on an unresolved rule that the other does not, and those two may mean the same. */
function mayBeEqual(left: Rule, right: Rule): boolean {
  const [ours, theirs] = [left, right].map((rule) =>
    unknownsOf(rule).map((name) => name.toLowerCase()),
  ) as [string[], string[]];
  return ours.some((name) => !theirs.includes(name)) && theirs.some((name) => !ours.includes(name));
}

export function wordingOf({ expression }: Rule): string {
  return proseOf(expression)
    .map(({ value }) => value.replace(/\s+/g, " ").trim())
    .sort()
    .join("\n");
}

/** A rule of a collected grammar, held against the body. */
export interface Pairing {
  readonly copy: Rule;
  /** Absent for a rule that the body does not have. */
  readonly original?: Rule;
  /** Absent too where a syntax error leaves nothing to compare. */
  readonly agreement?: Agreement;
}

export interface CrossCheck {
  readonly pairings: readonly Pairing[];
  /** The rules of the body that have no copy. */
  readonly missing: readonly Rule[];
  /** How the collected grammar writes lists, where it shows. */
  readonly style: ListStyle | undefined;
}

const known = new Memo<Collection, CrossCheck>();

export function crossCheck(grammar: Grammar, collection: Collection): CrossCheck {
  return cached(known, collection, () => {
    const style = prevailingStyle(grammar, collection);
    const styles = [...new Set([style ?? "sender", ...listStyles])];
    const pairings = collection.copies.map((copy) =>
      pair(copy, grammar.body.get(copy.key) ?? [], styles),
    );
    const copied = new Set(collection.copies.map(({ key }) => key));
    return {
      pairings,
      style,
      missing: [...grammar.body.values()].flat().filter(({ key }) => !copied.has(key)),
    };
  });
}

/** A difference may then be only the effect of a syntax error elsewhere, which has had its finding. */
function restsOnBroken(...rules: Rule[]): boolean {
  const [ours, theirs] = rules.map((rule) =>
    [...reachable([rule], needsOf)].filter(({ broken }) => broken),
  ) as [Rule[], Rule[]];
  return ours.length !== theirs.length || ours.some((rule) => !theirs.includes(rule));
}

function pair(copy: Rule, originals: readonly Rule[], styles: readonly ListStyle[]): Pairing {
  const preferred = originals.toSorted(
    (a, b) =>
      Number(b.grammarName === copy.grammarName) - Number(a.grammarName === copy.grammarName),
  );
  let first: Pairing | undefined;
  for (const original of preferred) {
    if (original.broken || copy.broken) return { copy, original };
    const agreement = compareCopies(withBase(original, copy), copy, styles);
    if (agrees(agreement)) return { copy, original, agreement };
    if (restsOnBroken(original, copy)) return { copy, original };
    first ??= { copy, original, agreement };
  }
  return first ?? { copy };
}

/** Where the body only extends a rule that the copy gives whole, the copy must take the extension in. */
function withBase(original: Rule, copy: Rule): Rule {
  if (!original.extension || copy.extension) return original;
  const base = original.scope.baseOf(original.name);
  const inBody =
    base && base.definitions[0]!.fragment.document === original.definitions[0]!.fragment.document;
  return {
    ...original,
    expression: anyOf([(inBody ? base : copy).expression, original.expression]),
  };
}

function prevailingStyle(grammar: Grammar, { copies }: Collection): ListStyle | undefined {
  if (copies.some(({ expression }) => hasList(expression))) return undefined;
  const pairs = copies.flatMap((copy) => {
    const original = grammar.body.get(copy.key)?.[0];
    return original && hasList(original.expression) ? { original, copy } : [];
  });
  // A few lists are enough to go by.
  const votes = (style: ListStyle) =>
    pairs
      .slice(0, 5)
      .filter(({ original, copy }) =>
        sameForm(expandLists(original.expression, style), copy.expression),
      ).length;
  if (pairs.length === 0) return undefined;
  return listStyles
    .map((style) => ({ style, count: votes(style) }))
    .sort((a, b) => b.count - a.count)[0]!.style;
}

/** How a later "=" stands to the first: it may restate that alone, or with its "=/" folded in. */
export function compareRestatement(
  rule: Rule,
  restatement: Rule["definitions"][number],
): Agreement | undefined {
  if (restatement.incremental || restatement.broken || rule.broken) return undefined;
  const again = { ...rule, expression: restatement.expression };
  const first = compareCopies({ ...rule, expression: rule.definitions[0]!.expression }, again);
  if (agrees(first)) return first;
  if (restsOnBroken(rule, again)) return undefined;
  if (rule.definitions.length === 1) return first;
  const whole = compareCopies(rule, again);
  return agrees(whole) ? whole : first;
}
