import { hasKind } from "./tokens.js";
import type { Expression } from "./tree.js";

/** One line of ABNF that parses back to the same expression. */
export function print(expression: Expression): string {
  switch (expression.kind) {
    case "alternation":
      return expression.items.map(print).join(" / ");
    case "concatenation":
      return expression.items
        .map((item) => (item.kind === "alternation" ? `( ${print(item)} )` : print(item)))
        .join(" ");
    case "repetition":
    case "list":
      return printRepeat(expression) + printElement(expression.item);
    case "group":
      return `( ${print(expression.item)} )`;
    case "option":
      return `[ ${print(expression.item)} ]`;
    case "reference":
      return expression.name;
    case "string":
    case "values":
    case "range":
      return expression.text;
    case "prose":
      return `<${expression.value}>`;
    case "broken":
      return "<syntax error>";
  }
}

function printElement(expression: Expression): string {
  const compound = hasKind(expression, "alternation", "concatenation", "repetition", "list");
  return compound ? `( ${print(expression)} )` : print(expression);
}

export function printRepeat({
  kind,
  min,
  max,
}: {
  kind: string;
  min: number;
  max: number;
}): string {
  const count = (value: number) => (Number.isFinite(value) ? BigInt(value).toString() : "");
  if (kind !== "list" && min === max) return count(min);
  return `${min ? count(min) : ""}${kind === "list" ? "#" : "*"}${count(max)}`;
}
