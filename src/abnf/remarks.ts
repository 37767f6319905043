// Pairs the comments of a definition with the code that they describe. For example, in `sep = %x2C
// ; comma`, the comment "comma" belongs to `%x2C`.

import { Cache } from "../source/cache.js";
import { cached } from "../source/collections.js";
import { startsLine, isCode, type Token } from "./tokens.js";
import type { Definition } from "./tree.js";

/** A line of a definition, with the comment beside it and any comment lines directly below. */
export interface CommentedLine {
  /** The tokens of the line, without the name, the "=" and any "/" at either end. */
  readonly code: readonly Token[];
  readonly comments: readonly Token[];
  /** The words of the comments, on one line. */
  readonly text: string;
}

const commentedLinesCache = new Cache<Definition, readonly CommentedLine[]>();

export function commentedLinesOf(definition: Definition): readonly CommentedLine[] {
  return cached(commentedLinesCache, definition, () => {
    if (definition.tokens.every(isCode)) return [];
    const lines: { code: Token[]; comments: Token[] }[] = [{ code: [], comments: [] }];
    for (const token of definition.tokens.slice(2)) {
      if (token.kind === "comment") lines.at(-1)!.comments.push(token);
      else if (startsLine(token)) lines.push({ code: [token], comments: [] });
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
