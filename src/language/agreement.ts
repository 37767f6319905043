// Decides whether two definitions of one rule agree, such as a rule in the body and its copy in the
// collected grammar. It extends compare.ts with prose values and "#" lists. For example, `1#item`
// agrees with `item *( OWS "," OWS item )`.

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
import { cycles, dependenciesOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { proseImport } from "../judge/claims.js";
import type { LocatedDefinition } from "../readers/fragment.js";
import { compare, isSame, opposite, type Witness } from "./compare.js";
import { unknownsOf } from "./match.js";
import { failsWhateverUnknownsMean } from "./unknowns.js";
import type { Side } from "./search.js";

/** The result of comparing two definitions of one rule. */
export type Agreement =
  /**
   * `inForm` means that they have the same normal form, so they agree whatever the rules that they
   * use mean.
   */
  | { readonly kind: "same"; readonly inForm: boolean }
  /** They differ only in the wording of their prose values, which a program cannot compare. */
  | { readonly kind: "prose" }
  /** One side is only a prose value, and the other side defines the rule in ABNF. */
  | { readonly kind: "stub"; readonly side: Side }
  /** They import different rules. */
  | { readonly kind: "import"; readonly names: Record<Side, string> }
  /** `broken` means that the cause is a syntax error, which is reported separately. */
  | { readonly kind: "undecided"; readonly why: string; readonly broken?: true }
  | { readonly kind: "different"; readonly only: Side; readonly witness: Witness };

export function agrees(
  agreement: Agreement | undefined,
): agreement is Extract<Agreement, { kind: "same" }> {
  return agreement?.kind === "same";
}

/** Whether there is any sign that the two mean different things. */
export function mayConflict({ kind }: Agreement): boolean {
  return kind === "different" || kind === "import" || kind === "undecided";
}

/**
 * Names in both rules are resolved in the same grammar. So a difference is reported for the rule
 * that causes it, and not for the rules that use that rule. A witness is given for the first list
 * style in `styles`.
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
  const [ours, theirs] = [proseWordings(original, copy), proseWordings(copy, original)];
  if (ours.size + theirs.size === 0) return compareLists(original, copy, styles);

  const withProseAsNames = (rule: Rule, wording: Wordings, name = (text: string) => text) => ({
    ...rule,
    expression: mapLeaves(rule.expression, (leaf) =>
      wording.has(leaf) ? referenceTo(name(wording.get(leaf)!), leaf) : leaf,
    ),
  });
  const asWorded = compareLists(
    withProseAsNames(original, ours),
    withProseAsNames(copy, theirs),
    styles,
  );
  if (agrees(asWorded)) return asWorded;
  const [left, right] = [firstUnmatchedProse(ours, theirs), firstUnmatchedProse(theirs, ours)];
  // Where both sides have the same prose, it is not a stub: one of them adds to it.
  if ((left || right) && ours.has(original.expression) !== theirs.has(copy.expression)) {
    return { kind: "stub", side: ours.has(original.expression) ? "left" : "right" };
  }
  if (!left || !right) return asWorded;
  const placeholder = () => "<prose>";
  const ignoringWording = compareLists(
    withProseAsNames(original, ours, placeholder),
    withProseAsNames(copy, theirs, placeholder),
    styles,
  );
  return agrees(ignoringWording)
    ? compareRewordedProse(importIn(original, left), importIn(copy, right))
    : ignoringWording;
}

type Wordings = ReadonlyMap<Expression, string>;

/**
 * Maps each prose value of a rule to a normalized wording, so that equal meanings compare equal. A
 * prose value that cites an available rule is left out, and so means that rule, unless `other` also
 * has prose to compare it with.
 */
function proseWordings(rule: Rule, other: Rule): Wordings {
  const toCompare = proseValuesOf(rule.expression).filter(
    (prose) => proseValuesOf(other.expression).length > 0 || !rule.scope.cited(prose),
  );
  return new Map(
    toCompare.map((prose) => {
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

/** The first prose value in `ours` whose wording does not occur in `theirs`. */
function firstUnmatchedProse(ours: Wordings, theirs: Wordings): Expression | undefined {
  const known = new Set(theirs.values());
  return [...ours].find(([, words]) => !known.has(words))?.[0];
}

function importIn(rule: Rule, prose: Expression) {
  if (prose.kind !== "prose") return undefined;
  const definition = [...rule.definitions, ...rule.restatements].find(({ expression }) =>
    nodesOf(expression).includes(prose),
  );
  const origin = definition && proseImport(prose, definition);
  return origin?.isNameCertain
    ? { name: origin.name, document: origin.citations[0]!.document }
    : undefined;
}

/** The expression of a rule, with an import such as `<host, see [URI]>` written as just `host`. */
export function withImportsAsNames(rule: Rule): Expression {
  return mapLeaves(rule.expression, (leaf) => {
    const imported = importIn(rule, leaf);
    return imported ? referenceTo(imported.name, leaf) : leaf;
  });
}

function compareRewordedProse(left: ReturnType<typeof importIn>, right: typeof left): Agreement {
  if (!left || !right) return { kind: "prose" };
  if (left.name.toLowerCase() !== right.name.toLowerCase()) {
    return { kind: "import", names: { left: left.name, right: right.name } };
  }
  return left.document && right.document
    ? { kind: "undecided", why: `they import "${left.name}" from different documents` }
    : { kind: "prose" };
}

/**
 * A "#" list agrees with each of its published expansions. If both sides use "#", only the sender's
 * expansion is compared, because the recipient's expansion drops the bounds.
 */
function compareLists(original: Rule, copy: Rule, styles: readonly ListStyle[]): Agreement {
  const expanded = hasList(original.expression) !== hasList(copy.expression);
  if (!expanded && sameForm(original.expression, copy.expression)) {
    return { kind: "same", inForm: true };
  }
  const stylesToTry = expanded ? styles : ["sender" as const];
  const expandBoth = (style: ListStyle) =>
    [expandLists(original.expression, style), expandLists(copy.expression, style)] as const;
  if (stylesToTry.some((style) => sameForm(...expandBoth(style)))) {
    return { kind: "same", inForm: true };
  }
  let first: Agreement | undefined;
  for (const [left, right] of stylesToTry.map(expandBoth)) {
    const agreement = compareLanguages(
      withExpression(original, left),
      withExpression({ ...copy, scope: original.scope }, right),
    );
    if (agrees(agreement)) return agreement;
    if (!first || agreement.kind === "undecided") first = agreement;
  }
  return first!;
}

/** A copy of the rule with another expression. Recursive references resolve to the copy. */
function withExpression(rule: Rule, expression: Expression): Rule {
  const { scope } = rule;
  const lookup = (name: string) => (name.toLowerCase() === rule.key ? self : scope.lookup(name));
  const self: Rule = { ...rule, expression, extension: false, scope: { ...scope, lookup } };
  return self;
}

function compareLanguages(left: Rule, right: Rule): Agreement {
  const rules = { left, right };
  const unknowns = interchangeableUnknowns(left, right);
  const comparison = compare(left, right, { bothWays: unknowns.length > 0 });
  if (isSame(comparison)) return { kind: "same", inForm: false };
  const keys = new Set(unknowns.map((name) => name.toLowerCase()));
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

  const broken = unknowns.find((name) => left.scope.lookup(name)?.broken);
  if (broken) return { kind: "undecided", why: `"${broken}" has a syntax error`, broken: true };
  if (unknowns.length > 0) {
    const names = unknowns.slice(0, 4).map((name) => (name.startsWith("<") ? name : `"${name}"`));
    return {
      kind: "undecided",
      why: `it depends on what ${names.join(" and ")} ${unknowns.length > 1 ? "mean" : "means"}`,
    };
  }
  const [recursive] = cycles([left, right], dependenciesOf).flat();
  const why = recursive
    ? `"${recursive.name}" is recursive, and it could not be decided whether they match the same strings`
    : "comparing them takes more work than the limit allows";
  return { kind: "undecided", why };
}

/**
 * The unknowns that only one side depends on, if they might be equivalent to what the other side
 * has in their place. That is possible if the other side also has unknowns of its own, or if one of
 * them is a prose value or has a syntax error.
 */
function interchangeableUnknowns(left: Rule, right: Rule): string[] {
  const only = (one: Rule, other: Rule) => {
    const known = new Set(unknownsOf(other).map((name) => name.toLowerCase()));
    return unknownsOf(one).filter((name) => !known.has(name.toLowerCase()));
  };
  const [ours, theirs] = [only(left, right), only(right, left)];
  const all = [...ours, ...theirs];
  const hasProseOrBroken = all.some(
    (name) => name.startsWith("<") || left.scope.lookup(name)?.broken,
  );
  return hasProseOrBroken || (ours.length > 0 && theirs.length > 0) ? all : [];
}

export function wordingOf({ expression }: Rule): string {
  return proseValuesOf(expression)
    .map(({ value }) => value.replace(/\s+/g, " ").trim())
    .sort()
    .join("\n");
}

/**
 * Compares a later "=" definition with the first one. It may repeat either the first definition
 * alone, or the whole rule including its "=/" additions.
 */
export function compareRestatement(rule: Rule, restatement: LocatedDefinition): Agreement {
  if (restatement.incremental) return { kind: "same", inForm: true };
  const restated: Rule = {
    ...rule,
    definitions: [restatement],
    expression: restatement.expression,
    broken: restatement.broken,
  };
  const first = compareCopies({ ...rule, expression: rule.definitions[0].expression }, restated);
  if (!mayConflict(first) || rule.definitions.length === 1) return first;
  const whole = compareCopies(rule, restated);
  return mayConflict(whole) ? first : whole;
}
