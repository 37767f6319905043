// Prints the parse tree for `match --tree`, and the failed attempts for `match --trace`. Each node
// of a tree is one indented line, such as `port "80"`.

import type { FailedAttempt } from "../../language/match.js";
import type { ParseNode } from "../../language/parse-tree.js";
import { quote } from "../terminal.js";

/** Indentation stops growing at this depth, so that the output stays linear in the tree's size. */
const MAX_INDENT_DEPTH = 40;

function indent(depth: number): string {
  return depth > MAX_INDENT_DEPTH
    ? `${"  ".repeat(MAX_INDENT_DEPTH)}(${depth}) `
    : "  ".repeat(depth);
}

/**
 * Walks without recursion, because a tree can be deeper than the call stack. Callers print node by
 * node, because the whole text can exceed the maximum length of a string.
 */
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

/**
 * Merges the failed attempts into one tree, which shows the text that each rule had read so far.
 */
export function traceAsText(
  trace: readonly FailedAttempt[],
  readFrom: (start: number) => string,
): string[] {
  let previousRules: FailedAttempt["rules"] = [];
  return trace.flatMap(({ rules, expected }) => {
    const firstDifference = rules.findIndex(
      ({ rule, start }, at) =>
        previousRules[at]?.rule !== rule || previousRules[at].start !== start,
    );
    previousRules = rules;
    const lines = rules.map(({ rule, start }, depth) => {
      const read = readFrom(start);
      return `${indent(depth + 1)}${rule}${read && ` after ${quote(read)}`}`;
    });
    return [
      ...(firstDifference < 0 ? [] : lines.slice(firstDifference)),
      `${indent(rules.length + 1)}expected ${expected.join(", ")}`,
    ];
  });
}
