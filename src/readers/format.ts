import { SourceFile } from "../source/file.js";

/** All that differs between formats. `formats.ts` has one of these for each. */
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
  /** As a message names it. */
  readonly title: string;
  readonly extensions: readonly string[];
  /** Whether markup sets its blocks apart, they are found on a printed page, or it is all rules. */
  readonly layout: "marked" | "printed" | "bare";
  /** Where `format` wraps. */
  readonly width: number;
  /** How to say that a block is ABNF, where that can be said. */
  readonly howToTag?: string;
  /** A comment, where there is one that can hold a directive. */
  comment?(text: string): string;
  /** Whether the content leaves no doubt. */
  isDeclared?(text: string, extension: string): boolean;
  /** For a file whose extension says nothing. */
  isLikely?(text: string): boolean;
  roleOf(file: SourceFile): Role;
}

/**
 * What a file that was found in a folder is: a whole document; something that a document may
 * include, and that is then checked as a part of it; or nothing of ours.
 */
export type Role = "document" | "part" | "other";
