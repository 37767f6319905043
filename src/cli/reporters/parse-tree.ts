import type { FailedAttempt } from "../../language/match.js";
import type { ParseNode } from "../../language/parse-tree.js";
import { quote } from "../terminal.js";

/** Indentation stops growing here, so that the text of a deep tree grows in step with it. */
const DEEPEST_INDENT = 40;

function indent(depth: number): string {
  return depth > DEEPEST_INDENT ? `${"  ".repeat(DEEPEST_INDENT)}(${depth}) ` : "  ".repeat(depth);
}

/** A tree can be deeper than the call stack, and its text larger than a string can be. */
function walk(
  root: ParseNode,
  enter: (node: ParseNode, depth: number, index: number) => void,
  leave?: () => void,
): void {
  enter(root, 0, 0);
  const open = [{ node: root, done: 0 }];
  for (let top; (top = open.at(-1));) {
    const child = top.node.children[top.done];
    if (child) {
      enter(child, open.length, top.done++);
      open.push({ node: child, done: 0 });
    } else if (open.pop()) leave?.();
  }
}

export function printTree(root: ParseNode, print: (text: string) => void): void {
  walk(root, ({ rule, text }, depth) => print(`${indent(depth)}${rule} ${quote(text)}\n`));
}

export function printTreeAsJson(root: ParseNode, print: (text: string) => void): void {
  walk(
    root,
    ({ rule, start, end, text }, _, index) =>
      print(
        `${index > 0 ? "," : ""}{"rule":"${rule}","start":${start},"end":${end},"text":${JSON.stringify(text)},"children":[`,
      ),
    () => print("]}"),
  );
}

/** The attempts as one tree, in which each rule has what it had read so far. */
export function traceAsText(
  trace: readonly FailedAttempt[],
  readFrom: (start: number) => string,
): string[] {
  let above: FailedAttempt["rules"] = [];
  return trace.flatMap(({ rules, expected }) => {
    const fresh = rules.findIndex(
      ({ rule, start }, at) => above[at]?.rule !== rule || above[at].start !== start,
    );
    above = rules;
    const lines = rules.map(({ rule, start }, depth) => {
      const read = readFrom(start);
      return `${indent(depth + 1)}${rule}${read && ` after ${quote(read)}`}`;
    });
    return [
      ...(fresh < 0 ? [] : lines.slice(fresh)),
      `${indent(rules.length + 1)}expected ${expected.join(", ")}`,
    ];
  });
}
