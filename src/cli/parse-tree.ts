import type { ParseNode } from "../language/parse-tree.js";
import { quote } from "./terminal.js";

/** Indentation stops growing here, so that the text of a deep tree grows in step with it. */
const DEEPEST_INDENT = 40;

export function treeAsText(root: ParseNode): string[] {
  const lines = [];
  const pending = [{ node: root, depth: 0 }];
  for (let next; (next = pending.pop());) {
    const { node, depth } = next;
    lines.push(
      `${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}${depth > DEEPEST_INDENT ? `(${depth}) ` : ""}${node.rule} ${quote(node.text)}`,
    );
    for (const child of node.children.toReversed()) pending.push({ node: child, depth: depth + 1 });
  }
  return lines;
}

/** JSON.stringify recurses, and a tree can be deeper than the call stack. */
export function treeAsJson(root: ParseNode): string {
  let json = "";
  const pending: (ParseNode | string)[] = [root];
  for (let next; (next = pending.pop());) {
    if (typeof next === "string") {
      json += next;
      continue;
    }
    const { children, ...own } = next;
    json += `${JSON.stringify(own).slice(0, -1)},"children":[`;
    pending.push("]}");
    children
      .toReversed()
      .forEach((child, index) => pending.push(...(index > 0 ? [","] : []), child));
  }
  return json;
}
