import { lazy } from "../source/collections.js";
import type { SourceFile } from "../source/file.js";
import { MappedText } from "../source/mapped.js";
import { type Block, type Directive, directiveIn, type DocumentParts } from "./document.js";
import { unwrap } from "./unwrap.js";

/**
 * Reads a grammar file. It is one block, unless directives split it. The block after `ignore` ends
 * at the next empty line, the block after `example` or `counterexample` is the comment lines that
 * follow, and `collected` starts a new block for the rest of the file.
 */
export function readAbnf(file: SourceFile): DocumentParts {
  const source = MappedText.of(file);
  const { text } = source;
  const blocks: Block[] = [];
  const directives: Directive[] = [];
  let done = 0;
  const addBlockUpTo = (end: number, type = "abnf") => {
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
    const directive = directiveIn(
      source,
      index + line.indexOf(";"),
      index + line.trimEnd().length,
    )[0]!;
    directives.push(directive);
    const extent = DIRECTIVE_EXTENTS.get(directive.name);
    if (!extent || index < done) continue;
    if (index > done) addBlockUpTo(index);
    done = extent.lastIndex = index + line.length;
    const { length } = extent.exec(text)![0];
    if (length > 0) {
      addBlockUpTo(done + length, directive.name.endsWith("example") ? "example" : "abnf");
    }
  }
  if (done < text.length) addBlockUpTo(text.length);

  const none = () => [];
  return {
    file,
    source,
    sections: () => [],
    blocks,
    directives,
    references: () => new Map(),
    paragraphs: none,
    mentions: none,
  };
}

/** Consecutive comment lines, up to the next directive. */
const COMMENT_LINES = /(?:[ \t]*;(?!;*[ \t]*rfc-abnf:).*\n?)*/y;

/** For each directive that splits the file, the text after it that becomes a separate block. */
const DIRECTIVE_EXTENTS = new Map([
  ["ignore", /(?:[ \t]*\S.*\n?)*/y],
  ["collected", /(?:)/y],
  ["example", COMMENT_LINES],
  ["counterexample", COMMENT_LINES],
]);
