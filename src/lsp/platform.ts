import type { Storage } from "../editor/workspace.js";

/** What the server needs of the place where it runs: Node, or a browser's worker. */
export interface Platform extends Storage {
  /** The real path behind a URI, where it has one. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** Where it keeps copies of files: this one has changed. */
  forget?(path: string): void;
  /** Calls back with the path of each file that changes in a folder, until the result is called. */
  watch?(folder: string, changed: (path: string) => void): (() => void) | undefined;
}
