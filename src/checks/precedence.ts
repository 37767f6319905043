// Reports alternatives that probably need parentheses. "/" has the lowest precedence, so an element
// that is meant for all alternatives may belong to only one.
//
//     side = "side=" "left" / "right"   ; matches "right", but not "side=right"

import { print } from "../abnf/print.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { spanIn } from "../grammar/grammar.js";
import { usesOf } from "../grammar/graph.js";
import { type Rule, type Scope } from "../grammar/rule.js";
import { reachable } from "../source/collections.js";
import { phrases } from "../source/english.js";
import type { Check } from "./check.js";

export const precedence: Check = function* ({ grammar }) {
  for (const definition of grammar.rules.flatMap(({ definitions }) => definitions)) {
    const { expression, name } = definition;
    for (const node of nodesOf(expression)) {
      if (node.kind !== "alternation") continue;
      const first = node.items[0]!;
      if (first.kind !== "concatenation") continue;
      const others = node.items.slice(1);
      const message =
        splitBrackets(first.items, others) ||
        (node === expression &&
          (splitLine(first.items, others) ||
            labelOnFirstOnly(first.items, others, grammar.scope))) ||
        separatorOnFirstOnly(first.items, others, expression);
      if (message) yield { code: "precedence", rule: name, at: spanIn(definition, first), message };
    }
  }
};

type Items = readonly Expression[];

const CLOSING_BRACKET_OF: Readonly<Record<string, string>> = {
  "(": ")",
  "[": "]",
  "{": "}",
  "<": ">",
};

/** `"[" a / b "]"`: a bracket opens in the first alternative, and only the last closes it. */
function splitBrackets(first: Items, others: Items): string | undefined {
  const literalTextOf = (items: Items) =>
    items
      .map((item) =>
        nodesOf(item)
          .map((node) => (node.kind === "string" ? node.value : ""))
          .join(""),
      )
      .join("");
  const last = others.at(-1)!;
  if (last.kind !== "concatenation") return undefined;
  const [opening, closing] = [literalTextOf(first), literalTextOf([last])];
  const bracket = [...opening].find(
    (one) =>
      one in CLOSING_BRACKET_OF &&
      !opening.includes(CLOSING_BRACKET_OF[one]!) &&
      closing.includes(CLOSING_BRACKET_OF[one]!) &&
      !closing.includes(one),
  );
  return (
    bracket &&
    `"${bracket}" is in the first alternative and "${CLOSING_BRACKET_OF[bracket]}" in the last, so no match has both; put the alternatives between them in ( )`
  );
}

/** `"Name:" a / b CRLF`: a line starts in the first alternative, and only the last ends it. */
function splitLine(first: Items, others: Items): string | undefined {
  const isLineEnd = (node: Expression) => node.kind === "reference" && node.key === "crlf";
  const [head, last] = [first[0]!, others.at(-1)!];
  const isSplit =
    head.kind === "string" &&
    /^[A-Za-z].{2}/.test(head.value) &&
    last.kind === "concatenation" &&
    last.items[0]!.kind !== "string" &&
    isLineEnd(last.items.at(-1)!) &&
    ![...first, ...others.slice(0, -1)].flatMap(nodesOf).some(isLineEnd);
  return isSplit
    ? `${head.text} is in the first alternative and CRLF in the last, so no match has both; put the alternatives between them in ( )`
    : undefined;
}

/**
 * In `"key=" "a" / "b"`, the label "key=" belongs only to "a". The evidence for a mistake is a
 * label that ends in "=" or ":", one value after it, and other alternatives that are single values
 * of the same kind with no label.
 */
function labelOnFirstOnly(first: Items, others: Items, scope: Scope): string | undefined {
  const [prefix, value] = [first.slice(0, -1), first.at(-1)!];
  // An author who wrote `"key=" ( "a" / "b" ) / c` has already chosen what the label applies to.
  if (value.kind === "group" && value.item.kind === "alternation") return undefined;
  // In `"ttl=" ttl / flag`, the label is clearly that of the value with the same name.
  const label = prefix[0]?.kind === "string" ? prefix[0].value.replace(/\W+$/, "") : "";
  if (value.kind === "reference" && value.key === label.toLowerCase()) return undefined;
  const isSameKindOfValue = (other: Expression) =>
    other.kind === value.kind && !(other.kind === "string" && /[=:]/.test(other.value));
  // `"x=" a / b` is correct if the rule `b` has a label of its own.
  const hasNoLabel = (other: Expression) => {
    const rule = other.kind === "reference" ? scope.lookup(other.name) : undefined;
    return rule !== undefined && rule.scope === scope && !mayHaveLabel(rule);
  };
  const areBareValues =
    (value.kind === "string" &&
      isSameKindOfValue(others[0]!) &&
      others.every((other) => isSameKindOfValue(other) || other.kind === "reference")) ||
    (value.kind === "reference" && others.length > 1 && others.every(isSameKindOfValue)) ||
    (prefix[0]?.kind === "string" && others.every(hasNoLabel));
  return areBareValues && isParameterLabel(prefix) ? sharedPrefixMessage(prefix, value) : undefined;
}

/**
 * Whether a rule may have its own label: its name suggests a catch-all for extensions, or it
 * contains (directly or through other rules) an "=", a ":" or a prose value.
 */
function mayHaveLabel(rule: Rule): boolean {
  return (
    phrases.catchAllRuleName.pattern.test(rule.key) ||
    [...reachable([rule], usesOf)]
      .flatMap(({ expression }) => nodesOf(expression))
      .some((node) => node.kind === "prose" || (node.kind === "string" && /[=:]/.test(node.value)))
  );
}

/**
 * A word, then "=" or ":" (as a string or a rule), then perhaps a white space rule. It is tested on
 * text in which rule names have spaces around them, such as `side=` or `Via hcolon  sws `.
 */
const PARAMETER_LABEL =
  /^(?:a=)?[A-Za-z][\w-]* *(?:[=:]| (?:equals?|hcolon|colon) )(?: +\w*(?:sp|ws))? *$/;

function isParameterLabel(prefix: Items): boolean {
  const text = prefix
    .map((item) =>
      item.kind === "string" ? item.value : item.kind === "reference" ? ` ${item.key} ` : " ",
    )
    .join("");
  return PARAMETER_LABEL.test(text);
}

/** `*( "," a / b )`: in a list of named items, only the first has the separator. */
function separatorOnFirstOnly(first: Items, others: Items, whole: Expression): string | undefined {
  const [prefix, item] = [first.slice(0, -1), first.at(-1)!];
  const isSeparator = (node: Expression) =>
    node.kind === "string"
      ? /^ ?[,;] ?$/.test(node.value)
      : node.kind === "reference" && /^(comma|semi(colon)?)$/.test(node.key);
  const repeated = nodesOf(whole).some(
    (node) =>
      node.kind === "repetition" &&
      node.max > 1 &&
      node.item.kind === "group" &&
      node.item.item.start === first[0]!.start,
  );
  const named = [item, ...others].every(({ kind }) => kind === "reference");
  return repeated && named && prefix.some(isSeparator)
    ? sharedPrefixMessage(prefix, item)
    : undefined;
}

function sharedPrefixMessage(prefix: Items, value: Expression): string {
  const shared = prefix.map(print).join(" ");
  return `${shared} belongs to the first alternative only; if it is meant for all, write ${shared} ( ${print(value)} / ... )`;
}
