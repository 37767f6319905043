import { lineStart } from "../../source/file.js";
import type { Section } from "../document.js";
import { Sections } from "../sections.js";

const SECTION_NUMBER = String.raw`(?:Appendix|APPENDIX|Annex) +[A-Z\d]+(?:\.\d+)*|\d{1,2}(?:\.\d+)*|[A-Z](?:\.\d+)+|[A-Z](?=\.)`;
const UNNUMBERED = String.raw`Abstract|Status of [Tt]his Memo|Copyright Notice|Table of Contents|Index|References|Contributors|Acknowledge?ments?|(?:Author|Editor)(?:'s|s') Address(?:es)?|Full Copyright Statement|Intellectual Property.*`;
const HEADING = new RegExp(
  String.raw`\n(?=[\dA-Z])(?:(${SECTION_NUMBER})(?:[.:]| +-+)? +(\S.*(?:\n {4,}[A-Za-z].*(?=\n\n))?)|(${UNNUMBERED}) *)(?=\n|$)`,
  "g",
);

/** Headings start in column 1 after an empty line. An entry in the contents ends in its page number. */
export function sectionsOf(text: string, breaks: ReadonlySet<number>): Section[] {
  const sections = new Sections(text.length);
  HEADING.lastIndex = 0;
  for (let match; (match = HEADING.exec(text));) {
    const { 0: whole, 1: number, 2: title, 3: unnumbered, index } = match;
    const at = index + 1;
    const afterGap = breaks.has(at) || /^[ \t]*$/.test(text.slice(lineStart(text, index), index));
    if (!afterGap || /(\. ?\.| {3}) *\d+ *$/.test(whole.slice(-20)) || whole.includes(" = ")) {
      continue;
    }
    const label = number?.replace(/^\w{2,} +/, "");
    const appendix = number !== undefined && /^[A-Z]/.test(number);
    sections.add(number?.split(".").length ?? 1, {
      title: (title ?? unnumbered!).replace(/\s+/g, " ").trim(),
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
