import type { Grammar } from "../grammar/grammar.js";
import type { Edit } from "../source/edit.js";

/** Matches "[URI]" and "[URI], Section 3.2". */
const CITATION_LABEL = /\[[^[\]\s]+\](?:, Section [\w.]*\w)?/g;
/**
 * Restores `<xref>` elements in the text of the edits. In XML, an empty `<xref>` inside a rule is
 * read as "[LABEL]". A copy of the rule needs the original element, because only the converter
 * knows how to print the label.
 */
export function keepingCitations({ fragments }: Grammar, edits: Edit[]): Edit[] {
  const elements = new Map(
    fragments.flatMap(({ text }) =>
      text.segments.flatMap(({ file, start, end, at, length, verbatim }) => {
        const markup = verbatim ? "" : file.text.slice(start, end);
        return /^<xref\s/.test(markup) ? [[text.text.slice(at, at + length), markup] as const] : [];
      }),
    ),
  );
  if (elements.size === 0) return edits;
  return edits.map((edit) => {
    if (!/<(sourcecode|artwork)\b/.test(edit.file.text)) return edit;
    const text = edit.text.replace(CITATION_LABEL, (label, at: number) => {
      const element = elements.get(label);
      if (!element) return label;
      const before = edit.file.text.slice(0, edit.start) + edit.text.slice(0, at);
      const inCdata = before.lastIndexOf("<![CDATA[") > before.lastIndexOf("]]>");
      return inCdata ? `]]>${element}<![CDATA[` : element;
    });
    return { ...edit, text };
  });
}
