import { SourceFile } from "../source/file.js";

/** Describes a document format. `formats.ts` has one of these for each format. */
export interface Format {
  readonly name:
    | "xml"
    | "kramdown"
    | "mmark"
    | "commonmark"
    | "html"
    | "rst"
    | "text"
    | "asciidoc"
    | "abnf"
    | "unread";
  /** The name of the format in messages. */
  readonly title: string;
  readonly extensions: readonly string[];
  /**
   * How blocks are found: by their markup ("marked"), by their layout on the page ("printed"), or
   * not at all, because the whole file is ABNF ("bare").
   */
  readonly layout: "marked" | "printed" | "bare";
  /** The line width at which the `format` command wraps rules. */
  readonly width: number;
  /** Advice for the user on how to tag a block as ABNF. Absent if the format has no tags. */
  readonly howToTag?: string;
  /** Wraps text in a comment. Absent if the format has no comments that can contain a directive. */
  comment?(text: string): string;
  /** Whether the file is certainly in this format. Tried before the list of extensions. */
  isDeclared?(text: string, extension: string): boolean;
  /** Whether the content looks like this format. Tried only if the extension is unknown. */
  isLikely?(text: string): boolean;
  roleOf(file: SourceFile): Role;
}

/**
 * How to treat a file that was found in a folder: as a whole document, as a part that a document
 * may include (it is then checked with that document), or as an unrelated file.
 */
export type Role = "document" | "part" | "other";
