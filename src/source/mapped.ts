// Text with a source map. Readers decode entities, remove indentation and follow includes, but a
// finding must point into the original file. For example, if `a = &lt;b&gt;` is read as `a = <b>`,
// then `span(4, 5)` gives the location of `&lt;`.

import { lastAtOrBefore } from "./collections.js";
import type { SourceFile, Span } from "./file.js";

/** How text written at some place in a file must be escaped. */
export type Escape = "none" | "xml" | "cdata";

export interface Segment extends Span {
  /** Where the segment starts in the mapped text. */
  readonly at: number;
  readonly length: number;
  /**
   * True if the text is an exact copy of the span. False if it replaces the span as a whole, as "<"
   * replaces "&lt;".
   */
  readonly verbatim: boolean;
  readonly escape: Escape;
}

/** Text assembled from pieces of files. Every offset maps back to a location in a file. */
export class MappedText {
  private constructor(
    readonly text: string,
    /** In order and without gaps. Even an empty text has one segment, so that it has a location. */
    readonly segments: readonly Segment[],
  ) {}

  static of(file: SourceFile): MappedText {
    const { length } = file.text;
    const whole = {
      file,
      start: 0,
      end: length,
      at: 0,
      length,
      verbatim: true,
      escape: "none",
    } as const;
    return new MappedText(file.text, [whole]);
  }

  /** `parts` must not be empty. */
  static join(parts: readonly MappedText[]): MappedText {
    const segments: Segment[] = [];
    let at = 0;
    for (const part of parts) {
      for (const segment of part.segments) {
        const { file, start, end, length, verbatim, escape } = segment;
        if (length > 0) segments.push({ file, start, end, at, length, verbatim, escape });
        at += length;
      }
    }
    return at === 0 ? parts[0]! : new MappedText(parts.map((part) => part.text).join(""), segments);
  }

  slice(start: number, end = this.text.length): MappedText {
    const segments: Segment[] = [];
    for (let index = this.indexAt(start); index < this.segments.length; index++) {
      const segment = this.segments[index]!;
      if (segment.at >= end && segments.length > 0) break;
      const from = Math.max(start - segment.at, 0);
      const to = Math.min(end - segment.at, segment.length);
      const { file, verbatim, escape } = segment;
      segments.push({
        file,
        start: verbatim ? segment.start + from : segment.start,
        end: verbatim ? segment.start + to : segment.end,
        at: segment.at + from - start,
        length: to - from,
        verbatim,
        escape,
      });
    }
    return new MappedText(this.text.slice(start, end), segments);
  }

  /** Returns `text`, mapped as a whole to the location of the range from `start` to `end`. */
  substitute(start: number, end: number, text: string): MappedText {
    const { escape } = this.segmentAt(start);
    const segment = {
      ...this.span(start, end),
      at: 0,
      length: text.length,
      verbatim: false,
      escape,
    };
    return new MappedText(text, [segment]);
  }

  escapedAs(escape: Escape): MappedText {
    return new MappedText(
      this.text,
      this.segments.map((segment) => ({ ...segment, escape })),
    );
  }

  /** Replaces each match of a global pattern. A match is kept if `replacer` returns undefined. */
  replace(
    pattern: RegExp,
    replacer: (match: RegExpExecArray) => string | MappedText | undefined,
  ): MappedText {
    // Most texts have no match, and `matchAll` would copy the pattern for nothing.
    if (this.text.search(pattern) < 0) return this;
    const parts: MappedText[] = [];
    let done = 0;
    for (const match of this.text.matchAll(pattern)) {
      const replacement = replacer(match);
      if (replacement === undefined) continue;
      parts.push(this.slice(done, match.index));
      done = match.index + match[0].length;
      if (typeof replacement !== "string") parts.push(replacement);
      else if (replacement) parts.push(this.substitute(match.index, done, replacement));
    }
    return parts.length === 0 ? this : MappedText.join([...parts, this.slice(done)]);
  }

  /** The location of a range. If the range continues into another file, it is truncated. */
  span(start: number, end = start): Span {
    const first = this.segmentAt(start);
    const from = first.verbatim
      ? first.start + start - first.at
      : start < this.text.length
        ? first.start
        : first.end;
    if (end <= start) return first.file.span(from);
    const last = this.segmentAt(end - 1);
    const to = last.verbatim ? last.start + end - last.at : last.end;
    return first.file.span(from, last.file === first.file && to >= from ? to : first.end);
  }

  /** The location just after the character before `offset`, where appended text belongs. */
  after(offset: number): Span {
    const { file, end } = this.span(Math.max(offset - 1, 0), offset);
    return file.span(end);
  }

  segmentAt(offset: number): Segment {
    return this.segments[this.indexAt(offset)]!;
  }

  /** The inverse of `span`: maps a file offset to an offset in this text, if there is one. */
  offsetOf(path: string, offset: number): number | undefined {
    const segment = this.segments.findLast(
      ({ file, start, end }) => start <= offset && offset <= end && file.path === path,
    );
    if (!segment) return undefined;
    if (segment.verbatim) return segment.at + offset - segment.start;
    return offset === segment.end ? segment.at + segment.length : segment.at;
  }

  private indexAt(offset: number): number {
    return Math.max(
      0,
      lastAtOrBefore(this.segments, offset, (segment) => segment.at),
    );
  }
}
