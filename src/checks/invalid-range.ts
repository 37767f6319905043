// Reports a range or a repetition whose lower bound is above its upper bound:
//
//     lot = 4*2%x39-30   ; should be 2*4%x30-39

import { print, printRepeat } from "../abnf/print.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { allDefinitions, spanIn } from "../grammar/grammar.js";
import { stopsAppendixIfInBody } from "../writers/stops.js";
import type { Check } from "./check.js";

export function isReversed(node: Expression): node is Extract<Expression, { min: number }> {
  return "min" in node && node.min > node.max;
}

export const invalidRange: Check = function* ({ grammar }) {
  for (const { definition } of allDefinitions(grammar)) {
    for (const node of nodesOf(definition.expression).filter(isReversed)) {
      const message =
        node.kind === "range"
          ? `the range ${print(node)} runs backwards and matches nothing; write ${node.text.replace(/^(..)(\w+)\W+(\w+)$/, "$1$3-$2")}`
          : `the repeat ${printRepeat(node)} has its minimum above its maximum; write ${printRepeat({ ...node, min: node.max, max: node.min })}`;
      yield {
        code: "invalid-range",
        rule: definition.name,
        at: spanIn(definition, node),
        message,
        ...stopsAppendixIfInBody(grammar, definition),
      };
    }
  }
};
