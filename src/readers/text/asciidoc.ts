// AsciiDoc is read as plain text, except that its comments are skipped and that a listing such as
// this one counts as tagged ABNF:
//
//     [source,abnf]
//     ----
//     crate = 1*DIGIT
//     ----

import type { SourceFile } from "../../source/file.js";
import { MappedText } from "../../source/mapped.js";
import { type Block, type Directive, directiveIn, type DocumentParts } from "../document.js";
import { readPlainText } from "./read.js";

const COMMENT_BLOCK = /^(?<slashes>\/{4,})$[^]*?^\k<slashes>$/;

/** Matches a listing like the one above. The attribute line and a ".Title" line are optional. */
const LISTING =
  /^(?:\[(?:source)?[^,\]\n]*, *(?<type>[\w-]+).*\]\n(?:\..*\n)?)?(?<fence>-{4,}|\.{4,})\n(?<content>[^]*?)^\k<fence>$/;

const COMMENT_LINE = /^\/\/.*/;
const ASCIIDOC_ELEMENT = new RegExp(
  [COMMENT_BLOCK, LISTING, COMMENT_LINE].map(({ source }) => source).join("|"),
  "dgm",
);

export function readAsciiDoc(file: SourceFile): DocumentParts {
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
    if (groups?.type?.toLowerCase() === "abnf") {
      // A grammar file is checked by itself, so its include needs no warning.
      const content = whole.slice(...range).replace(/^include::.*\.abnf\[.*/gm, () => "");
      if (content.text.trim()) listings.push({ type: "abnf", at, end, content: () => content });
    }
    return undefined;
  });
  return { ...readPlainText(file, source, new Set(), listings), directives };
}
