import { OutOfBudget } from "./automaton.js";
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

/**
 * Builds the tree without recursion. A rule that is not kept hands its children to its parent.
 * `place` turns positions in the matcher's input into offsets and text.
 */
export function treeOf(
  root: Match,
  keeps: (key: string) => boolean,
  place: (start: number, end: number) => Omit<ParseNode, "rule" | "children">,
  mostNodes: number,
): ParseNode {
  const top: ParseNode[] = [];
  const pending = [{ match: root, siblings: top }];
  for (let next, count = 0; (next = pending.pop()); count++) {
    if (count > mostNodes) throw new OutOfBudget();
    const { call, end, children } = next.match;
    let { siblings } = next;
    if (next.match === root || keeps(call.rule.key)) {
      const own: ParseNode[] = [];
      siblings.push({ rule: call.rule.name, ...place(call.start, end), children: own });
      siblings = own;
    }
    for (let child = children; child; child = child.before) {
      pending.push({ match: restored(child), siblings });
    }
  }
  return top[0]!;
}

/** Puts back the calls that Leo's short cut passed over. */
function restored(child: Child): Match {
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
