import type { Rule } from "../grammar/rule.js";
import { OutOfBudgetError } from "./automaton.js";
import type { Call, Child, Match } from "./earley.js";

/** A rule and the part of the input that it matched. */
export interface ParseNode {
  readonly rule: string;
  /** Offsets into the input, end exclusive: in UTF-16 units, or in octets with `bytes`. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly children: readonly ParseNode[];
}

/** Turns positions in the matcher's input into offsets and text. */
export interface InputPositions {
  offsetOf(position: number): number;
  readonly text: () => string;
}

const NO_CHILDREN: readonly ParseNode[] = Object.freeze([]);

/**
 * Builds a tree from calls to `open` and `close` in input order. If a rule is not kept, its
 * children are added to its parent.
 */
export class TreeBuilder {
  /** Finished nodes whose parent is still open. */
  private readonly nodes: ParseNode[] = [];
  private readonly opened: { rule: Rule; start: number; firstChild: number }[] = [];

  constructor(
    private readonly positions: InputPositions,
    private readonly keeps: (key: string) => boolean,
    private nodesLeft: number,
  ) {}

  get root(): ParseNode {
    return this.nodes[0]!;
  }

  open(rule: Rule, position: number): void {
    if (--this.nodesLeft < 0) throw new OutOfBudgetError();
    this.opened.push({
      rule,
      start: this.positions.offsetOf(position),
      firstChild: this.nodes.length,
    });
  }

  close(position: number): void {
    const { nodes, positions } = this;
    const { rule, start, firstChild } = this.opened.pop()!;
    if (this.opened.length > 0 && !this.keeps(rule.key)) return;
    const end = positions.offsetOf(position);
    const children = nodes.length > firstChild ? nodes.splice(firstChild) : NO_CHILDREN;
    nodes.push({ rule: rule.name, start, end, text: positions.text().slice(start, end), children });
  }
}

/** Converts a match from the Earley parser to a tree, without recursion. */
export function treeOf(root: Match, builder: TreeBuilder): ParseNode {
  const pending: (Match | number)[] = [root];
  for (let next; (next = pending.pop()) !== undefined;) {
    if (typeof next === "number") {
      builder.close(next);
      continue;
    }
    builder.open(next.call.rule, next.call.start);
    pending.push(next.end);
    for (let child = next.children; child; child = child.before) {
      pending.push(withSkippedCalls(child));
    }
  }
  return builder.root;
}

/** Restores the calls that Leo's optimization skipped. */
function withSkippedCalls(child: Child): Match {
  let { match } = child;
  for (let call: Call = match.call; call !== child.top; call = match.call) {
    const waiter = call.waiting[0]!;
    match = {
      call: waiter.call,
      end: match.end,
      children: { match, top: call, before: waiter.children },
    };
  }
  return match;
}
