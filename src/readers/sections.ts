import { cached, lastAtOrBefore } from "../source/collections.js";
import type { Section } from "./document.js";

/** Builds the section tree from headings that are added in document order, each with its level. */
export class Sections {
  readonly list: (Section & { end: number })[] = [];
  private readonly open: { level: number; section: Section }[] = [];

  /** `length` is the length of the whole text. */
  constructor(private readonly length: number) {}

  /** Properties missing from `heading` are derived from its title and the preceding sections. */
  add(
    level: number,
    heading: Pick<Section, "title" | "at" | "bodyAt"> & Partial<Section>,
  ): Section {
    while (this.open.length > 0 && this.open.at(-1)!.level >= level) this.open.pop();
    const parent = this.open.at(-1)?.section;
    const appendix = parent?.appendix === true || /^(appendix|annex)\b/i.test(heading.title);
    const section = { parent, appendix, unnumbered: true, end: this.length, ...heading };
    const previous = this.list.at(-1);
    if (previous) previous.end = Math.min(previous.end, heading.at);
    this.list.push(section);
    this.open.push({ level, section });
    return section;
  }
}

/** The last section that starts at or before an offset. */
export function sectionAround(sections: readonly Section[], offset: number): Section | undefined {
  return sections[lastAtOrBefore(sections, offset, ({ at }) => at)];
}

/** The number of each numbered section: as written in the document, or as xml2rfc assigns it. */
export function sectionNumbers(sections: readonly Section[]): Map<Section | undefined, string> {
  const numbers = new Map<Section | undefined, string>();
  const counts = new Map<Section | string, { last: number }>();
  for (const section of sections) {
    const { parent, appendix, unnumbered, number } = section;
    if (number) numbers.set(section, number);
    if (number || unnumbered || (parent && !numbers.has(parent))) continue;
    const count = ++cached(counts, parent ?? String(appendix), () => ({ last: 0 })).last;
    const topLevelNumber =
      appendix && count <= 26 ? String.fromCharCode(64 + count) : String(count);
    numbers.set(section, parent ? `${numbers.get(parent)}.${count}` : topLevelNumber);
  }
  return numbers;
}
