import { lazy } from "../source/collections.js";
import type { SourceFile } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import { type Block, type Directive, directiveIn, type DocumentParts } from "./document.js";
import { unwrap } from "./unwrap.js";

/**
 * A grammar file is one block, unless directives cut it: `ignore` takes the lines up to the next
 * empty one, `example` and `counterexample` the comment lines after them, and `collected` the rest.
 */
export function readAbnf(file: SourceFile): DocumentParts {
  const source = MappedText.of(file);
  const { text } = source;
  const blocks: Block[] = [];
  const directives: Directive[] = [];
  let done = 0;
  const cut = (end: number, type = "abnf") => {
    const content = source.slice(done, end);
    const read = () =>
      unwrap(type === "abnf" ? content : content.replace(/^[ \t]*;+ ?/gm, () => ""));
    blocks.push({
      type,
      section: undefined,
      at: done,
      end,
      anchorAt: done,
      width: Infinity,
      content: lazy(read),
    });
    done = end;
  };

  for (const { 0: line, index } of text.matchAll(/^[ \t]*;+[ \t]*rfc-abnf:.*\n?/gm)) {
    const [directive] = directiveIn(
      source,
      index + line.indexOf(";"),
      index + line.trimEnd().length,
    );
    directives.push(directive!);
    const extent = extents.get(directive!.name);
    if (!extent || index < done) continue;
    if (index > done) cut(index);
    done = extent.lastIndex = index + line.length;
    const { length } = extent.exec(text)![0];
    if (length > 0) cut(done + length, directive!.name.endsWith("example") ? "example" : "abnf");
  }
  if (done < text.length) cut(text.length);

  const none = () => [];
  return {
    file,

    source,
    sections: [],
    blocks,
    directives,
    references: () => new Map(),
    paragraphs: none,
    mentions: none,
  };
}

const COMMENT_LINES = /(?:[ \t]*;(?!;*[ \t]*rfc-abnf:).*\n?)*/y;
const extents = new Map([
  ["ignore", /(?:[ \t]*\S.*\n?)*/y],
  ["collected", /(?:)/y],
  ["example", COMMENT_LINES],
  ["counterexample", COMMENT_LINES],
]);
