import { dirname, join } from "pathe";
import { runChecks } from "../actions/check.js";
import { type Draft, Loader, type LoadOptions } from "../grammar/load.js";
import { diskHost, isFolder } from "../node/disk.js";
import { walk } from "../node/walk.js";
import { isWithin, workTreeOf } from "../project/boundary.js";
import { SETTINGS_FILE } from "../project/settings.js";
import { hasDocumentExtension, mayNameFiles, roleOf } from "../readers/formats.js";
import { cached } from "../source/collections.js";
import { InputError } from "../source/error.js";
import type { SourceFile } from "../source/file.js";
import type { Rated } from "../source/finding.js";
import { type Host, overlay, readFile } from "../source/host.js";

export type Analysis =
  | { readonly path: string; readonly draft: Draft; readonly findings: readonly Rated[] }
  | { readonly path: string; readonly draft?: undefined; readonly failure: string };

/**
 * The documents that an editor has open, with their unsaved text, among the files on disk. All
 * paths are real paths. An analysis is kept until a file that it rests on changes.
 */
export class Workspace {
  private readonly buffers = new Map<string, string>();
  private readonly host: Host = overlay(diskHost, this.buffers);
  private readonly analyses = new Map<string, Promise<Analysis>>();
  /** What each document rested on when it was last read. */
  private readonly sources = new Map<
    string,
    { included: readonly string[]; consulted: readonly string[] }
  >();
  private readonly searched = new Set<string>();

  constructor(
    private readonly folders: readonly string[],
    private readonly options: LoadOptions,
  ) {}

  /** Sets the unsaved text of a file, or with undefined goes back to what is on disk. */
  setText(path: string, text: string | undefined): void {
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    this.changed(path);
  }

  changed(path: string): void {
    const all = path.endsWith(SETTINGS_FILE);
    for (const root of this.analyses.keys()) {
      const { included = [], consulted = [] } = this.sources.get(root) ?? {};
      if (
        all ||
        root === path ||
        !this.sources.has(root) ||
        included.includes(path) ||
        consulted.includes(path)
      ) {
        this.analyses.delete(root);
      }
    }
  }

  /** The analysis of the document that a file is, or is a part of. */
  async analysisOf(path: string): Promise<Analysis> {
    await this.searchAround(path);
    const includers = [...this.sources]
      .filter(([root, { included }]) => root !== path && included.includes(path))
      .map(([root]) => root);
    const outermost = includers.find(
      (root) => !includers.some((other) => this.sources.get(other)!.included.includes(root)),
    );
    const analysis = outermost === undefined ? undefined : await this.analyse(outermost);
    return analysis?.draft?.included.includes(path) ? analysis : this.analyse(path);
  }

  /** One for each document that has a part open. */
  async openAnalyses(): Promise<Analysis[]> {
    const paths = [...this.buffers.keys()].filter((path) => !path.endsWith(".json"));
    // An open draft may have come to include another open file, so the drafts are read first.
    for (const path of paths) if (this.mayInclude(path)) await this.analyse(path);
    return this.analysesOf(paths);
  }

  /** Those of the open documents, and of all others in the workspace's folders. */
  allAnalyses(): Promise<Analysis[]> {
    const found = this.folders
      .filter(isFolder)
      .flatMap(walk)
      .filter((path) => this.roleOf(path) !== "other");
    return this.analysesOf([...this.buffers.keys(), ...found]);
  }

  /** The folders in which a change on disk can alter an open document's analysis. */
  foldersToWatch(analyses: readonly Analysis[]): Set<string> {
    const files = analyses.flatMap(({ path, draft }) => [
      path,
      ...(draft?.included ?? []),
      ...(draft?.consulted ?? []),
    ]);
    return new Set([
      ...files.map(dirname),
      ...analyses.flatMap(({ path }) => workTreeOf(diskHost, dirname(path)) ?? []),
    ]);
  }

  private async analysesOf(paths: readonly string[]): Promise<Analysis[]> {
    const analyses = new Map<string, Analysis>();
    for (const path of paths) {
      const analysis = await this.analysisOf(path);
      analyses.set(analysis.path, analysis);
    }
    return [...analyses.values()];
  }

  private analyse(path: string): Promise<Analysis> {
    return cached(this.analyses, path, async () => {
      try {
        const draft = await new Loader(this.host, this.options).load(path);
        this.sources.set(path, { included: draft.included, consulted: draft.consulted });
        return { path, draft, findings: runChecks(draft) };
      } catch (error) {
        if (!(error instanceof InputError || error instanceof RangeError)) throw error;
        this.sources.delete(path);
        return { path, failure: error.message };
      }
    });
  }

  /** Once for each project, reads the documents that may include a file that is opened alone. */
  private async searchAround(path: string): Promise<void> {
    const folder =
      this.folders.find((one) => isWithin(one, path)) ?? workTreeOf(diskHost, dirname(path));
    const place = folder ?? dirname(path);
    if (this.searched.has(place) || !isFolder(place) || this.roleOf(path) === "document") return;
    this.searched.add(place);
    // Outside any project, a walk could take in a whole home folder.
    const candidates = folder
      ? walk(folder)
      : diskHost
          .list(place)
          .filter(hasDocumentExtension)
          .map((name) => join(place, name));
    for (const candidate of candidates) {
      if (candidate !== path && this.mayInclude(candidate)) await this.analyse(candidate);
    }
  }

  private roleOf(path: string) {
    return this.peek(path, roleOf) ?? "other";
  }

  private mayInclude(path: string): boolean {
    return this.peek(path, (file) => roleOf(file) === "document" && mayNameFiles(file)) ?? false;
  }

  private peek<T>(path: string, look: (file: SourceFile) => T): T | undefined {
    try {
      return look(readFile(this.host, path));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
