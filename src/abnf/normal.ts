// Reduces expressions to a normal form, to decide cheaply whether two of them are the same. For
// example, `DIGIT *DIGIT` and `1*( digit )` have the same normal form.

import { addNew, cached } from "../source/collections.js";
import { childrenOf, type Expression } from "./tree.js";

/**
 * Whether two expressions are the same, ignoring brackets, number base, the letter case of names,
 * the order of alternatives, how strings and repeats are split, and the wording of prose values.
 */
export function sameForm(left: Expression, right: Expression): boolean {
  if (hasIdenticalTree(left, right)) return true;
  const forms = new Forms();
  return forms.of(left) === forms.of(right);
}

/** A fast path: most copies of a rule differ only in layout, so their trees are identical. */
function hasIdenticalTree(left: Expression, right: Expression): boolean {
  if (left.kind !== right.kind || left.kind === "broken") return false;
  if (left.kind === "reference") return left.key === (right as typeof left).key;
  if ("text" in left) return left.text === (right as typeof left).text;
  if (
    "min" in left &&
    (left.min !== (right as typeof left).min || left.max !== (right as typeof left).max)
  ) {
    return false;
  }
  const [leftChildren, rightChildren] = [childrenOf(left), childrenOf(right)];
  return (
    leftChildren.length === rightChildren.length &&
    leftChildren.every((item, index) => hasIdenticalTree(item, rightChildren[index]!))
  );
}

/** Removes each item whose expression has the same normal form as an earlier one. */
export function distinctForms<T>(items: readonly T[], expressionOf: (item: T) => Expression): T[] {
  const forms = new Forms();
  const seen = new Set<Form>();
  return items.filter((item) => addNew(seen, forms.of(expressionOf(item))));
}

type Form = { readonly id: number } & (
  | { readonly kind: "atom" }
  | { readonly kind: "any" | "all"; readonly items: readonly Form[] }
  | { readonly kind: "repeat"; readonly item: Form; readonly min: number; readonly max: number }
);

/** Interns normal forms, so that two forms are equal exactly when they are the same object. */
class Forms {
  private readonly formsByKey = new Map<string, Form>();
  private readonly formsByExpression = new Map<Expression, Form>();

  of(expression: Expression): Form {
    return cached(this.formsByExpression, expression, () => this.convert(expression));
  }

  private convert(expression: Expression): Form {
    switch (expression.kind) {
      case "alternation":
        return this.any(expression.items.map((item) => this.of(item)));
      case "concatenation":
        return this.all(expression.items.map((item) => this.of(item)));
      case "repetition":
        return this.repeat(this.of(expression.item), expression.min, expression.max);
      case "list":
        return this.atom(`#${expression.min} ${expression.max} ${this.of(expression.item).id}`);
      case "option":
        return this.repeat(this.of(expression.item), 0, 1);
      case "group":
        return this.of(expression.item);
      case "reference":
        return this.atom(expression.key);
      case "string":
        return this.all(
          Array.from(expression.value, (character) => this.character(character, expression.exact)),
        );
      case "values":
        return this.all(expression.values.map((value) => this.atom(`%${value}-${value}`)));
      case "range":
        return this.atom(`%${expression.min}-${expression.max}`);
      case "prose":
        return this.atom("<>");
      case "broken":
        return this.atom(`!${this.formsByKey.size}`);
    }
  }

  private character(character: string, exact: boolean): Form {
    if (!exact && /[a-z]/i.test(character)) return this.atom(`"${character.toLowerCase()}`);
    const value = character.codePointAt(0)!;
    return this.atom(`%${value}-${value}`);
  }

  private atom(key: string): Form {
    return cached(this.formsByKey, key, () => ({ kind: "atom", id: this.formsByKey.size }));
  }

  private any(parts: readonly Form[]): Form {
    const items = new Set(parts.flatMap((part) => (part.kind === "any" ? part.items : part)));
    return this.compound(
      "any",
      [...items].sort((a, b) => a.id - b.id),
    );
  }

  /** Builds a concatenation. Adjacent repeats of the same item are merged: `x *x` is `1*x`. */
  private all(parts: readonly Form[]): Form {
    const asRepeat = (form: Form) =>
      form.kind === "repeat" ? form : { item: form, min: 1, max: 1 };
    const items: Form[] = [];
    for (const form of parts.flatMap((part) => (part.kind === "all" ? part.items : part))) {
      const before = items.length > 0 ? asRepeat(items.at(-1)!) : undefined;
      const { item, min, max } = asRepeat(form);
      if (before?.item !== item || min > max || before.min > before.max) items.push(form);
      else items[items.length - 1] = this.repeat(item, before.min + min, before.max + max);
    }
    return this.compound("all", items);
  }

  private compound(kind: "any" | "all", items: readonly Form[]): Form {
    if (items.length === 1) return items[0]!;
    const key = `(${kind} ${items.map(({ id }) => id).join()}`;
    return cached(this.formsByKey, key, () => ({ kind, items, id: this.formsByKey.size }));
  }

  private repeat(item: Form, min: number, max: number): Form {
    if (min === 1 && max === 1) return item;
    if (min === 0 && max === 0) return this.all([]);
    const key = `*${min} ${max} ${item.id}`;
    return cached(this.formsByKey, key, () => ({
      kind: "repeat",
      item,
      min,
      max,
      id: this.formsByKey.size,
    }));
  }
}
