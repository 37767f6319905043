import { lineStart } from "../../source/file.js";
import type { Section } from "../document.js";
import { Sections } from "../sections.js";

/** Matches "Appendix A", "3.1", "A.2", or the "A" of "A.". */
const SECTION_NUMBER = String.raw`(?:Appendix|APPENDIX|Annex) +[A-Z\d]+(?:\.\d+)*|\d{1,2}(?:\.\d+)*|[A-Z](?:\.\d+)+|[A-Z](?=\.)`;

/** The titles of the standard sections that have no number. */
const UNNUMBERED_TITLE = String.raw`Abstract|Status of [Tt]his Memo|Copyright Notice|Table of Contents|Index|References|Contributors|Acknowledge?ments?|(?:Author|Editor)(?:'s|s') Address(?:es)?|Full Copyright Statement|Intellectual Property.*`;

/** The rest of the line, and an indented second line if an empty line follows that. */
const SECTION_TITLE = String.raw`\S.*(?:\n {4,}[A-Za-z].*(?=\n\n))?`;

/** Matches "3.1.  Syntax" or "Abstract" in column 1, with the line break before it. */
const PRINTED_HEADING = new RegExp(
  String.raw`\n(?=[\dA-Z])(?:(?<number>${SECTION_NUMBER})(?:[.:]| +-+)? +(?<title>${SECTION_TITLE})|(?<unnumberedTitle>${UNNUMBERED_TITLE}) *)(?=\n|$)`,
  "g",
);

/**
 * Finds the sections of a plain text document. A heading starts in column 1 after an empty line.
 * Entries in the table of contents look similar, and are recognised by the page number at their
 * end.
 */
export function sectionsOf(text: string, pageBreaks: ReadonlySet<number>): Section[] {
  const sections = new Sections(text.length);
  PRINTED_HEADING.lastIndex = 0;
  for (let match; (match = PRINTED_HEADING.exec(text));) {
    const { 0: whole, groups, index } = match;
    const { number, title, unnumberedTitle = "" } = groups ?? {};
    const at = index + 1;
    const afterGap =
      pageBreaks.has(at) || /^[ \t]*$/.test(text.slice(lineStart(text, index), index));
    if (!afterGap || /(\. ?\.| {3}) *\d+ *$/.test(whole.slice(-20)) || whole.includes(" = ")) {
      continue;
    }
    const label = number?.replace(/^\w{2,} +/, "");
    const appendix = number !== undefined && /^[A-Z]/.test(number);
    sections.add(number?.split(".").length ?? 1, {
      title: (title ?? unnumberedTitle).replace(/\s+/g, " ").trim(),
      anchor: label && `${appendix ? "appendix" : "section"}-${label}`,
      appendix,
      unnumbered: number === undefined,
      number: label,
      at,
      bodyAt: index + whole.length,
    });
  }
  return sections.list;
}
