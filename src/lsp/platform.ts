import type { Storage } from "../editor/workspace.js";

/** What the server needs from its environment, which is Node or a web worker. */
export interface Platform extends Storage {
  /** Returns the real path for a URI, or undefined if it has none. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** Drops the cached copy of a file that has changed. Present only on platforms with a cache. */
  forget?(path: string): void;
  /**
   * Calls `changed` with the path of each file that changes. Returns a function to stop watching.
   */
  watch?(folder: string, changed: (path: string) => void): (() => void) | undefined;
}
