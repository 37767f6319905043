import railroad, { type Item } from "railroad-diagrams";
import { print } from "../abnf/print.js";
import { type Expression, nodesOf } from "../abnf/tree.js";
import { targetOf } from "../grammar/graph.js";
import type { Rule } from "../grammar/rule.js";
import { Html } from "./html.js";
import type { PageIds } from "./places.js";

/** A diagram with more nodes than this is too large to be useful. */
const MAX_DIAGRAM_NODES = 1000;

/**
 * The railroad diagram of a rule, as SVG. It is safe to embed, because the library escapes text.
 */
export function diagramOf(rule: Rule, pageIds: PageIds): Html | undefined {
  if (rule.broken || nodesOf(rule.expression).length > MAX_DIAGRAM_NODES) return undefined;
  const draw = (node: Expression): Item => {
    switch (node.kind) {
      case "alternation":
        return railroad.Choice(0, ...node.items.map(draw));
      case "concatenation":
        return railroad.Sequence(...node.items.map(draw));
      case "group":
        return draw(node.item);
      case "option":
        return railroad.Optional(draw(node.item));
      case "repetition":
      case "list": {
        if (node.max === 0) return railroad.Skip();
        const note = [node.kind === "list" && "comma", repeatLabel(node)]
          .filter(Boolean)
          .join(", ");
        const loop =
          node.max === 1
            ? draw(node.item)
            : railroad.OneOrMore(draw(node.item), note ? railroad.Comment(note) : railroad.Skip());
        return node.min === 0 ? railroad.Optional(loop) : loop;
      }
      case "reference":
      case "prose": {
        const box = railroad.NonTerminal(print(node));
        const id = pageIds.idOf(targetOf(rule, node));
        // The rule text above the diagram has the same link, so leave this one out of the tab
        // order.
        return id
          ? Object.assign(box, { tagName: "a", attrs: { href: `#${id}`, tabindex: -1 } })
          : box;
      }
      default:
        return railroad.Terminal(print(node));
    }
  };
  const diagram = railroad.Diagram(draw(rule.expression));
  Object.assign(diagram.attrs, { "aria-hidden": "true" });
  return new Html(diagram.toString().replaceAll("\n", ""));
}

function repeatLabel({ min, max }: { min: number; max: number }): string | false {
  if (min === max) return `${min} times`;
  return max < Infinity
    ? min > 1
      ? `${min} to ${max}`
      : `at most ${max}`
    : min > 1 && `at least ${min}`;
}
