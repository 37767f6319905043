import { SourceFile } from "../source/file.js";
import type { Mention, Parts } from "./document.js";
import { Includer } from "./includes.js";

/** All that differs between formats. `formats.ts` has one of these for each. */
export interface Format {
  readonly name: "xml" | "kramdown" | "mmark" | "commonmark" | "html" | "rst" | "text" | "abnf";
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
  /** Each reader is loaded when a file needs it, which keeps the command's start-up short. */
  reader(): Promise<(file: SourceFile, includer: Includer) => Parts | Promise<Parts>>;
}

/**
 * What a file that was found in a folder is: a whole document; something that a document may
 * include, and that is then checked as a part of it; or nothing of ours.
 */
export type Role = "document" | "part" | "other";

/** How to write into a document. A reader that gives none makes its format read-only. */
export interface Spelling {
  /** `name` is empty for none. */
  block(name: string, text: string): string;
  appendix(title: string, anchor: string | undefined, blocks: string): string;
  /** What opens and closes the back matter. */
  readonly back: readonly [string, string];
  /** What stands between two blocks: a line end, or an empty line. */
  readonly gap: "\n" | "\n\n";
  /** A mention as a link or, with no target, as the plain name. */
  mention(mention: Mention, target: string | undefined): string;
  /** Anchors that stand before a block. Without this, a block has one anchor, as an attribute. */
  anchors?(targets: readonly string[]): string;
  /** Whether anchors need an empty line above them. */
  readonly anchorsStandApart?: boolean;
  /** A line below a block that links to the rules which it uses. */
  uses?(links: readonly string[]): string;
}
