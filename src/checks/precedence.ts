import { print } from "../abnf/print.js";
import type { Expression } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import type { Check } from "./check.js";

/**
 * `"key=" "a" / "b"` gives the key to "a" alone. The evidence: a label that ends in "=" or ":",
 * one value after it, and alternatives that are lone values of the same kind, with no label.
 */
export const precedence: Check = function* ({ grammar }) {
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    const { expression, name } = definition;
    const [first, ...others] = expression.kind === "alternation" ? expression.items : [];
    if (first?.kind !== "concatenation") continue;
    const prefix = first.items.slice(0, -1);
    const value = first.items.at(-1)!;
    const isLike = (other: Expression) =>
      other.kind === value.kind && !(other.kind === "string" && /[=:]/.test(other.value));
    const alike =
      value.kind === "string"
        ? isLike(others[0]!) && others.every((other) => isLike(other) || other.kind === "reference")
        : isSeries(value, others);
    if (!isLabel(prefix) || !alike) continue;
    const label = prefix.map(print).join(" ");
    const message = `${label} belongs to the first alternative only; if it is meant for all, write ${label} ( ${print(value)} / ... )`;
    yield { code: "precedence", rule: name, at: spanIn(definition, first), message };
  }
};

function isLabel(prefix: readonly Expression[]): boolean {
  const spelt = prefix
    .map((item) =>
      item.kind === "string" ? item.value : item.kind === "reference" ? ` ${item.key} ` : " ",
    )
    .join("");
  return /^[A-Za-z][\w-]* *([=:]| (equals?|hcolon|colon) )( +\w*(sp|ws))? *$/.test(spelt);
}

/** Names are taken as values only when there are several: `"x=" a / b` is often meant as it stands. */
function isSeries(value: Expression, others: readonly Expression[]): boolean {
  return (
    value.kind === "reference" &&
    others.length > 1 &&
    others.every(({ kind }) => kind === "reference")
  );
}
