import { cached } from "../source/collections.js";
import { isCode, type Token } from "./tokens.js";
import type { Definition } from "./tree.js";

/** A line of a definition with the comment that stands beside it and goes on below it. */
export interface CommentedLine {
  /** The elements and signs of the line, without the name, the "=" and a "/" at either end. */
  readonly code: readonly Token[];
  readonly comments: readonly Token[];
  /** The words of the comments, on one line. */
  readonly text: string;
}

const remarks = new WeakMap<Definition, readonly CommentedLine[]>();

export function commentedLinesOf(definition: Definition): readonly CommentedLine[] {
  if (definition.tokens.every(isCode)) return [];
  return cached(remarks, definition, () => {
    const lines: { code: Token[]; comments: Token[] }[] = [{ code: [], comments: [] }];
    for (const token of definition.tokens.slice(2)) {
      if (token.kind === "comment") lines.at(-1)!.comments.push(token);
      else if (token.indent >= 0) lines.push({ code: [token], comments: [] });
      else lines.at(-1)!.code.push(token);
    }
    return lines
      .filter(({ comments }) => comments.length > 0)
      .map(({ code, comments }) => ({
        code: code.filter(({ kind }, at) => kind !== "slash" || (at > 0 && at < code.length - 1)),
        comments,
        text: comments.map(({ text }) => text.replace(/^;+/, "").trim()).join(" "),
      }));
  });
}

/** All the comments of a definition, on one line. */
export function commentOn(definition: Definition): string {
  return commentedLinesOf(definition)
    .map(({ text }) => text)
    .join(" ");
}
