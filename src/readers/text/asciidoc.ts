// AsciiDoc is read as plain text, except that its comments are skipped and that a listing is a
// block if it has a language or follows a directive. This one is tagged as ABNF:
//
//     [source,abnf]
//     ----
//     crate = 1*DIGIT
//     ----

import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Block, type Directive, directiveIn, type DocumentParts } from "../document.js";
import type { Includer } from "../includes.js";
import { readPlainText } from "./read.js";

/** Matches text between two lines of slashes, or an open block with the style `[comment]`. */
const COMMENT_BLOCK = /^(?<slashes>\/{4,})$[^]*?^\k<slashes>$|^\[comment\]\n--$[^]*?^--$/;

/** A marker at the end of a line in a listing, such as `// <1>`, which a note below explains. */
const CALLOUT = / +(?:(?:\/\/|#|;;) ?)?<(?:\d+|\.)>$/gm;

/** An include of a whole file. An include with options or variables gets a warning instead. */
const WHOLE_FILE_INCLUDE = /^include::(?<name>[^[{$:\n]+)\[\]$/gm;

/** Matches a listing like the one above. The attribute line and a ".Title" line are optional. */
const LISTING =
  /^(?:\[(?:source=|[^,\]\n]*, *)(?<type>[\w-]+)(?![\w=-]).*\]\n(?:\..*\n)?)?(?<fence>-{4,}|\.{4,})\n(?<content>[^]*?)^\k<fence>$/;

const COMMENT_LINE = /^\/\/.*/;
const ASCIIDOC_ELEMENT = new RegExp(
  [COMMENT_BLOCK, LISTING, COMMENT_LINE].map(({ source }) => source).join("|"),
  "dgm",
);

export function readAsciiDoc(file: SourceFile, includer: Includer): DocumentParts {
  const whole = MappedText.of(file);
  const directives: Directive[] = [];
  const listings: Pick<Block, "type" | "at" | "end" | "content">[] = [];
  // Comments become spaces, so that offsets stay the same.
  const source = whole.replace(ASCIIDOC_ELEMENT, ({ 0: text, index: at, groups, indices }) => {
    const end = at + text.length;
    const range = indices?.groups?.content;
    if (!range) {
      directives.push(...directiveIn(whole, at, end));
      return text.replace(/[^\n]/g, " ");
    }
    const type = groups?.type?.toLowerCase() ?? "";
    // Other listings are left to the plain text reader: their dashes may underline two headings.
    const hasDirective = (directives.at(-1)?.at ?? -1) > (listings.at(-1)?.at ?? -1);
    if (!type && !hasDirective) return undefined;
    const listing = whole.slice(...range).replace(CALLOUT, () => "");
    const content = type === "abnf" ? withIncludes(listing, includer) : listing;
    if (content.text.trim()) listings.push({ type, at, end, content: () => content });
    return undefined;
  });
  return { ...readPlainText(file, source, new Set(), listings), directives };
}

function withIncludes(listing: MappedText, includer: Includer): MappedText {
  return listing.replace(WHOLE_FILE_INCLUDE, ({ 0: line, groups, index }) => {
    const at = listing.span(index, index + line.length);
    const text = includer.read({
      name: groups?.name ?? "",
      folder: includer.folder,
      at,
      chain: [],
    });
    if (text instanceof MappedText) return text;
    // This is only a warning, because the converter may be given another base folder.
    includer.warn(at, text.reason);
    return "";
  });
}
